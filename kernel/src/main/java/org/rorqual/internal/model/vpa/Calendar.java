package org.rorqual.internal.model.vpa;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.simd.CohortGrid;
import org.rorqual.internal.stock.CatchAtAge;

/** Maps years and ages to the model's time steps and age classes, which count from 0. */
public record Calendar(int firstYear, int step, int years, int ages, int firstCatch) {
    static Calendar of(VpaProblem problem) {
        int step = problem.settings().step();
        IntUnaryOperator block = year -> year + Math.floorMod(problem.blockYear() - year, step);
        int firstCatch = block.applyAsInt(firstCatchYear(problem));
        var recruitment = problem.settings().stockRecruitment();
        int first = recruitment == null
                ? firstCatch - problem.settings().fitAge() + step
                : block.applyAsInt(recruitment.firstYear());
        int years = (block.applyAsInt(problem.lastYear()) - first) / step + 1;
        return new Calendar(first, step, years, problem.settings().maxAge() / step, (firstCatch - first) / step);
    }

    /** The first year in which an animal of a modelled age was caught. */
    static int firstCatchYear(VpaProblem problem) {
        int earliest = problem.fleets().stream()
                .flatMap(fleet -> fleet.catches().stream())
                .mapToInt(CatchAtAge::firstYear)
                .min()
                .orElseThrow();
        return IntStream.rangeClosed(earliest, problem.lastYear())
                .filter(year -> problem.fleets().stream()
                        .anyMatch(fleet -> Arrays.stream(FleetData.byAge(
                                                fleet, year, problem.settings().maxAge()))
                                        .skip(1)
                                        .sum()
                                > 0))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "the catch tables hold no catch of a modelled age up to " + problem.lastYear()));
    }

    /** The step that holds a year. */
    public int index(int year) {
        return Math.ceilDiv(year - firstYear, step);
    }

    /** The year that labels a step: its last. */
    public int year(int index) {
        return firstYear + index * step;
    }

    /** The middle age of a class. */
    public double age(int ageClass) {
        return ageClass * step + (step + 1) / 2.0;
    }

    public List<Integer> yearLabels(int from, int to) {
        return IntStream.range(from, to).map(this::year).boxed().toList();
    }

    public List<Integer> yearLabels() {
        return yearLabels(0, years);
    }

    public List<Integer> ageLabels() {
        return IntStream.range(0, ages).map(a -> (int) age(a)).boxed().toList();
    }

    public CohortGrid grid() {
        return CohortGrid.of(ages, years, firstCatch);
    }
}

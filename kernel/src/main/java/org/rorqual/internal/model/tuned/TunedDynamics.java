package org.rorqual.internal.model.tuned;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.rorqual.internal.fishery.FishState;
import org.rorqual.internal.fishery.LifeHistory;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.capability.FishDynamics;

/** What the tuned VPA hands to a projection. */
record TunedDynamics(
        TunedProblem problem, Stock stock, Summaries summaries, ReferencePoints points, UnseenCohorts unseen)
        implements FishDynamics {
    @Override
    public int firstAge() {
        return problem.firstAge();
    }

    @Override
    public int lastYear() {
        return problem.firstYear() + stock.last;
    }

    @Override
    public LifeHistory lifeHistory() {
        return problem.lifeHistory();
    }

    @Override
    public double ssb(int year) {
        return summaries.spawningBiomass(year - problem.firstYear(), 0);
    }

    @Override
    public double recruits(int year) {
        return stock.n(0, year - problem.firstYear());
    }

    @Override
    public boolean isAssumed(int year) {
        return unseen.has(year - problem.firstYear());
    }

    @Override
    public String whyNoFuture() {
        return unseen.whyArbitrary(problem.firstYear());
    }

    private double landed(int y) {
        double sum = 0;
        for (int a = 0; a < stock.ages; a++) {
            sum += stock.rows[a].catches()[y] * problem.biology().catchWeight()[a][y];
        }
        return sum;
    }

    @Override
    public void read(FishState state) {
        state.lastYear = lastYear();
        for (int a = 0; a < stock.ages; a++) {
            state.survivors[a] = stock.n(a, stock.last + 1);
        }
        points.readSelectivity(state.selectivity);
        for (int back = 0; back < state.ssb.length; back++) {
            state.ssb[back] = summaries.spawningBiomass(Math.max(0, stock.last - back), 0);
        }
        state.lastRecruits = stock.n(0, stock.last);
        state.lastCatch = landed(stock.last);
    }

    @Override
    public List<String> referencePoints() {
        return Stream.of(List.of("Fcurrent"), problem.reference().rates(), List.of("SPR0"))
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public Table past() {
        Table past = Table.of("past", "year", "SSB", "catch", "F", "recruits");
        for (int y = 0; y <= stock.last; y++) {
            past.add(
                    problem.firstYear() + y,
                    summaries.spawningBiomass(y, 0),
                    landed(y),
                    points.rateIn(y),
                    stock.n(0, y));
        }
        return past;
    }

    private String over(TunedProblem.Span years) {
        return years.count() == 1
                ? "that of " + (problem.firstYear() + years.first())
                : "the mean of " + Tuned.years(problem, years);
    }

    @Override
    public Map<String, String> assumptions() {
        TunedProblem.Reference reference = problem.reference();
        Map<String, String> words = new LinkedHashMap<>();
        words.put(
                "biology",
                over(reference.biology())
                        + (problem.ownYears() == 0
                                ? ""
                                : ", after the tables' own up to " + (lastYear() + problem.ownYears())));
        words.put("selectivity", over(reference.current()));
        words.put(
                "unit of F",
                reference.byFbar() ? "Fbar, over ages " + Tuned.ages(problem, problem.fbar()) : "the largest F at age");
        words.put("catch", "in weight, by " + (reference.baranov() ? "Baranov's" : "Pope's") + " equation");
        return words;
    }
}

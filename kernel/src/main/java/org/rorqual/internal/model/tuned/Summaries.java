package org.rorqual.internal.model.tuned;

import java.util.List;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.tuned.TunedProblem.Biology;
import org.rorqual.internal.model.tuned.TunedProblem.Span;
import org.rorqual.internal.simd.Elementary;

/**
 * The series that follow from N and F, each a {@link Fishing.Reading}.
 *
 * <pre>
 * SSB  = sum N weight maturity exp(-F fBefore - M mBefore)
 * Fbar = the plain mean of F over some ages
 * </pre>
 */
record Summaries(TunedProblem problem, Stock stock) {
    void register(Fishing fishing, Registry registry) {
        List<Integer> years = IntStream.rangeClosed(0, stock.last)
                .mapToObj(y -> problem.firstYear() + y)
                .toList();
        registry.series("SSB", years, Role.TRAJECTORY, fishing.formula(this::spawningBiomass));
        registry.series(
                "Fbar", years, Role.TRAJECTORY, fishing.formula((y, weight) -> meanF(problem.fbar(), y, weight)));
        registry.series("recruits", years, Role.TRAJECTORY, fishing.formula((y, weight) -> numbers(0, y, weight)));
        registry.series("biomass", years, Role.DETAIL, fishing.formula(this::biomass));
        registry.series(
                "F_at_age",
                IntStream.range(0, stock.ages)
                        .mapToObj(a -> problem.firstAge() + a)
                        .toList(),
                Role.DETAIL,
                fishing.formula((a, weight) -> meanF(a, a, stock.last, weight)));
        for (int a = 0; a < stock.ages; a++) {
            int age = a;
            registry.series(
                    "age" + (problem.firstAge() + a),
                    years,
                    Role.HIDDEN,
                    fishing.formula((y, weight) -> numbers(age, y, weight)));
            registry.series(
                    "F" + (problem.firstAge() + a),
                    years,
                    Role.HIDDEN,
                    fishing.formula((y, weight) -> meanF(age, age, y, weight)));
        }
    }

    double numbers(int age, int year, double weight) {
        stock.rows[age].byLogN()[year] += weight * stock.n(age, year);
        return stock.n(age, year);
    }

    private double meanF(Span ages, int year, double weight) {
        return meanF(ages.first(), ages.last(), year, weight);
    }

    private double meanF(int first, int last, int year, double weight) {
        double sum = 0;
        for (int a = first; a <= last; a++) {
            sum += stock.f(a, year);
            stock.rows[a].byF()[year] += weight / (last - first + 1);
        }
        return sum / (last - first + 1);
    }

    private double biomass(int year, double weight) {
        double sum = 0;
        for (int a = 0; a < stock.ages; a++) {
            sum += problem.biology().weight()[a][year]
                    * numbers(a, year, weight * problem.biology().weight()[a][year]);
        }
        return sum;
    }

    double spawningBiomass(int year, double weight) {
        Biology biology = problem.biology();
        double sum = 0;
        for (int a = 0; a < stock.ages; a++) {
            double before =
                    stock.f(a, year) * biology.fBefore()[a][year] + biology.m()[a][year] * biology.mBefore()[a][year];
            double part = stock.n(a, year)
                    * biology.weight()[a][year]
                    * biology.maturity()[a][year]
                    * (before == 0 ? 1 : Elementary.exp(-before));
            stock.rows[a].byLogN()[year] += weight * part;
            stock.rows[a].byF()[year] -= weight * part * biology.fBefore()[a][year];
            sum += part;
        }
        return sum;
    }
}

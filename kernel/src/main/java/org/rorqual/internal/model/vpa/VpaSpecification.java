package org.rorqual.internal.model.vpa;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Specification;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.stock.Ageing;
import org.rorqual.internal.stock.StockData;

/**
 * The settings of ADAPT-VPA. Null marks a value that is estimated, or a part that is left out.
 *
 * @param step years and ages in a block: 1 for the ordinary model
 * @param blockYear a year in which a block ends; null for the first of the catch tables
 * @param readTwice by table of animals that were read twice, their reader
 * @param catchability by survey series, its fixed q; a series that is absent here is relative
 * @param recruitmentWalk the SD of the random walk on log recruitment; 0 for none, null to decide from the age groups
 */
public record VpaSpecification(
        int maxAge,
        int fitAge,
        int step,
        @Nullable Integer blockYear,
        Mortality mortality,
        List<FleetUse> fleets,
        SortedMap<String, Ageing.Reader> readTwice,
        boolean expectedCatches,
        Map<String, Double> catchability,
        Tuning cvAdd,
        List<String> areas,
        @Nullable Tuning concentration,
        @Nullable StockRecruitment stockRecruitment,
        @Nullable Double recruitmentWalk,
        @Nullable Adjustment adjustment,
        @Nullable Density density)
        implements Specification {

    @Override
    public StockModel bind(StockData data, Notes notes, Fits fits) {
        VpaProblem problem = VpaProblem.of(this, data);
        problem.check(data, notes);
        return notes.placed(() -> Vpa.model(
                problem,
                fleet -> notes.raise(Doubt.assumed(notes.place("fleets", fleet.name())
                        + " has no age composition in the fitted years and ages, so its catches are removals only."))));
    }

    @Override
    public void listCatches(StockData data, Catches catches) {
        fleets.forEach(fleet -> data.fleet(fleet.name)
                .totals(fleet.firstYear, fleet.lastYear)
                .forEach((year, animals) -> catches.add(year, fleet.name, animals)));
    }

    @Override
    public Case peel(StockData data, int year, Map<String, Double> estimates) {
        return new Case(this, data.upTo(year));
    }

    @Override
    public StockData observed(StockData data, double[] observations) {
        return Observations.asData(VpaProblem.of(this, data), data, observations);
    }

    VpaSpecification asDensity(Set<String> estimated) {
        return new VpaSpecification(
                maxAge,
                fitAge,
                step,
                blockYear,
                mortality,
                fleets,
                readTwice,
                expectedCatches,
                catchability,
                cvAdd,
                areas,
                concentration,
                stockRecruitment,
                recruitmentWalk,
                adjustment,
                new Density(estimated));
    }

    /**
     * Makes the objective a joint density of the data and the random effects, in place of a penalised likelihood.
     *
     * @param estimated the SDs and the concentration that are parameters; the settings' values for them are their starts
     */
    public record Density(Set<String> estimated) {}

    /**
     * Mortality runs in straight lines between knots and is flat outside them. Knots that name one rate share it.
     *
     * @param siler whether Siler's terms for the young and the old are added
     * @param fixed by name, the rates and spans that are not estimated
     */
    public record Mortality(List<Knot> knots, boolean siler, Map<String, Double> fixed) {}

    public record Knot(int age, String rate) {}

    /** A fleet takes the catches of its tables within its years. Without sampling they are removals only. */
    public record FleetUse(
            String name,
            int firstYear,
            int lastYear,
            @Nullable Sampling sampling) {}

    /** How a fleet's age compositions enter the likelihood. */
    public record Sampling(
            int firstAge, int firstYear, Set<Integer> unagedYears, SelectivityForm selectivity, Ageing ageing) {}

    public sealed interface SelectivityForm {}

    /** One estimated value up to each of the given ages, then 1, apart from the ages on the line. */
    public record Steps(List<Integer> lastAges, @Nullable Line line) implements SelectivityForm {}

    /** A straight line from age {@code from}, through a value at age {@code at} that belongs to a fleet, to 1 at {@code to}. */
    public record Line(
            int from,
            int at,
            int to,
            String owner,
            @Nullable Double value) {}

    public record Logistic(
            @Nullable Double age50,
            @Nullable Double width,
            @Nullable Decline decline) implements SelectivityForm {}

    public record Decline(int from, @Nullable Double rate) {}

    /** A setting that is given, or is solved so that the named quantity has the value. */
    public record Tuning(double value, @Nullable String quantity) {}

    /** The recruitment SD runs from {@code leastSd} for an unsampled cohort to {@code mostSd} after {@code samples}. */
    public record StockRecruitment(
            int firstYear,
            AdultAge adultAge,
            double compensation,
            List<Integer> capacityYears,
            double capacitySd,
            double leastSd,
            double mostSd,
            int samples) {}

    /** Extends the trend of recruitment over some years back to an equilibrium. */
    public record Adjustment(int equilibriumYear, int trendFrom, int trendTo) {}
}

package org.rorqual.internal.model.statespace;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.fishery.Curve;
import org.rorqual.internal.fishery.Reference;
import org.rorqual.internal.model.Specification;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Fishing;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Fleet;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Observation;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.stock.Ageing;
import org.rorqual.internal.stock.FishStock;
import org.rorqual.internal.stock.Span;
import org.rorqual.internal.stock.StockData;
import org.rorqual.internal.stock.Trait;

/**
 * The settings of a state-space model, with keys as {@link StateSpaceProblem} has them.
 *
 * @param mScale null to estimate it
 * @param fleets the catch, then the surveys. One that the data lack is passed over
 * @param fbar the ages whose mean F is reported, counted from the first
 * @param redrawsStates whether a simulation draws new states too, and not only new observations of the fitted ones
 */
public record StateSpaceSpecification(
        @Nullable Double mScale,
        Fishing fishing,
        Survival survival,
        List<FleetUse> fleets,
        Span fbar,
        Reference reference,
        boolean redrawsStates)
        implements Specification {
    /** The dispersed starts of a search, unless the user asks for more. */
    public static final int STARTS = 4;

    /** The name of the first fleet. */
    public static final String CATCH = "catch";

    /**
     * The process of ln N.
     *
     * @param curve null for a random walk of recruits
     * @param periodEnds the last year of each period of mean recruitment but the latest
     */
    public record Survival(int[] sdKey, @Nullable Curve curve, List<Integer> periodEnds) {}

    /**
     * How a fleet is fitted. The tables are by calendar year and age, with NaN for none. A biomass survey has the first age.
     *
     * @param fleet without its ageing error, which is by calendar year here
     */
    public record FleetUse(Fleet fleet, Ageing ageing, AgeTable weights, AgeTable extraSdKeys, AgeTable scaleKeys) {}

    @Override
    public StockModel bind(StockData data, Notes notes, Fits fits) {
        var binding = new StateSpaceBinding(this, data.fish().orElseThrow());
        binding.judge(notes);
        StateSpaceProblem problem = binding.problem(notes);
        notes.stopAtProblems();
        var model = notes.placed(() -> new JointModel(problem));
        var series = new ObservedSeries(binding, problem.ages());
        return model.model(
                StateSpaceFacts.of(problem, binding.fleets),
                workspace -> workspace.labelling(binding::labelled, series));
    }

    /** A year that lacks the catch of some age has no total, unless that age is unfished. */
    @Override
    public void listCatches(StockData data, Catches catches) {
        FishStock stock = data.fish().orElseThrow();
        for (int year : stock.years().stream().toArray()) {
            double sum = 0;
            for (int age : stock.ages().stream().toArray()) {
                double caught = stock.catches().at(year, age);
                boolean fished = fishing.state()[age - stock.ages().first()] != StateSpaceProblem.NONE;
                sum += fished && caught != 0 ? caught * stock.own(Trait.CATCH_WEIGHTS, year, age) : 0;
            }
            if (sum >= 0) {
                catches.add(year, CATCH, sum);
            }
        }
    }

    /** Each fleet loses as many years from its own end as the model does. */
    @Override
    public Case peel(StockData data, int year, Map<String, Double> estimates) {
        FishStock stock = data.fish().orElseThrow();
        var binding = new StateSpaceBinding(this, stock);
        int cut = binding.years.last() - year;
        return new Case(
                this,
                StockData.of(stock.withCatches(stock.catches().between(0, binding.lastYear(CATCH) - cut))
                        .withSurveys(stock.surveys().stream()
                                .map(survey -> survey.between(0, binding.lastYear(survey.name()) - cut))
                                .toList())));
    }

    /** The observations are the values themselves, by year, fleet and age. */
    @Override
    public StockData observed(StockData data, double[] observations) {
        FishStock stock = data.fish().orElseThrow();
        var binding = new StateSpaceBinding(this, stock);
        Map<List<Object>, Double> drawn = new HashMap<>();
        for (int i = 0; i < binding.observations.size(); i++) {
            Observation own = binding.observations.get(i);
            drawn.put(List.of(binding.nameOf(own), own.year(), stock.ages().first() + own.age()), observations[i]);
        }
        return StockData.of(stock.withCatches(AgeTable.of(
                        stock.years(),
                        stock.ages(),
                        (year, age) -> drawn.getOrDefault(
                                List.of(CATCH, year, age), stock.catches().at(year, age))))
                .withSurveys(stock.surveys().stream()
                        .map(survey -> survey.withValues(
                                survey.years(),
                                (year, age) -> drawn.getOrDefault(List.of(survey.name(), year, age), Double.NaN)))
                        .toList()));
    }
}

package org.rorqual.internal.analysis.resample;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.ScenarioFits;
import org.rorqual.internal.analysis.fit.ScenarioFits.Outcome;
import org.rorqual.internal.model.NoResultException;

/** All of a cross-test that no seed changes: each formulation's fit to the recorded data, and each pair's true values. Immutable. */
public final class CrossDesign {
    /**
     * One truth and one fitted formulation, by their numbers.
     *
     * @param refusal why it cannot be tested; empty if it can
     */
    public record Pair(int truth, int fitted, String refusal, List<Target> targets) {
        public boolean tested() {
            return refusal.isEmpty();
        }
    }

    /**
     * A quantity that both formulations have, and that some formulation of the test estimates.
     *
     * @param column its place among those that the fitted formulation reports
     * @param same the quantity as the truth has it
     * @param estimated whether the fitted formulation estimates it, and so may have an interval
     */
    public record Target(NamedQuantity quantity, int column, NamedQuantity same, double truth, boolean estimated) {}

    private final Pairing pairing;
    private final List<Outcome> outcomes;
    private final List<Pair> pairs = new ArrayList<>();

    public CrossDesign(Pairing pairing, RunControl run) {
        this.pairing = pairing;
        outcomes = ScenarioFits.fit("Fitting scenarios", pairing.variants(), null, run).stream()
                .map(CrossDesign::usable)
                .toList();
        List<Optional<Standing>> standings = outcomes.stream()
                .map(outcome -> Optional.ofNullable(outcome.fitted())
                        .filter(_ -> outcome.failure().isEmpty())
                        .map(Standing::new))
                .toList();
        Set<String> wanted = standings.stream()
                .flatMap(Optional::stream)
                .flatMap(standing -> standing.estimates.stream())
                .collect(Collectors.toSet());
        for (int truth = 0; truth < size(); truth++) {
            for (int fitted = 0; fitted < size(); fitted++) {
                String refusal = refusal(truth, fitted);
                pairs.add(new Pair(
                        truth,
                        fitted,
                        refusal,
                        refusal.isEmpty()
                                ? targets(
                                        standings.get(truth).orElseThrow(),
                                        standings.get(fitted).orElseThrow(),
                                        wanted)
                                : List.of()));
            }
        }
    }

    /** A refit starts from the Hessian of the fit to the recorded data. */
    static Outcome usable(Outcome outcome) {
        Fit fitted = outcome.fitted();
        try {
            if (fitted != null && outcome.failure().isEmpty()) {
                fitted.covariance();
            }
            return outcome;
        } catch (NoResultException none) {
            return new Outcome(outcome.name(), fitted, none.template());
        }
    }

    private String refusal(int truth, int fitted) {
        String ofData = pairing.route(truth, fitted).refusal();
        return IntStream.of(truth, fitted)
                .mapToObj(outcomes::get)
                .filter(outcome -> ofData.isEmpty() && !outcome.failure().isEmpty())
                .map(outcome -> "'" + outcome.name() + "' has no fit to the recorded data: " + outcome.failure())
                .findFirst()
                .orElse(ofData);
    }

    /** A formulation with a refitter at its estimates, and the names of what it estimates. */
    private static final class Standing {
        final Formulation formulation;
        final Refitter at;
        final List<String> estimates;

        Standing(Fit fit) {
            formulation = fit.formulation();
            at = fit.refitter();
            estimates = formulation.reported().stream()
                    .filter(own ->
                            formulation.isEstimand(own) && fit.estimate(own, at).status() != Fit.Status.CONSTANT)
                    .map(NamedQuantity::name)
                    .toList();
        }

        int lastYear() {
            return formulation.model().facts().dataYears().getLast();
        }
    }

    /** "last" means the fitted formulation's last year, which need not be the truth's. */
    private static List<Target> targets(Standing truth, Standing fitted, Set<String> wanted) {
        List<Target> targets = new ArrayList<>();
        for (int column = 0; column < fitted.formulation.reported().size(); column++) {
            NamedQuantity own = fitted.formulation.reported().get(column);
            String name = fitted.formulation.catalog().dated(own.name());
            NamedQuantity same = (truth.lastYear() == fitted.lastYear()
                            ? Optional.of(name)
                            : truth.at.capabilities.asOf(name, fitted.lastYear()))
                    .flatMap(truth.formulation.catalog()::lookUp)
                    .orElse(null);
            if (same != null && wanted.contains(own.name())) {
                targets.add(new Target(own, column, same, truth.at.value(same), fitted.estimates.contains(own.name())));
            }
        }
        return targets;
    }

    /** The number of formulations. */
    public int size() {
        return outcomes.size();
    }

    public List<Outcome> outcomes() {
        return outcomes;
    }

    /** Truth after truth. */
    public List<Pair> pairs() {
        return pairs;
    }

    public Pair pair(int truth, int fitted) {
        return pairs.get(truth * size() + fitted);
    }

    /** The fit of a formulation that is in a tested pair. */
    public Fit fit(int formulation) {
        return Objects.requireNonNull(outcomes.get(formulation).fitted());
    }

    DataTransfer transfer(Pair pair) {
        return Objects.requireNonNull(pairing.route(pair.truth, pair.fitted).transfer());
    }
}

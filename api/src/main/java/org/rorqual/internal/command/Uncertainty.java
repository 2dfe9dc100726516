package org.rorqual.internal.command;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.rorqual.internal.analysis.Ensemble;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.fit.BestFit;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.normal.NormalDraws;
import org.rorqual.internal.analysis.resample.Bootstrap;
import org.rorqual.internal.analysis.sample.Chains;
import org.rorqual.internal.analysis.sample.Sampler;
import org.rorqual.internal.analysis.sample.Thinned;
import org.rorqual.internal.analysis.sample.Unknowns;
import org.rorqual.internal.job.Arguments;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.result.SampleFindings;

/** Where a command's fitted states come from. Member k follows from the fit, the seed and k, however many are asked for. */
public enum Uncertainty {
    /** Every member is the best fit. */
    FIT,
    /** Members are drawn about the fit, as widely as its limits lie. */
    NORMAL,
    /** Member k is replicate k of {@code bootstrap} with that seed. */
    BOOTSTRAP,
    /** Members are spread over the draws of {@code sample} with that seed and its defaults. */
    POSTERIOR;

    /**
     * The members, and what must be said of them. The fit's own warnings are not among these.
     *
     * @param converged false if they are draws of a sampler that has not converged
     */
    public record Members(Ensemble ensemble, List<String> warnings, boolean converged) {}

    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    public static Uncertainty named(String key) {
        return Arrays.stream(values())
                .filter(kind -> kind.key().equals(key))
                .findFirst()
                .orElseThrow(() -> new InputException("'" + key + "' is not fit, normal, bootstrap or posterior"));
    }

    /** Refuses a formulation that cannot give such members, without fitting it. */
    public void check(Formulation formulation) {
        if (this == NORMAL) {
            String whyNot =
                    formulation.model().evaluator().capabilities().caveats().whyNoLikelihood();
            InputException.require(whyNot.isEmpty(), "there are no standard errors to draw by, since " + whyNot);
        } else if (this == BOOTSTRAP) {
            ReplicateCommand.requireSimulation(formulation);
        } else if (this == POSTERIOR) {
            var _ = new Unknowns(formulation);
        }
    }

    /** Roughly the work of so many members, after the fit. */
    public long minimisations(Formulation formulation, int size) {
        return switch (this) {
            case FIT -> 0;
            // A draw along a chain is a few passes, and none of a fit's factors.
            case NORMAL -> formulation.model().isChain() ? size / 50 : size;
            case BOOTSTRAP -> size;
            case POSTERIOR -> request(size, 0).transitions();
        };
    }

    /** Takes a fit that has converged. A posterior is sampled now; a bootstrap refits at each move of a cursor. */
    public Members members(Fit fitted, int size, long seed, RunControl run) {
        check(fitted.formulation());
        return switch (this) {
            case FIT -> new Members(new BestFit(fitted, size), List.of(), true);
            case NORMAL -> new Members(new NormalDraws(fitted, seed, size), List.of(), true);
            case BOOTSTRAP -> new Members(new Bootstrap(fitted, seed, false).ensemble(size), List.of(), true);
            case POSTERIOR ->
                posterior(
                        new Unknowns(fitted.formulation()), fitted, size, request(size, seed), run, Ledger.inMemory());
        };
    }

    private static Sampler.Request request(int size, long seed) {
        Arguments defaults = Arguments.NONE.with(ReplicateCommand.SEED, seed);
        return SampleCommand.request(
                defaults.with(SampleCommand.DRAWS, Thinned.draws(size, defaults.count(SampleCommand.CHAINS))));
    }

    /** Takes the draws that there are already. */
    static Members posterior(
            Unknowns unknowns, Fit fitted, int size, Sampler.Request request, RunControl run, Ledger draws) {
        Ledger states = draws.states(Sampler.stateLayout(unknowns)).orElseGet(Ledger::inMemory);
        Chains chains = Sampler.sample(unknowns, fitted, request, run, draws, states);
        SampleFindings.Verdict verdict = SampleFindings.verdict(fitted, chains, run);
        return new Members(
                new Thinned(chains.ensemble().get(), request.chains(), size),
                verdict.warnings().stream()
                        .map(warning -> "In the posterior, as '"
                                + Message.command("sample", Message.option("seed", request.seed())) + "' draws it: "
                                + warning)
                        .toList(),
                verdict.converged());
    }
}

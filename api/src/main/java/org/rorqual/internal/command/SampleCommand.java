package org.rorqual.internal.command;

import static org.rorqual.internal.model.InputException.require;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.sample.Chains;
import org.rorqual.internal.analysis.sample.Sampler;
import org.rorqual.internal.analysis.sample.Unknowns;
import org.rorqual.internal.job.Arguments;
import org.rorqual.internal.job.Command;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.model.Heap;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.views.SampleView;
import org.rorqual.internal.result.Findings;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.result.SampleFindings;

/** The posterior, by the No-U-Turn sampler. */
public final class SampleCommand implements Command {
    public static final Option CHAINS = Option.count("chains", "N", 4, "The number of chains (default: 4).");
    public static final Option DRAWS =
            Option.count("draws", "N", 1000, "Draws of each chain (default: 1000). Raising it extends a run in --out.");
    public static final Option WARMUP =
            Option.count("warmup", "N", 500, "Transitions of each chain that adapt the sampler (default: 500).");
    public static final Option ACCEPT =
            Option.number("accept", "P", 0.95, "The acceptance rate that the step size aims at (default: 0.95).");
    public static final Option DEPTH =
            Option.count("depth", "N", 10, "The most doublings of a trajectory (default: 10).");

    @Override
    public String name() {
        return "sample";
    }

    @Override
    public Help help() {
        return new Help(
                "Draw from the posterior, with the priors of the model file.",
                "sample data/minke/i-stock.toml --scenario marginal --out results/posterior");
    }

    @Override
    public List<Option> options() {
        return List.of(CHAINS, DRAWS, WARMUP, ReplicateCommand.SEED, ACCEPT, DEPTH, Level.OPTION);
    }

    @Override
    public Optional<Option> extent() {
        return Optional.of(DRAWS);
    }

    static Sampler.Request request(Arguments given) {
        return new Sampler.Request(
                given.count(CHAINS),
                given.count(DRAWS),
                given.count(WARMUP),
                given.whole(ReplicateCommand.SEED),
                given.number(ACCEPT),
                given.count(DEPTH));
    }

    private static void requireWithin(Arguments given, Option option, int least, int most) {
        int value = given.count(option);
        require(
                value >= least && value <= most,
                option.key() + " must be from " + least + " to " + most + ", not " + value);
    }

    @Override
    public void check(Job job) {
        Arguments given = job.arguments();
        require(job.shard().count() == 1, "only a run of replicates, such as a bootstrap, can be sharded");
        requireWithin(given, CHAINS, 1, 256);
        requireWithin(given, DRAWS, 1, 5_000_000);
        requireWithin(given, WARMUP, 0, 1_000_000);
        requireWithin(given, DEPTH, 1, 16);
        require(
                given.number(ACCEPT) > 0 && given.number(ACCEPT) < 1,
                "accept must be a proportion between 0 and 1, such as 0.99, not " + Text.number(given.number(ACCEPT)));
        Level.check(given);
        long draws = (long) given.count(CHAINS) * given.count(DRAWS);
        Heap.require(draws + " draws", Sampler.drawBytes(unknowns(job)) * draws);
    }

    private static Unknowns unknowns(Job job) {
        try {
            return new Unknowns(job.subject().formulation());
        } catch (InputException problem) {
            throw new InputException(job.subject().name() + ": " + problem.template());
        }
    }

    /** The metric is dense. */
    @Override
    public boolean holdsDerived(Job job) {
        return true;
    }

    /** A transition costs about as much as a minimisation. */
    @Override
    public long minimisations(Job job) {
        return Command.perFit(job) + request(job.arguments()).transitions();
    }

    /** The draws of a job, for whoever starts from them. Those that the checkpoint lacks are computed. */
    public static Chains chains(Job job, Function<Layout, Ledger> checkpoint) {
        Fit fitted = job.convergedFit();
        // The fit may be of a steadier form than the file's.
        var unknowns = new Unknowns(fitted.formulation());
        Ledger ledger = checkpoint.apply(Sampler.layout(unknowns));
        Ledger states = ledger.states(Sampler.stateLayout(unknowns)).orElse(null);
        return Sampler.sample(unknowns, fitted, request(job.arguments()), job.run(), ledger, states);
    }

    @Override
    public Findings run(Job job, Function<Layout, Ledger> checkpoint) {
        Chains chains = chains(job, checkpoint);
        return SampleFindings.of(job.convergedFit(), chains, job.arguments().number(Level.OPTION), job.run());
    }

    @Override
    public View view(Outcome result) {
        return new SampleView(result, result.as(SampleFindings.class));
    }
}

package org.rorqual.internal.command;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.rorqual.internal.analysis.Ensemble;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.project.Projection;
import org.rorqual.internal.future.Advice;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Outlook;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.job.Arguments;
import org.rorqual.internal.job.Command;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.JobBasis;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.views.AdviceView;
import org.rorqual.internal.result.AdviceFindings;
import org.rorqual.internal.result.Findings;
import org.rorqual.internal.result.OptionRuns;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.table.Copies;

/** Reference points, projections under each option, and catch limits. */
public final class AdviseCommand implements Command {
    public static final Option PATHS = Option.flag("paths", "Also give each simulated path, as the table 'paths'.");

    @Override
    public String name() {
        return "advise";
    }

    @Override
    public Help help() {
        return new Help(
                "Give reference points, catch limits, and the catch and risk of each option.",
                "advise data/simulated/fish.toml --out results/advice");
    }

    @Override
    public List<Option> options() {
        return List.of(Outlooks.SIMULATIONS, ReplicateCommand.SEED, StoredPosterior.FROM, PATHS);
    }

    @Override
    public List<Option> settings() {
        return List.of(Outlooks.SIMULATIONS, ReplicateCommand.SEED, PATHS, StoredPosterior.SAMPLED);
    }

    @Override
    public Subject revised(Subject subject, Arguments given) {
        return StoredPosterior.starting(subject, given, name());
    }

    @Override
    public Arguments completed(Subject subject, Arguments given) {
        return Outlooks.completed(subject, given, name());
    }

    @Override
    public boolean needsFit() {
        return false;
    }

    @Override
    public void check(Job job) {
        Outlooks.check(job.subject(), job.arguments().count(Outlooks.SIMULATIONS), name());
        StoredPosterior.check(job, job.arguments().count(Outlooks.SIMULATIONS));
    }

    @Override
    public Copies inputs(Job job) {
        return StoredPosterior.guarded(Command.super.inputs(job), job.arguments());
    }

    @Override
    public long minimisations(Job job) {
        Horizon horizon = job.subject().advice(name()).horizon();
        return PER_FIT
                + Uncertainty.named(horizon.start())
                        .minimisations(job.arguments().count(Outlooks.SIMULATIONS));
    }

    @Override
    public Findings run(Job job, Function<Layout, Ledger> checkpoint) {
        long seed = job.arguments().whole(ReplicateCommand.SEED);
        int simulations = job.arguments().count(Outlooks.SIMULATIONS);
        Advice advice = job.subject().advice(name());
        var basis = new JobBasis(job.subject(), job.run(), seed, Map.of());
        Preparation found = advice.advise(basis);
        Outlook<?> outlook = found.outlook;
        Projection projection = null;
        if (outlook != null) {
            Outlooks.requireRoom(outlook, 1, simulations);
            Ensemble starts = Outlooks.starts(job, basis, outlook.horizon(), found.warnings);
            projection = Projection.run(outlook, starts, simulations, seed, job.run());
        }
        found.warnings.addAll(0, basis.warnings());
        return OptionRuns.of(
                new OptionRuns.Part("", Map.of(), found, projection),
                advice.horizon(),
                job.arguments().flag(PATHS));
    }

    @Override
    public View view(Outcome result) {
        return new AdviceView(result, result.as(AdviceFindings.class));
    }
}

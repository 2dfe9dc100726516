package org.rorqual.internal.command;

import java.util.ArrayList;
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
                "advise data/simulated/fish.toml --out results/advice",
                "advise data/simulated/fish.toml --tune rule.f --to rule.highest_risk=0.05");
    }

    @Override
    public List<Option> options() {
        return List.of(
                Outlooks.SIMULATIONS, ReplicateCommand.SEED, StoredPosterior.FROM, Tuning.TUNE, Tuning.TO, PATHS);
    }

    @Override
    public List<Option> settings() {
        return List.of(
                Outlooks.SIMULATIONS, ReplicateCommand.SEED, PATHS, StoredPosterior.SAMPLED, Tuning.TUNE, Tuning.TO);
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
        var _ = Tuning.of(job.arguments());
        StoredPosterior.check(job, job.arguments().count(Outlooks.SIMULATIONS));
    }

    @Override
    public Copies inputs(Job job) {
        return StoredPosterior.guarded(Command.super.inputs(job), job.arguments());
    }

    @Override
    public long minimisations(Job job) {
        Horizon horizon = job.subject().advice(name()).horizon();
        return Command.perFit(job)
                + (Outlooks.isDrawn(horizon)
                        ? Uncertainty.named(horizon.start())
                                .minimisations(
                                        job.subject().formulation(),
                                        job.arguments().count(Outlooks.SIMULATIONS))
                        : 0);
    }

    @Override
    public Findings run(Job job, Function<Layout, Ledger> checkpoint) {
        long seed = job.arguments().whole(ReplicateCommand.SEED);
        int simulations = job.arguments().count(Outlooks.SIMULATIONS);
        Advice advice = job.subject().advice(name());
        var basis = new JobBasis(job.subject(), job.run(), seed, Map.of());
        Preparation found = advice.advise(basis);
        List<String> ofStarts = new ArrayList<>();
        Ensemble starts = null;
        if (found.outlook != null) {
            Outlooks.requireRoom(found.outlook, simulations);
            starts = Outlooks.starts(job, basis, advice.horizon(), ofStarts);
        }
        Tuning.Solved solved = Tuning.solve(job, job.subject(), basis, found, starts, false);
        Preparation last = solved.found();
        Outlook<?> outlook = last.outlook;
        Projection projection = outlook == null ? null : Projection.run(outlook, starts, simulations, seed, job.run());
        last.warnings.addAll(ofStarts);
        last.warnings.addAll(0, basis.warnings());
        return OptionRuns.of(
                new OptionRuns.Part("", Map.of(), last, projection),
                solved.tuned(),
                advice.horizon(),
                job.arguments().flag(PATHS));
    }

    @Override
    public View view(Outcome result) {
        return new AdviceView(result, result.as(AdviceFindings.class));
    }
}

package org.rorqual.internal.command;

import java.util.List;
import java.util.function.Function;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.job.Command;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.views.FitView;
import org.rorqual.internal.result.Findings;
import org.rorqual.internal.result.FitFindings;
import org.rorqual.internal.result.Outcome;

/** The best optimum, with standard errors. A fit that did not converge is reported as it stands. */
public final class FitCommand implements Command {

    @Override
    public String name() {
        return "fit";
    }

    @Override
    public Help help() {
        return new Help(
                "Fit a model: estimates with standard errors, and the optima that the search found.",
                "fit data/minke/i-stock.toml --set ageing_cv=0.066 --out results/fit");
    }

    @Override
    public List<Option> options() {
        return List.of(Level.OPTION);
    }

    /** A fit stores no rows, so its folder may be written again at another level. */
    @Override
    public List<Option> settings() {
        return List.of();
    }

    @Override
    public void check(Job job) {
        Level.check(job.arguments());
    }

    @Override
    public long minimisations(Job job) {
        return Command.perFit(job);
    }

    @Override
    public Findings run(Job job, Function<Layout, Ledger> checkpoint) {
        return FitFindings.of(job.subject().fitted(job.run()), job.arguments().number(Level.OPTION), job.run());
    }

    @Override
    public View view(Outcome result) {
        return new FitView(result, result.as(FitFindings.class));
    }
}

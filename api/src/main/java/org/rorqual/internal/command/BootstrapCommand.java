package org.rorqual.internal.command;

import java.util.List;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.resample.Bootstrap;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.views.BootstrapView;
import org.rorqual.internal.result.BootstrapFindings;
import org.rorqual.internal.result.Findings;
import org.rorqual.internal.result.Outcome;

/** The parametric bootstrap. */
public final class BootstrapCommand extends ReplicateCommand<Bootstrap> {

    @Override
    public String name() {
        return "bootstrap";
    }

    @Override
    public Help help() {
        return new Help(
                "Refit data that are simulated from the fit, for intervals and the bias.",
                "bootstrap data/minke/i-stock.toml -n 10000 --out results/bootstrap");
    }

    @Override
    public List<Option> options() {
        return List.of(N, SEED, SEARCH, Level.OPTION);
    }

    @Override
    public void check(Job job) {
        Level.check(job.arguments());
        super.check(job);
    }

    @Override
    public Bootstrap simulations(Job job) {
        return new Bootstrap(
                job.convergedFit(), job.arguments().whole(SEED), job.arguments().flag(SEARCH));
    }

    @Override
    String stage() {
        return "Bootstrap";
    }

    @Override
    Findings findings(Job job, Bootstrap simulations, Layout layout, List<Row> rows) {
        return BootstrapFindings.of(
                job.convergedFit(), layout, rows, job.arguments().number(Level.OPTION), job.run());
    }

    @Override
    public View view(Outcome result) {
        return new BootstrapView(result, result.as(BootstrapFindings.class));
    }
}

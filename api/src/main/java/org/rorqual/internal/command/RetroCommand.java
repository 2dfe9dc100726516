package org.rorqual.internal.command;

import static org.rorqual.internal.model.InputException.require;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.ScenarioFits;
import org.rorqual.internal.analysis.fit.ScenarioFits.Variant;
import org.rorqual.internal.job.Command;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.views.RetroView;
import org.rorqual.internal.result.Findings;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.result.RetroFindings;

/** Refits with the last years of data peeled away, one more each time. */
public final class RetroCommand implements Command {
    public static final Option PEELS = Option.count("peels", "N", 5, "The number of peels (default: 5).");

    @Override
    public String name() {
        return "retro";
    }

    @Override
    public Help help() {
        return new Help(
                "Refit with the last years peeled away, and report Mohn's rho.",
                "retro data/minke/i-stock.toml --peels 5");
    }

    @Override
    public List<Option> options() {
        return List.of(PEELS);
    }

    @Override
    public void check(Job job) {
        int peels = job.arguments().count(PEELS);
        require(peels >= 1, "the number of peels must be at least 1, not " + peels);
        String file = job.subject().file(name()).name();
        int years = job.subject().formulation().model().facts().dataYears().size();
        require(
                peels < years,
                file + ": " + peels + " peels are too many; the data can be cut at " + (years - 1) + " earlier years");
    }

    @Override
    public long minimisations(Job job) {
        return Command.perFit(job) * (1 + job.arguments().count(PEELS));
    }

    @Override
    public Findings run(Job job, Function<Layout, Ledger> checkpoint) {
        Subject subject = job.subject();
        Fit base = job.convergedFit();
        Map<String, Double> estimates = base.values();
        List<Variant> peels = base.formulation().model().facts().dataYears().reversed().stream()
                .skip(1)
                .limit(job.arguments().count(PEELS))
                .map(year -> subject.peel(year, estimates))
                .toList();
        return RetroFindings.of(base, ScenarioFits.fit("Fitting peels", peels, base, job.run()));
    }

    @Override
    public View view(Outcome result) {
        return new RetroView(result, result.as(RetroFindings.class));
    }
}

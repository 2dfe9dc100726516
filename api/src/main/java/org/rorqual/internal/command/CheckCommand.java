package org.rorqual.internal.command;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.job.Command;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.views.CheckView;
import org.rorqual.internal.result.CheckFindings;
import org.rorqual.internal.result.Findings;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.table.Problems;

/** Says what was understood from the input, and reads every scenario. */
public final class CheckCommand implements Command {

    @Override
    public String name() {
        return "check";
    }

    @Override
    public Help help() {
        return new Help(
                "Show what was read, without fitting, and report every problem at once.",
                "check data/minke/i-stock.toml");
    }

    @Override
    public boolean needsFit() {
        return false;
    }

    @Override
    public Stream<Choices> cases(Job job) {
        Choices own = job.subject().choices();
        return Stream.concat(
                Stream.of(own), job.subject().scenarios().keySet().stream().map(own::withScenario));
    }

    @Override
    public void check(Job job) {
        var problems = new Problems();
        List<String> names = List.copyOf(job.subject().scenarios().keySet());
        job.run()
                .map(
                        "Reading scenarios",
                        names.size(),
                        job::subject,
                        (subject, i) -> subject.scenario(names.get(i), job.run()))
                .forEach(scenario -> scenario.failure()
                        .lines()
                        .forEach(line -> problems.add(line + " (in the scenario '" + scenario.name() + "')")));
        problems.throwIfAny();
    }

    @Override
    public long minimisations(Job job) {
        return 0;
    }

    @Override
    public Findings run(Job job, Function<Layout, Ledger> checkpoint) {
        return CheckFindings.of(
                job.subject().formulation(),
                job.subject().study(),
                job.subject().scenarios());
    }

    @Override
    public View view(Outcome result) {
        return new CheckView(result, result.as(CheckFindings.class));
    }
}

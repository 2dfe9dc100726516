package org.rorqual.internal.command;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.fit.ScenarioFits;
import org.rorqual.internal.analysis.fit.ScenarioFits.Variant;
import org.rorqual.internal.job.Command;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.report.CompareView;
import org.rorqual.internal.report.View;
import org.rorqual.internal.result.CompareFindings;
import org.rorqual.internal.result.Findings;

/** Fits the base case and every scenario. With a scenario chosen, that one alone is set beside the base case. */
public final class CompareCommand implements Command {

    @Override
    public String name() {
        return "compare";
    }

    @Override
    public Help help() {
        return new Help(
                "Fit the base case and every scenario of the model file, as one table.",
                "compare data/minke/i-stock.toml --out results/compare");
    }

    @Override
    public void check(Job job) {
        job.subject().file(name());
    }

    @Override
    public long minimisations(Job job) {
        return PER_FIT * (1 + job.subject().scenarios().size());
    }

    @Override
    public Map<String, byte[]> inputs(Job job) {
        // Scenarios may read files of their own.
        scenarios(job);
        return job.subject().file(name()).inputs().files();
    }

    @Override
    public Findings run(Job job, Function<List<String>, Ledger> checkpoint) {
        Subject subject = job.subject();
        return CompareFindings.of(
                ScenarioFits.fit("Fitting scenarios", scenarios(job), null, job.run()),
                subject.scenarios(),
                subject.file(name()).report(subject.choices()));
    }

    private static List<Variant> scenarios(Job job) {
        Subject subject = job.subject();
        String chosen = subject.choices().scenario();
        Set<String> all = subject.scenarios().keySet();
        String baseName = Stream.iterate("base", name -> name + "'")
                .filter(name -> !all.contains(name))
                .findFirst()
                .orElseThrow();
        Variant base = subject.scenario("", job.run());
        return Stream.concat(
                        Stream.of(new Variant(baseName, base.formulation(), base.failure())),
                        all.stream()
                                .filter(name -> chosen.isEmpty() || name.equals(chosen))
                                .map(name -> subject.scenario(name, job.run())))
                .toList();
    }

    @Override
    public View view() {
        return new CompareView();
    }
}

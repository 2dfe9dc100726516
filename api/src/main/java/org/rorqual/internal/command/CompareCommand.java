package org.rorqual.internal.command;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.fit.Ranking;
import org.rorqual.internal.analysis.fit.ScenarioFits;
import org.rorqual.internal.analysis.fit.ScenarioFits.Variant;
import org.rorqual.internal.job.Command;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.views.CompareView;
import org.rorqual.internal.result.CompareFindings;
import org.rorqual.internal.result.Findings;

/** Fits the base case and every scenario. With a scenario chosen, that one alone is set beside the base case. */
public final class CompareCommand implements Command {
    public static final Option RANK =
            Option.flag("rank", "Rank the scenarios by AIC, with the marginal likelihood at the base case's lambda.");

    @Override
    public String name() {
        return "compare";
    }

    @Override
    public Help help() {
        return new Help(
                "Fit the base case and every scenario of the model file, as one table.",
                "compare data/minke/i-stock.toml --out results/compare",
                "compare data/minke/area-iv.toml --rank");
    }

    @Override
    public List<Option> options() {
        return List.of(RANK);
    }

    @Override
    public void check(Job job) {
        job.subject().file(name());
    }

    @Override
    public long minimisations(Job job) {
        return PER_FIT
                * (1 + job.subject().scenarios().size())
                * (job.arguments().flag(RANK) ? MARGINAL_COST : 1);
    }

    @Override
    public Map<String, byte[]> inputs(Job job) {
        // Scenarios may read files of their own.
        scenarios(job, false);
        return job.subject().file(name()).inputs().files();
    }

    @Override
    public Findings run(Job job, Function<List<String>, Ledger> checkpoint) {
        Subject subject = job.subject();
        List<Ranking.Rank> ranks = job.arguments().flag(RANK)
                ? Ranking.of(scenarios(job, true), scenarios(job, false), job.run())
                : List.of();
        return CompareFindings.of(
                ranks.isEmpty()
                        ? ScenarioFits.fit("Fitting scenarios", scenarios(job, false), null, job.run())
                        : ranks.stream().map(Ranking.Rank::outcome).toList(),
                ranks,
                subject.scenarios(),
                subject.file(name()).report(subject.choices()));
    }

    private static List<Variant> scenarios(Job job, boolean ranked) {
        Subject subject = job.subject();
        String chosen = subject.choices().scenario();
        Set<String> all = subject.scenarios().keySet();
        String baseName = Stream.iterate("base", name -> name + "'")
                .filter(name -> !all.contains(name))
                .findFirst()
                .orElseThrow();
        Function<String, Variant> variant = name -> ranked
                ? subject.variant(name, subject.choices().withScenario(name).forRanking(), job.run())
                : subject.scenario(name, job.run());
        Variant base = variant.apply("");
        return Stream.concat(
                        Stream.of(new Variant(baseName, base.formulation(), base.failure())),
                        all.stream()
                                .filter(name -> chosen.isEmpty() || name.equals(chosen))
                                .map(variant))
                .toList();
    }

    @Override
    public View view() {
        return new CompareView();
    }
}

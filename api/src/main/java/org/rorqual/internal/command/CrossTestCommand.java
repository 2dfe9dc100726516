package org.rorqual.internal.command;

import static org.rorqual.internal.model.InputException.require;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.resample.AicContest;
import org.rorqual.internal.analysis.resample.CrossDesign;
import org.rorqual.internal.analysis.resample.CrossTest;
import org.rorqual.internal.analysis.resample.Pairing;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.model.Heap;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.views.CrossTestView;
import org.rorqual.internal.result.CrossTestFindings;
import org.rorqual.internal.result.CrossTestScores;
import org.rorqual.internal.result.Findings;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.table.Copies;

/** How wrong each formulation is when another is true. */
public final class CrossTestCommand extends ReplicateCommand<CrossTest> {
    public static final Option AMONG = new Option(
            "among",
            "base,SCENARIO,...",
            Option.Kind.LIST,
            List.of(),
            false,
            "The formulations, each of which is both truth and fitted (default: the base case and every scenario).");

    /** A refit with its standard errors, on one core: a least time, and more for each parameter. */
    private static final double REFIT_SECONDS = 3e-4;

    private static final double PARAMETER_SECONDS = 8e-6;
    private static final double START_SECONDS = 3;

    @Override
    public String name() {
        return "crosstest";
    }

    @Override
    public Help help() {
        return new Help(
                "Simulate from each scenario, fit each to those data, and report bias and error for every pair.",
                "crosstest data/minke/area-iv.toml -n 1000 --among base,q-estimated");
    }

    @Override
    public List<Option> options() {
        return List.of(N, AMONG, SEED, SEARCH, CompareCommand.RANK);
    }

    /** By name, in the user's order. */
    private Map<String, Choices> chosen(Job job) {
        Subject subject = job.subject();
        subject.file(name());
        Map<String, String> all = subject.formulations();
        List<String> among = job.arguments().names(AMONG);
        require(
                among.isEmpty() || subject.choices().scenario().isEmpty(),
                Message.option("among") + " names the scenarios, so leave out " + Message.option("scenario"));
        Map<String, Choices> chosen = new LinkedHashMap<>();
        for (String name : among.isEmpty() ? all.keySet() : among) {
            String hint = Text.suggestion(name, all.keySet());
            require(
                    all.containsKey(name),
                    subject.name() + ": " + Message.option("among") + ": there is no scenario '" + name + "'"
                            + (hint.isEmpty() ? "; there are " + String.join(", ", all.keySet()) : hint));
            require(!chosen.containsKey(name), Message.option("among") + " names '" + name + "' twice");
            chosen.put(name, subject.choices().withScenario(all.getOrDefault(name, "")));
        }
        return chosen;
    }

    @Override
    public Stream<Choices> cases(Job job) {
        return chosen(job).values().stream();
    }

    private Pairing pairing(Job job) {
        List<Map.Entry<String, Choices>> chosen = List.copyOf(chosen(job).entrySet());
        return job.subject()
                .kept(
                        Pairing.class,
                        chosen,
                        () -> new Pairing(job.run()
                                .silent()
                                .map(
                                        "",
                                        chosen.size(),
                                        job::subject,
                                        (subject, i) -> subject.variant(
                                                chosen.get(i).getKey(),
                                                chosen.get(i).getValue(),
                                                job.run()))));
    }

    @Override
    void checkModel(Job job, int replicates) {
        Pairing pairing = pairing(job);
        List<Formulation> refitted = pairing.refitted();
        if (refitted.isEmpty()) {
            throw new InputException(job.subject().name() + ": no pair can be tested, since " + pairing.firstRefusal());
        }
        Heap.require(
                replicates + " replicates of " + refitted.size() + " pairs",
                replicates * refitted.stream().mapToLong(CrossTest::pairBytes).sum());
        if (job.arguments().names(AMONG).isEmpty() && !ELSEWHERE.isBound()) {
            int size = pairing.variants().size();
            double seconds =
                    START_SECONDS + replicates * seconds(job) / job.run().threads();
            job.run()
                    .listener()
                    .notice(String.format(
                            Locale.ROOT,
                            "%,d refits will take roughly %s. They are %,d for each testable pair, and there are %d of %d. "
                                    + Message.option("among") + " chooses fewer.",
                            (long) replicates * refitted.size(),
                            seconds < 100
                                    ? Math.round(seconds) + " s"
                                    : seconds < 6000
                                            ? Math.round(seconds / 60) + " minutes"
                                            : Math.round(seconds / 3600) + " hours",
                            replicates,
                            refitted.size(),
                            size * size));
        }
    }

    /** Roughly what one replicate of all pairs takes on one core. */
    private double seconds(Job job) {
        return super.refitsPerReplicate(job)
                * pairing(job).refitted().stream()
                        .mapToDouble(fitted -> weight(fitted, job)
                                * (REFIT_SECONDS
                                        + PARAMETER_SECONDS
                                                * fitted.model().parameters().size()))
                        .sum();
    }

    private static long weight(Formulation fitted, Job job) {
        return fitted.model().isMarginal() || job.arguments().flag(CompareCommand.RANK) ? MARGINAL_COST / 2 : 1;
    }

    @Override
    public int refitsPerReplicate(Job job) {
        return super.refitsPerReplicate(job)
                * (int) pairing(job).refitted().stream()
                        .mapToLong(fitted -> weight(fitted, job))
                        .sum();
    }

    @Override
    public Copies inputs(Job job) {
        return job.subject().inputs(List.copyOf(chosen(job).values()), job.run());
    }

    @Override
    public CrossTest simulations(Job job) {
        Subject subject = job.subject();
        Pairing pairing = pairing(job);
        CrossDesign design = subject.kept(CrossDesign.class, pairing, () -> new CrossDesign(pairing, job.run()));
        List<Choices> choices = List.copyOf(chosen(job).values());
        boolean ranked = job.arguments().flag(CompareCommand.RANK);
        AicContest contest = subject.kept(
                AicContest.class,
                List.of(design, ranked),
                () -> new AicContest(
                        design, i -> subject.variant("", choices.get(i).forRanking(), job.run()), ranked, job.run()));
        return new CrossTest(
                design, contest, job.arguments().whole(SEED), job.arguments().flag(SEARCH), job.run());
    }

    @Override
    String stage() {
        return "Cross-test";
    }

    @Override
    Findings findings(Job job, CrossTest test, Layout layout, List<Row> rows) {
        return CrossTestScores.of(test, layout, rows, job.subject().scenarios());
    }

    @Override
    public View view(Outcome result) {
        return new CrossTestView(result, result.as(CrossTestFindings.class));
    }
}

package org.rorqual.internal.command;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Ranking;
import org.rorqual.internal.analysis.fit.ScenarioFits;
import org.rorqual.internal.analysis.fit.ScenarioFits.Variant;
import org.rorqual.internal.analysis.profile.Profiler;
import org.rorqual.internal.command.Lineup.Entry;
import org.rorqual.internal.job.Arguments;
import org.rorqual.internal.job.Command;
import org.rorqual.internal.job.Grid;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.model.Heap;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.views.CompareView;
import org.rorqual.internal.result.CompareFindings;
import org.rorqual.internal.result.Findings;
import org.rorqual.internal.result.FitRecord;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.table.Copies;

/** Fits each row of a {@link Lineup} as {@code fit} would, and sets them side by side. */
public final class CompareCommand implements Command {
    public static final Option RANK =
            Option.flag("rank", "Rank the scenarios by AIC, with the marginal likelihood at the first one's lambda.");
    public static final Option FILES = new Option(
            "files", "OTHER.toml", Option.Kind.PATHS, List.of(), false, "More model files, to set beside the first.");
    public static final Option PROFILE =
            Option.names("profile", "NAME", "Give this quantity's 95% profile limits in every row. May be repeated.");
    public static final Option LEAVE_ONE_OUT =
            Option.flag("leave-one-out", "Drop each index or survey series in turn.");

    /** Leaves out only whole surveys, and takes the subject's own fit for all the data. No front end offers it. */
    static final Option BY_SURVEY = Option.flag("by-survey", "");

    /** A larger grid's trajectories would outweigh all else, and no figure could show them. */
    private static final int MOST_WITH_TRAJECTORIES = 200;

    @Override
    public String name() {
        return "compare";
    }

    @Override
    public Help help() {
        return new Help(
                "Fit the scenarios of a model file, several files, or a grid of values, as one table.",
                "compare data/minke/i-stock.toml --out results/compare",
                "compare data/minke/area-iv.toml --rank",
                "compare data/minke/area-iv.toml data/minke/area-v.toml --profile M",
                "compare data/minke/i-stock.toml --vary fit_age=30,45 --vary M=0.03:0.09:7");
    }

    @Override
    public List<Option> options() {
        return List.of(RANK, Grid.VARY, PROFILE, LEAVE_ONE_OUT, FILES);
    }

    /** The further files are known by their hashes, wherever they lie. */
    @Override
    public List<Option> settings() {
        return List.of(RANK, Grid.VARY, PROFILE, LEAVE_ONE_OUT);
    }

    @Override
    public Stream<Choices> cases(Job job) {
        return Lineup.of(job).entries().stream()
                .filter(entry -> entry.subject().equals(job.subject()))
                .map(Entry::choices);
    }

    /** A row that cannot be built is listed as failed. An option that no row can follow is bad input. */
    @Override
    public void check(Job job) {
        Lineup lineup = Lineup.of(job);
        int rows = lineup.entries().size();
        Heap.require(
                rows + " fits",
                rows * (20_000 + 2_500L * job.subject().formulation().reported().size()));
        requireSome(lineup, _ -> true, _ -> {}, job.run());
        if (job.arguments().flag(LEAVE_ONE_OUT)) {
            try {
                requireSome(lineup, entry -> !entry.leftOut().isEmpty(), _ -> {}, job.run());
            } catch (InputException none) {
                throw new InputException(
                        Message.flag("leave-one-out") + " leaves no model that can be fitted:\n" + none.template());
            }
        }
        for (String name : job.arguments().names(PROFILE)) {
            requireSome(lineup, _ -> true, formulation -> formulation.profiled(name), job.run());
        }
    }

    /** Throws the first row's problem, unless some row can be built and passes a test. */
    private static void requireSome(Lineup lineup, Predicate<Entry> among, Consumer<Formulation> test, RunControl run) {
        String first = "";
        for (Entry entry : lineup.entries().stream().filter(among).toList()) {
            run.checkCancelled();
            Variant variant = lineup.variant(entry, false, run);
            try {
                if (variant.formulation() != null) {
                    test.accept(variant.formulation());
                    return;
                }
                first = first.isEmpty() ? variant.failure() : first;
            } catch (InputException problem) {
                first = first.isEmpty() ? entry.subject().name() + ": " + problem.template() : first;
            }
        }
        throw new InputException(first);
    }

    @Override
    public boolean holdsDerived(Job job) {
        return !job.arguments().names(PROFILE).isEmpty();
    }

    @Override
    public long minimisations(Job job) {
        return Command.perFit(job)
                * Lineup.of(job).entries().size()
                * (1 + 4L * job.arguments().names(PROFILE).size())
                * (job.arguments().flag(RANK) ? MARGINAL_COST : 1);
    }

    @Override
    public Copies inputs(Job job) {
        return Lineup.of(job).inputs(job.run());
    }

    @Override
    public Findings run(Job job, Function<Layout, Ledger> checkpoint) {
        Lineup lineup = Lineup.of(job);
        List<Entry> entries = lineup.entries();
        Ranking ranking = job.arguments().flag(RANK)
                ? new Ranking(lineup.variant(entries.getFirst(), true, job.run()), job.run())
                : null;
        Ledger ledger = checkpoint.apply(FitRecord.LAYOUT);
        Row first = ledger.find(0);
        if (first != null
                && ledger.find(entries.size() - 1) == null
                && !Layout.objectivesAgree(
                        FitRecord.of(first).fit().objective(),
                        fit(job, lineup, 0, ranking).fit().objective())) {
            ledger.seal("the first of them now has another objective");
        }
        List<Row> rows = job.run()
                .sweep(
                        "Fitting",
                        IntStream.range(0, entries.size()).toArray(),
                        () -> key -> fit(job, lineup, key, ranking).toRow(key),
                        ledger);
        List<CompareFindings.Line> lines = IntStream.range(0, rows.size())
                .mapToObj(i -> new CompareFindings.Line(
                        entries.get(i).name(), entries.get(i).about(), FitRecord.of(rows.get(i))))
                .toList();
        List<String> report = lineup.subjects().stream()
                .flatMap(subject -> subject.file(name()).report(subject.choices()).stream())
                .distinct()
                .toList();
        return CompareFindings.of(lines, report, job.arguments().names(PROFILE));
    }

    private static FitRecord fit(Job job, Lineup lineup, int key, @Nullable Ranking ranking) {
        RunControl run = job.run().inner();
        Entry entry = lineup.entries().get(key);
        Ranking.Rank rank = ranking == null
                ? null
                : key == 0
                        ? ranking.first()
                        : ranking.rank(lineup.variant(entry, true, run), () -> lineup.variant(entry, false, run), run);
        var outcome = key == 0 && job.arguments().flag(BY_SURVEY)
                ? new ScenarioFits.Outcome(entry.name(), job.convergedFit(), "")
                : rank == null ? ScenarioFits.fit(lineup.variant(entry, false, run), null, run) : rank.outcome();
        FitRecord record = FitRecord.of(
                outcome, lineup.grid().axes().isEmpty() || lineup.entries().size() <= MOST_WITH_TRAJECTORIES);
        record = rank == null ? record : record.ranked(rank);
        Fit fitted = outcome.fitted();
        for (String name : job.arguments().names(PROFILE)) {
            record = fitted == null || !outcome.failure().isEmpty() ? record : profiled(record, fitted, name, run);
        }
        return record;
    }

    /** With the defaults of {@code profile}, whose table is part of the check of its limits. */
    private static FitRecord profiled(FitRecord record, Fit fitted, String name, RunControl run) {
        var request = new Profiler.Request(
                List.of(name), Arguments.NONE.count(ProfileCommand.POINTS), Arguments.NONE.number(Level.OPTION));
        try {
            return record.profiled(name, Profiler.profile(fitted, request, run, Ledger.inMemory()));
        } catch (InputException | NoResultException none) {
            return record.unprofiled(name, none.template());
        }
    }

    @Override
    public View view(Outcome result) {
        return new CompareView(result, result.as(CompareFindings.class));
    }
}

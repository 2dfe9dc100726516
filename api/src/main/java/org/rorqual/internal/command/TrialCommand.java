package org.rorqual.internal.command;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Ensemble;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.project.Trial;
import org.rorqual.internal.analysis.resample.SimulationStudy;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Outlook;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.job.Arguments;
import org.rorqual.internal.job.Grid;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.JobBasis;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.views.TrialView;
import org.rorqual.internal.result.AdviceFindings;
import org.rorqual.internal.result.Findings;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.result.TrialFindings;
import org.rorqual.internal.store.Shelf;
import org.rorqual.internal.table.Copies;
import org.rorqual.model.CatchRule;

/** Each option in a closed loop: a true stock yields data, an assessment reads them, and a rule sets the catch. */
public final class TrialCommand extends ReplicateCommand<TrialCommand.Prepared> {
    /** Holds a map of a Java program's own rules by name. No other front end offers it. */
    public static final Option RULES = new Option("rules", "", Option.Kind.NAMES, Map.of(), false, "");

    public static final Option TUNE = Tuning.TUNE;
    public static final Option TO = Tuning.TO;

    /** Roughly the refits of one simulation. */
    private static final int REFITS = 20;

    /** A trial, with what was found on the way to each of its arms. */
    public record Prepared(Trial trial, List<TrialFindings.Cell> cells) implements SimulationStudy {
        @Override
        public Layout layout() {
            return Layout.of(List.of(), trial.columns(), List.of(), TrialFindings.base(cells))
                    .inSlices();
        }

        @Override
        public IntFunction<Row> worker() {
            return trial.worker();
        }
    }

    @Override
    public String name() {
        return "trial";
    }

    @Override
    public Help help() {
        return new Help(
                "Try each option in a closed loop, in which the rule sees noisy data and not the truth.",
                "trial data/simulated/fish.toml --out results/trial",
                "trial single-stock --vary 'scenario=ours-*' --out results/robustness",
                "trial data/simulated/fish.toml --tune rule.f --to rule.ever_below_limit=0.05");
    }

    @Override
    public List<Option> options() {
        return List.of(Outlooks.SIMULATIONS, SEED, StoredPosterior.FROM, Grid.VARY, TUNE, TO, AdviseCommand.PATHS);
    }

    @Override
    public List<Option> settings() {
        return List.of(SEED, Grid.VARY, TUNE, TO, StoredPosterior.SAMPLED);
    }

    @Override
    public Optional<Option> extent() {
        return Optional.of(Outlooks.SIMULATIONS);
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
    public int refitsPerReplicate(Job job) {
        return REFITS * Grid.parse(job.arguments().names(Grid.VARY)).size();
    }

    @Override
    public boolean needsFit() {
        return false;
    }

    /** Each cell's truth, and then any scenario that assesses it. */
    @Override
    public Stream<Choices> cases(Job job) {
        Subject subject = job.subject();
        Grid grid = Grid.parse(job.arguments().names(Grid.VARY));
        return IntStream.range(0, grid.size())
                .mapToObj(cell -> grid.axes().isEmpty() ? subject.choices() : grid.choices(subject, cell))
                .flatMap(truth -> Stream.concat(
                        Stream.of(truth),
                        subject.file(name()).setting(truth, List.of("trial", "estimator")).stream()
                                .map(estimator -> subject.scenarioOrBase(estimator.toString()))
                                .filter(name ->
                                        name.isEmpty() || subject.scenarios().containsKey(name))
                                .map(truth::beside)));
    }

    @Override
    public void check(Job job) {
        Grid grid = Grid.parse(job.arguments().names(Grid.VARY));
        String shared =
                Message.option("vary") + " cannot change the simulations or the percentiles, which all its cells share";
        InputException.require(
                grid.axes().stream().noneMatch(axis -> axis.key().matches("projection\\.(simulations|percentiles)")),
                shared);
        Outlooks.requireRoom(grid.size());
        StoredPosterior.check(job, replicates(job.arguments()));
        int simulations = replicates(job.arguments());
        Horizon usual = job.subject().advice(name()).horizon();
        for (int cell = 0; cell < grid.size(); cell++) {
            Subject subject = subject(job, grid, cell);
            Outlooks.check(subject, simulations, name());
            Horizon own = subject.advice(name()).horizon();
            InputException.require(
                    own.percentiles().equals(usual.percentiles())
                            && (own.simulations() == simulations || usual.simulations() != simulations),
                    shared + ", as " + grid.name(cell) + " does");
        }
        InputException.require(
                Tuning.of(job.arguments()).isEmpty() || (job.shard().count() == 1 && !ELSEWHERE.isBound()),
                Message.option("tune")
                        + " needs all the simulations in one process; tune first, and give the result with "
                        + Message.option("set"));
    }

    private Subject subject(Job job, Grid grid, int cell) {
        Subject base = job.subject();
        try {
            Subject own = grid.axes().isEmpty() ? base : new Subject(base.file(name()), grid.choices(base, cell));
            own.advice(name());
            return own;
        } catch (InputException refused) {
            throw new InputException(grid.placed(refused.template()));
        }
    }

    /** The estimator's scenario and the cells may read files that the base case does not. */
    @Override
    public Copies inputs(Job job) {
        Subject subject = job.subject();
        Grid grid = Grid.parse(job.arguments().names(Grid.VARY));
        Copies all = subject.inputs(
                Stream.concat(
                                subject.scenarios().keySet().stream().map(subject.choices()::withScenario),
                                IntStream.range(0, grid.size()).mapToObj(cell -> grid.choices(subject, cell)))
                        .toList(),
                job.run());
        return StoredPosterior.guarded(all, job.arguments());
    }

    @Override
    public Prepared simulations(Job job) {
        Grid grid = Grid.parse(job.arguments().names(Grid.VARY));
        Grid shown = grid.relocated(job.subject());
        long seed = job.arguments().whole(SEED);
        int simulations = replicates(job.arguments());
        Map<String, CatchRule> rules = new TreeMap<>();
        Json.asObject(job.arguments().given().get(RULES.key()))
                .forEach((name, rule) -> rules.put(name, (CatchRule) rule));
        List<Trial.Arm> arms = new ArrayList<>();
        List<TrialFindings.Cell> cells = new ArrayList<>();
        for (int cell = 0; cell < grid.size(); cell++) {
            Subject subject = subject(job, grid, cell);
            var basis = new JobBasis(subject, job.run(), seed, rules);
            Preparation found = subject.advice(name()).trial(basis);
            checkOptions(subject, found.outlook, rules.keySet());
            Outlooks.requireRoom(
                    Objects.requireNonNull(found.outlook),
                    grid.size(),
                    job.arguments().flag(AdviseCommand.PATHS)
                            ? grid.size()
                            : Math.min(grid.size(), job.run().threads()),
                    simulations / job.shard().count());
            List<String> warnings = new ArrayList<>(basis.warnings());
            Ensemble starts = Outlooks.starts(job, basis, found.outlook.horizon(), warnings);
            Tuning.Solved solved = Tuning.solve(job, subject, basis, found, starts, true);
            found = solved.found();
            found.warnings.addAll(0, warnings);
            arms.add(new Trial.Arm(Objects.requireNonNull(found.outlook), starts));
            cells.add(new TrialFindings.Cell(
                    shown.name(cell), grid.description(subject), shown.values(cell), found, solved.tuned()));
        }
        return new Prepared(new Trial(arms, seed), cells);
    }

    private static void checkOptions(Subject subject, @Nullable Outlook<?> outlook, Set<String> own) {
        List<String> names = outlook == null
                ? List.of()
                : outlook.options().stream().map(Outlook.Policy::name).toList();
        InputException.require(
                !names.isEmpty(),
                subject.name() + ": a trial needs a table " + Message.section("options.NAME") + " with a rule to try");
        own.forEach(name -> InputException.require(
                Collections.frequency(names, name) == 1,
                subject.name() + " has an option '" + name + "' already; give your own rule another name"));
    }

    @Override
    String stage() {
        return "Trial";
    }

    @Override
    Findings findings(Job job, Prepared prepared, Layout layout, List<Row> rows) {
        Layout own = prepared.layout();
        List<Row> arranged =
                rows.stream().map(own.from(layout)).map(Shelf.keeper(own)).toList();
        return TrialFindings.of(
                prepared.cells,
                cell -> prepared.trial.projection(cell, arranged),
                layout,
                job.arguments().flag(AdviseCommand.PATHS),
                job.run());
    }

    @Override
    public View view(Outcome result) {
        return new TrialView(result, result.as(AdviceFindings.class));
    }
}

package org.rorqual.internal.command;

import static org.rorqual.internal.model.InputException.require;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.job.Arguments;
import org.rorqual.internal.job.Command;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.job.Shard;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.views.AssessView;
import org.rorqual.internal.result.AdviceFindings;
import org.rorqual.internal.result.AssessFindings;
import org.rorqual.internal.result.AssessFindings.Check;
import org.rorqual.internal.result.CompareFindings;
import org.rorqual.internal.result.Findings;
import org.rorqual.internal.result.FitFindings;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.result.ProfileFindings;
import org.rorqual.internal.result.RetroFindings;
import org.rorqual.internal.result.SelfTestFindings;
import org.rorqual.internal.study.Study;

/** What a meeting expects of a model: the fit, and then each of the other commands that tests it, with a verdict on each. */
public final class AssessCommand implements Command {
    public static final Option N =
            Option.count("n", "N", 100, "The refits of the self-test (default: 100; 0 for none).");
    private static final Option PEELS =
            Option.count("peels", "N", 5, "The peels of the retrospective (default: 5; 0 for none).");
    private static final Option PROFILE =
            Option.names("profile", "NAME", "A quantity to profile, in place of the main results. May be repeated.");
    private static final int MOST_PROFILED = 3;
    private static final int POINTS = 9;

    /**
     * One command of the assessment.
     *
     * @param obstacle why it is not run, or empty
     */
    private record Step(
            String name, String title, Job job, String obstacle, BiFunction<Checks, Findings, Check> verdict) {}

    @Override
    public String name() {
        return "assess";
    }

    @Override
    public Help help() {
        return new Help(
                "Fit, test and advise in one report, which opens with what passed and what did not.",
                "assess data/simulated/fish.toml --out results/assessment");
    }

    @Override
    public List<Option> options() {
        return List.of(N, ReplicateCommand.SEED, PEELS, PROFILE);
    }

    /** Only the self-test stores rows. */
    @Override
    public List<Option> settings() {
        return List.of(ReplicateCommand.SEED);
    }

    @Override
    public Optional<Option> extent() {
        return Optional.of(N);
    }

    /** What the user asked for must be possible. What the model rules out is only skipped. */
    @Override
    public void check(Job job) {
        require(job.shard().count() == 1, "an assessment cannot be sharded; shard a self-test of its own");
        for (Option option : List.of(N, PEELS)) {
            int count = job.arguments().count(option);
            require(count >= 0, Message.option(option.key()) + " must be 0 or more, not " + count);
        }
        job.arguments().names(PROFILE).forEach(job.subject().formulation()::profiled);
        if (hasOptions(job)) {
            Job advice = part(job, new AdviseCommand(), Map.of());
            advice.command().check(advice);
        }
    }

    @Override
    public boolean holdsDerived(Job job) {
        return true;
    }

    @Override
    public long minimisations(Job job) {
        return Command.perFit(job) * (4 * MOST_PROFILED + 4L + job.arguments().count(PEELS))
                + job.arguments().count(N);
    }

    private static boolean hasOptions(Job job) {
        return job.subject().study().filter(Study::hasOptions).isPresent();
    }

    private static Job part(Job whole, Command command, Map<Option, Object> values) {
        Arguments given =
                Arguments.NONE.with(ReplicateCommand.SEED, whole.arguments().whole(ReplicateCommand.SEED));
        for (var value : values.entrySet()) {
            given = given.with(value.getKey(), value.getValue());
        }
        return new Job(whole.subject(), command, given, Shard.WHOLE, whole.run());
    }

    /** The estimates that a summary leads with, or for a user's own model the first that it reports. */
    private static List<String> main(Job job, FitFindings fit) {
        List<String> estimated = fit.fit().estimates().entrySet().stream()
                .filter(each ->
                        !Set.of("fixed", "constant").contains(each.getValue().status()))
                .map(Map.Entry::getKey)
                .toList();
        List<String> leading = estimated.stream()
                .filter(Glossary.of(job.subject().formulation().model().name())::leads)
                .toList();
        return leading.isEmpty() ? estimated.stream().limit(MOST_PROFILED).toList() : leading;
    }

    private static List<Step> steps(Job job, List<String> main) {
        Subject subject = job.subject();
        List<String> profiled = job.arguments().names(PROFILE).isEmpty()
                ? main.stream().limit(MOST_PROFILED).toList()
                : job.arguments().names(PROFILE).stream().distinct().toList();
        List<Step> steps = new ArrayList<>();
        for (String name : profiled) {
            String title = "Profile of " + name;
            steps.add(new Step(
                    "profile-" + (steps.size() + 1),
                    title,
                    part(
                            job,
                            new ProfileCommand(),
                            Map.of(ProfileCommand.OF, List.of(name), ProfileCommand.POINTS, POINTS)),
                    "",
                    (_, found) -> Checks.profile(title, found.as(ProfileFindings.class))));
        }
        int peels = job.arguments().count(PEELS);
        int years = subject.formulation().model().facts().dataYears().size();
        steps.add(new Step(
                "retro",
                "Retrospective",
                part(job, new RetroCommand(), Map.of(RetroCommand.PEELS, Math.max(1, Math.min(peels, years - 1)))),
                peels == 0 ? "no peels were asked for" : "",
                (checks, found) -> checks.retrospective("Retrospective", found.as(RetroFindings.class))));
        steps.add(new Step(
                "left-out",
                "Surveys left out",
                part(
                        job,
                        new CompareCommand(),
                        Map.of(CompareCommand.LEAVE_ONE_OUT, true, CompareCommand.BY_SURVEY, true)),
                subject.study().filter(study -> study.surveys().size() > 1).isPresent()
                        ? ""
                        : "the model has fewer than two surveys",
                (checks, found) -> checks.leftOut(
                        "Surveys left out",
                        found.as(CompareFindings.class),
                        Rows.among(found.tables(), "trajectories"),
                        survey -> subject.without(survey, survey, subject.choices(), job.run())
                                        .formulation()
                                == null)));
        int refits = job.arguments().count(N);
        steps.add(new Step(
                "selftest",
                "Self-test",
                part(
                        job,
                        new SelfTestCommand(),
                        Map.of(N, refits, SelfTestCommand.INNER, 0, SelfTestCommand.UNPROFILED, true)),
                refits == 0 ? "no refits were asked for" : "",
                (checks, found) -> checks.selfTest("Self-test", found.as(SelfTestFindings.class))));
        steps.add(new Step(
                "advice",
                "Advice",
                hasOptions(job) ? part(job, new AdviseCommand(), Map.of()) : job,
                hasOptions(job) ? "" : Message.MODEL_FILE + " has no " + Message.section("options"),
                (_, found) -> Checks.advice("Advice", found.as(AdviceFindings.class))));
        return steps;
    }

    @Override
    public Findings run(Job job, Function<Layout, Ledger> checkpoint) {
        Findings fit = new FitCommand().run(job, checkpoint);
        FitFindings fitted = fit.as(FitFindings.class);
        var checks = new Checks(fitted, main(job, fitted), Rows.among(fit.tables(), "trajectories"));
        var all = new AssessFindings.Gathered(fit);
        all.add(checks.convergence());
        String unfit = "the fit did not converge";
        all.add(fit.usable() ? Checks.residuals(fit.tables()) : Check.skipped("Residuals", unfit));
        for (Step step : steps(job, checks.main())) {
            String obstacle = fit.usable() ? obstacle(step) : unfit;
            if (!obstacle.isEmpty()) {
                all.add(Check.skipped(step.title, obstacle));
                continue;
            }
            Command command = step.job.command();
            try {
                Findings found =
                        command.run(step.job, command instanceof SelfTestCommand ? checkpoint : _ -> Ledger.inMemory());
                Check verdict = step.verdict.apply(checks, found);
                all.add(verdict);
                // A profile that can give no limits has nothing to show.
                if (!(command instanceof ProfileCommand && verdict.verdict().equals(Check.SKIPPED))) {
                    all.add(
                            step.name,
                            step.title,
                            command.name(),
                            step.job.arguments().of(command.settings()),
                            found);
                }
            } catch (RuntimeException failure) {
                all.add(Check.of(step.title, false, reason(failure, command)));
            }
        }
        return all.findings();
    }

    /** Why a part has no result. What concerns the whole run is thrown on: its end, and the self-test's refusals of the folder. */
    private static String reason(RuntimeException failure, Command command) {
        return switch (failure) {
            case CancellationException cancelled -> throw cancelled;
            case InputException folder when command instanceof SelfTestCommand -> throw folder;
            case InputException refused -> refused.template().replace("\n", " ");
            case NoResultException none -> none.template();
            default -> "it stopped with an internal error (" + failure + ")";
        };
    }

    private static String obstacle(Step step) {
        try {
            if (step.obstacle.isEmpty()) {
                step.job.command().check(step.job);
            }
            return step.obstacle;
        } catch (InputException ruledOut) {
            return ruledOut.template().replace("\n", " ");
        }
    }

    @Override
    public View view(Outcome result) {
        return new AssessView(
                result,
                result.as(AssessFindings.class),
                part -> Commands.named(part.command()).view(part));
    }
}

package org.rorqual.internal.command;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Ensemble;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.project.PathSummary;
import org.rorqual.internal.analysis.project.Projection;
import org.rorqual.internal.analysis.project.Trial;
import org.rorqual.internal.analysis.project.TrialSummary;
import org.rorqual.internal.analysis.project.Tuner;
import org.rorqual.internal.future.Advice;
import org.rorqual.internal.future.Basis;
import org.rorqual.internal.future.Outlook;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.future.Value;
import org.rorqual.internal.job.Arguments;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.result.AdviceFindings;

/**
 * {@code --tune OPTION.KEY --to QUANTITY=VALUE}: runs one option again and again on the same stocks and random numbers, with its key
 * at other values.
 */
record Tuning(String option, String key, String quantity, double target) {
    static final Option TUNE = Option.names(
            "tune",
            "OPTION.KEY",
            "Find the value of this key of an option at which the statistic of --to meets its target.");
    static final Option TO = Option.names("to", "QUANTITY=VALUE", "That target, as in rule.ever_below_limit=0.05.");

    /** Where a search starts if the file gives its key no number. An SSB starts at 1, since less would pass for a share. */
    private static final double START = 0.5;

    /** A pilot runs this share of the simulations, if that leaves it enough. */
    private static final int PILOT_SHARE = 8;

    private static final int LEAST_PILOT = 20;

    /** What the advice finds with the key at its solution, and what is reported of any search. */
    record Solved(Preparation found, Optional<AdviceFindings.Tuned> tuned) {}

    static Optional<Tuning> of(Arguments arguments) {
        List<String> keys = arguments.names(TUNE);
        List<String> targets = arguments.names(TO);
        if (keys.isEmpty() && targets.isEmpty()) {
            return Optional.empty();
        }
        InputException.require(
                keys.size() == 1 && targets.size() == 1,
                "tuning takes one " + Message.option("tune") + " OPTION.KEY and one " + Message.option("to")
                        + " QUANTITY=VALUE");
        String name = keys.getFirst().strip().replaceFirst("^options\\.(?=.+\\.)", "");
        int dot = name.lastIndexOf('.');
        InputException.require(
                dot > 0, Message.option("tune") + " must be OPTION.KEY, as in rule.f, not '" + name + "'");
        String[] goal = targets.getFirst().strip().split("\\s*=\\s*", -1);
        InputException.require(
                goal.length == 2
                        && !goal[0].isEmpty()
                        && goal[1].matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?"),
                Message.option("to") + " must be QUANTITY=VALUE with a number, as in rule.ever_below_limit=0.05, not '"
                        + targets.getFirst() + "'");
        String option = name.substring(0, dot);
        String quantity = goal[0].startsWith(option + ".") ? goal[0].substring(option.length() + 1) : goal[0];
        return Optional.of(new Tuning(
                option,
                name.substring(dot + 1),
                // SSB.p50[2030] can only mean SSB[2030].p50.
                quantity.replaceFirst("(\\.(?:mean|p[\\d.]+))(\\[\\d+])$", "$2$1"),
                Double.parseDouble(goal[1])));
    }

    String name() {
        return option + "." + key;
    }

    private List<String> path() {
        return List.of("options", option, key);
    }

    /** Takes the advice as the file has it, which stands if the job tunes nothing, and the stocks of its simulations. */
    static Solved solve(
            Job job, Subject subject, Basis basis, Preparation untuned, @Nullable Ensemble starts, boolean inLoop) {
        return of(job.arguments())
                .map(own -> own.search(job, subject, basis, untuned, starts, inLoop))
                .orElse(new Solved(untuned, Optional.empty()));
    }

    private Solved search(
            Job job, Subject subject, Basis basis, Preparation untuned, @Nullable Ensemble starts, boolean inLoop) {
        DoubleFunction<Preparation> prepare = setting -> inLoop
                ? advice(subject, setting).trial(basis)
                : advice(subject, setting).advise(basis);
        List<String> names = untuned.outlook == null
                ? List.of()
                : untuned.outlook.options().stream().map(Outlook.Policy::name).toList();
        InputException.require(
                names.contains(option),
                Message.option("tune") + ": there is no option '" + option + "'; there are "
                        + (names.isEmpty() ? "none" : Text.some(names)));
        double start = start(subject, untuned);
        int all = job.arguments().count(Outlooks.SIMULATIONS);
        Map<Double, Value> found = new HashMap<>();
        IntFunction<DoubleUnaryOperator> statistic = simulations -> setting -> {
            Preparation preparation;
            try {
                preparation = prepare.apply(setting);
            } catch (InputException barred) {
                if (setting == start) {
                    throw barred;
                }
                return Double.NaN;
            }
            Value value =
                    statistic(job, Objects.requireNonNull(preparation.outlook), starts, simulations, setting, inLoop);
            if (simulations < all) {
                return value.value();
            }
            InputException.require(
                    setting != start || !Double.isNaN(value.value()),
                    Message.option("to") + ": " + option + "." + quantity + " has no value in this "
                            + (inLoop ? "trial" : "advice")
                            + "; a risk needs projection.limit and simulations");
            found.put(setting, value);
            return value.value();
        };
        var tuner = new Tuner(statistic.apply(all), target);
        double setting = all / PILOT_SHARE < LEAST_PILOT
                ? tuner.solve(start)
                : tuner.solve(start, statistic.apply(all / PILOT_SHARE));
        tuner.tried.values().removeIf(value -> value.isNaN());
        InputException.require(
                !Double.isNaN(setting),
                Message.option("to") + ": " + option + "." + quantity + " = " + Text.number(target)
                        + " is out of reach. With " + name()
                        + " from "
                        + Text.number(tuner.tried.firstKey()) + " to " + Text.number(tuner.tried.lastKey())
                        + ", it ranged from "
                        + Text.number(Collections.min(tuner.tried.values())) + " to "
                        + Text.number(Collections.max(tuner.tried.values())));
        return solved(prepare.apply(setting), setting, Objects.requireNonNull(found.get(setting)), tuner);
    }

    private Solved solved(Preparation found, double setting, Value reached, Tuner tuner) {
        double error = Math.abs(reached.error() / tuner.slope());
        // A target at or near 0 gives no scale, so what the setting's own precision leaves is allowed too.
        double leeway = Double.isNaN(tuner.slope()) ? 0 : 5e-4 * Math.abs(tuner.slope() * setting);
        boolean jumps = Math.abs(reached.value() - target)
                > (reached.error() > 0 ? reached.error() : 0) + Math.max(2e-3 * Math.abs(target), leeway);
        found.estimates.put(name(), new Value(setting, reached.simulated(), error));
        if (jumps) {
            found.warnings.add(option + "." + quantity + " jumps over " + Text.number(target) + " at " + name() + " = "
                    + Text.number(setting) + ", where it is " + Text.number(reached.value())
                    + ". More simulations make its steps smaller.");
        }
        return new Solved(
                found,
                Optional.of(new AdviceFindings.Tuned(
                        name(), setting, error, option + "." + quantity, target, reached.value(), tuner.tried.size())));
    }

    private double start(Subject subject, Preparation untuned) {
        double usual = key.matches("trigger|ban|free_below|ssb") ? 1 : START;
        Object given = subject.study().orElseThrow().setting(path()).orElse(usual);
        double start = given instanceof Number number
                ? number.doubleValue()
                : untuned.estimates
                        .getOrDefault(given.toString(), Value.exact(usual))
                        .value();
        return start > 0 ? start : usual;
    }

    private Advice advice(Subject subject, double setting) {
        // Settings apply in order, and this one must come last.
        Map<String, String> settings = new LinkedHashMap<>(subject.choices().settings());
        String dotted = "options.\"" + option.replace("\\", "\\\\").replace("\"", "\\\"") + "\"." + key;
        settings.remove(dotted);
        settings.put(dotted, Double.toString(setting));
        var own = subject.choices();
        try {
            return subject.file("trial")
                    .read(new ModelFile.Choices(own.scenario(), settings, own.fixes()), 1)
                    .advice();
        } catch (InputException refused) {
            throw new InputException(
                    refused.template().replace(Message.given("set", dotted), Message.given("tune", name())));
        }
    }

    private Value statistic(
            Job job, Outlook<?> outlook, @Nullable Ensemble starts, int simulations, double setting, boolean inLoop) {
        Outlook<?> alone = outlook.only(option);
        long seed = job.arguments().whole(ReplicateCommand.SEED);
        Map<String, Value> values;
        if (inLoop) {
            var trial = new Trial(List.of(new Trial.Arm(alone, starts)), seed);
            var rows = job.run()
                    .sweep(
                            "Tuning, at " + Text.number(setting),
                            IntStream.range(0, simulations).toArray(),
                            trial,
                            Ledger.inMemory());
            values = TrialSummary.of(alone, trial.projection(0, rows).options().getFirst());
        } else {
            values = PathSummary.of(
                    alone,
                    Projection.run(alone, starts, simulations, seed, job.run())
                            .options()
                            .getFirst());
        }
        Value value = values.get(quantity);
        if (value == null) {
            throw new InputException(Message.option("to") + ": the option " + option + " has no quantity '" + quantity
                    + "'" + Text.suggestion(quantity, values.keySet()));
        }
        return value;
    }
}

package org.rorqual;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.command.AdviseCommand;
import org.rorqual.internal.command.AssessCommand;
import org.rorqual.internal.command.BootstrapCommand;
import org.rorqual.internal.command.CheckCommand;
import org.rorqual.internal.command.CompareCommand;
import org.rorqual.internal.command.CrossTestCommand;
import org.rorqual.internal.command.FitCommand;
import org.rorqual.internal.command.Merge;
import org.rorqual.internal.command.ProfileCommand;
import org.rorqual.internal.command.ReplicateCommand;
import org.rorqual.internal.command.RetroCommand;
import org.rorqual.internal.command.RevisedFits;
import org.rorqual.internal.command.SampleCommand;
import org.rorqual.internal.command.SelfTestCommand;
import org.rorqual.internal.command.TrialCommand;
import org.rorqual.internal.job.Command;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.ModelSource;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.table.Csv;
import org.rorqual.internal.table.Inputs;
import org.rorqual.model.Evaluator;
import org.rorqual.model.Model;
import org.rorqual.model.Parameter;

/**
 * A model with its data, ready to be analysed. Immutable and thread-safe; the base fit is computed once and shared.
 *
 * <p>Methods throw {@link IllegalArgumentException} for bad input, with a message for the user that names file, place
 * and cause; {@link IllegalStateException} if the input is valid but gives no usable result; {@link UncheckedIOException}
 * if results cannot be written; and {@link CancellationException} when cancelled.
 */
public final class Assessment {
    private final Subject subject;

    private Assessment(Subject subject) {
        this.subject = subject;
    }

    /**
     * Starts from a model file, whose tables are found from its folder. The copy in a result folder's {@code inputs}
     * finds the copies of its tables, and so can resume that folder.
     */
    public static Builder fromFile(Path modelFile) {
        return new Builder(ModelSource.at(modelFile), null, null);
    }

    /** Starts from the text of a model file, whose tables are all given with {@link Builder#table}. */
    public static Builder fromText(String toml) {
        return new Builder(ModelSource.ofText(toml), null, null);
    }

    /** Starts from a model of your own, which gets fits, profiles, posteriors and, if it can simulate, bootstraps and self-tests. */
    public static Builder fromModel(Model model) {
        return new Builder(new ModelSource(null, model.name(), Map.of()), model, null);
    }

    /** Starts from this assessment's choices and its inputs as they were read, to lay other tables or choices over them. */
    public Builder revised() {
        var builder = new Builder(new ModelSource(null, subject.file("refit").name(), Map.of()), null, subject);
        builder.scenario = subject.choices().scenario();
        builder.settings.putAll(subject.choices().settings());
        builder.fixes.putAll(subject.choices().fixes());
        return builder;
    }

    /** Collects the choices that make an assessment. Not thread-safe. */
    public static final class Builder {
        private final ModelSource source;
        private final @Nullable Model model;
        private final @Nullable Subject earlier;
        private final Map<String, byte[]> files = new HashMap<>();
        private final Map<String, String> settings = new TreeMap<>();
        private final Map<String, Double> fixes = new TreeMap<>();
        private String scenario = "";

        private Builder(ModelSource source, @Nullable Model model, @Nullable Subject earlier) {
            this.earlier = earlier;
            this.source = source;
            this.model = model;
        }

        /** Gives a table of numbers, in place of the file of that name. */
        public Builder table(String file, List<String> heading, double[][] rows) {
            return table(
                    file,
                    heading,
                    Arrays.stream(rows)
                            .map(row -> Arrays.stream(row).boxed().toList())
                            .toList());
        }

        /** Gives a table of strings and numbers, in place of the file of that name. */
        public Builder table(String file, List<String> heading, List<? extends List<?>> rows) {
            files.put(Inputs.resolve(source.name(), file), Csv.ofArrays(heading, rows));
            return this;
        }

        /** Applies a scenario of the model file. */
        public Builder scenario(String scenarioName) {
            scenario = scenarioName;
            return this;
        }

        /**
         * Overrides a dotted key of the model file with a TOML value, or with plain text. A model of your own takes its priors
         * so, as in {@code set("priors.mu", "{ normal = [0, 1] }")}.
         */
        public Builder set(String key, String value) {
            settings.put(key, value);
            return this;
        }

        /** Holds a parameter or a derived quantity at a value. */
        public Builder fix(String quantity, double value) {
            fixes.put(quantity, value);
            return this;
        }

        /** Reads and checks everything, and reports all problems in one exception. */
        public Assessment build() {
            if (model == null) {
                var choices = new ModelFile.Choices(scenario, new TreeMap<>(settings), new TreeMap<>(fixes));
                return new Assessment(
                        earlier == null ? new Subject(source.read(files), choices) : earlier.revised(files, choices));
            }
            if (!scenario.isEmpty()
                    || !settings.keySet().stream().allMatch(key -> key.matches("priors(\\..*)?"))
                    || !files.isEmpty()) {
                throw new InputException(
                        "scenarios, settings and tables belong to model files; a model of your own takes only fixes and priors");
            }
            return new Assessment(
                    new Subject(model, new ModelFile.Choices("", new TreeMap<>(settings), new TreeMap<>(fixes))));
        }
    }

    /** What was understood from the input. Also checks every scenario. */
    public Result check(Options options) {
        return run(new CheckCommand(), options);
    }

    /** The best optimum, with standard errors. A fit that did not converge is returned, and is not {@link Result#usable}. */
    public Result fit(Options options) {
        return run(new FitCommand(), options);
    }

    /**
     * Fits many data sets at once. The table {@code refits} has a row for each, with why it failed if it did. Nothing is stored.
     *
     * @param sets each from {@link #revised}
     * @param limits whether to add the table {@code estimates}, with standard errors and limits
     */
    public Result refit(List<Builder> sets, boolean limits, Options options) {
        Job job = options.job(subject, new FitCommand());
        InputException.require(options.folder() == null, "refits are not stored, so leave out the folder");
        List<Supplier<Subject>> revisions = sets.stream()
                .<Supplier<Subject>>map(set -> () -> set.build().subject)
                .toList();
        return new Result(RevisedFits.from(subject, revisions, limits, job.arguments(), job.run()));
    }

    /** The likelihood profile of one quantity, or the surface of two. */
    public Result profile(List<String> quantities, Options options) {
        return run(new ProfileCommand(), options.with(ProfileCommand.OF, quantities));
    }

    /** The parametric bootstrap. */
    public Result bootstrap(int replicates, Options options) {
        return run(new BootstrapCommand(), options.with(ReplicateCommand.N, replicates));
    }

    /** Draws from the posterior. A run that has not converged is returned, and is not {@link Result#usable}. */
    public Result sample(Options options) {
        return run(new SampleCommand(), options);
    }

    /** Bias, and the coverage of each kind of interval, in data simulated from the fit. */
    public Result selfTest(int simulations, Options options) {
        return run(new SelfTestCommand(), options.with(ReplicateCommand.N, simulations));
    }

    /**
     * The bias and error of each formulation when each is the truth.
     *
     * @param among "base" and the names of scenarios; empty for all
     */
    public Result crossTest(int replicates, List<String> among, Options options) {
        return run(
                new CrossTestCommand(),
                options.with(ReplicateCommand.N, replicates).with(CrossTestCommand.AMONG, among));
    }

    /** Refits with the last years of data peeled away, one more each time. */
    public Result retrospective(int peels, Options options) {
        return run(new RetroCommand(), options.with(RetroCommand.PEELS, peels));
    }

    /** Fits the base case and every scenario of the model file, or the files, grid and series that the options name. */
    public Result compare(Options options) {
        return run(new CompareCommand(), options);
    }

    /** Reference points, catch limits, and a projection under each option of the model file. */
    public Result advise(Options options) {
        return run(new AdviseCommand(), options);
    }

    /** Each option of the model file, and each of {@link Options#withRule}, in a closed loop. */
    public Result trial(Options options) {
        return run(new TrialCommand(), options);
    }

    /**
     * The fit, its residuals and profiles, the retrospective, each survey left out, a self-test and any advice, with a verdict on each.
     * It takes {@link Options#withProfiles}, in place of the main results.
     *
     * @param refits of the self-test; 0 for none
     * @param peels of the retrospective; 0 for none
     */
    public Result assess(int refits, int peels, Options options) {
        return run(new AssessCommand(), options.with(AssessCommand.N, refits).with(RetroCommand.PEELS, peels));
    }

    /** Joins the result folders of all shards of one run of replicates. Only how to run is taken from the options. */
    public static Result merge(List<Path> shards, Options options) {
        return new Result(Merge.merge(shards, options.folder(), options.overwrites(), options.run()));
    }

    private Result run(Command command, Options options) {
        return new Result(options.job(subject, command).execute(options.folder()));
    }

    /**
     * The parameters, in the order of an evaluator's vectors, with fixed ones between equal bounds. The random effects of a
     * marginal likelihood are not among them.
     */
    public List<Parameter> parameters() {
        return subject.formulation().parameters();
    }

    /** The estimates on the working scale. Fits the model, if that has not been done. */
    public double[] optimum() {
        return subject.optimum();
    }

    /**
     * A new evaluator, for one thread. Its weights, such as overdispersion, are the fit's, so its minimum within the
     * bounds is {@link #optimum}; it does not impose fixes on derived quantities. Fits the model, if that has not been done.
     */
    public Evaluator evaluator() {
        return subject.evaluator();
    }
}

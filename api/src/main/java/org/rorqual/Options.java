package org.rorqual;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.command.AdviseCommand;
import org.rorqual.internal.command.CompareCommand;
import org.rorqual.internal.command.Level;
import org.rorqual.internal.command.Outlooks;
import org.rorqual.internal.command.ProfileCommand;
import org.rorqual.internal.command.ReplicateCommand;
import org.rorqual.internal.command.SampleCommand;
import org.rorqual.internal.command.SelfTestCommand;
import org.rorqual.internal.command.StoredPosterior;
import org.rorqual.internal.command.TrialCommand;
import org.rorqual.internal.job.Arguments;
import org.rorqual.internal.job.Command;
import org.rorqual.internal.job.Grid;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.job.Shard;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.result.Json;
import org.rorqual.model.CatchRule;

/** How to run an analysis. Immutable: each {@code with} method returns a changed copy. An analysis ignores what it has no use for. */
public final class Options {
    /** Hears of progress. It is called from the analysis's threads, by one at a time. */
    @FunctionalInterface
    public interface Progress {
        void update(String stage, int done, int total);
    }

    private int threads = Runtime.getRuntime().availableProcessors();
    private Arguments arguments = Arguments.NONE;
    private Shard shard = Shard.WHOLE;
    private @Nullable Path folder;
    private Progress progress = (_, _, _) -> {};
    private BooleanSupplier cancelled = () -> false;

    private Options() {}

    /** All cores, seed 1, 21 profile points, the 95% level, 100 nested replicates, and no files. */
    public static Options defaults() {
        return new Options();
    }

    private Options with(Consumer<Options> change) {
        var copy = new Options();
        copy.threads = threads;
        copy.arguments = arguments;
        copy.shard = shard;
        copy.folder = folder;
        copy.progress = progress;
        copy.cancelled = cancelled;
        change.accept(copy);
        return copy;
    }

    Options with(Option option, Object value) {
        return with(copy -> copy.arguments = arguments.with(option, value));
    }

    /** The number of threads, which changes no result. */
    public Options withThreads(int count) {
        RunControl.checkThreads(count);
        return with(copy -> copy.threads = count);
    }

    public Options withSeed(long value) {
        return with(ReplicateCommand.SEED, value);
    }

    /** The points of a profile, or along each side of a surface. */
    public Options withPoints(int count) {
        return with(ProfileCommand.POINTS, count);
    }

    /** The confidence level of profile and bootstrap intervals. */
    public Options withLevel(double proportion) {
        return with(Level.OPTION, proportion);
    }

    /** The replicates of the bootstrap inside each simulation of a self-test; 0 for none. */
    public Options withInnerReplicates(int count) {
        return with(SelfTestCommand.INNER, count);
    }

    /** Whether each replicate searches for its best optimum, and does not just follow the base fit's. */
    public Options withSearch(boolean inEachReplicate) {
        return with(ReplicateCommand.SEARCH, inEachReplicate);
    }

    /** The chains of a posterior; 4 by default. */
    public Options withChains(int count) {
        return with(SampleCommand.CHAINS, count);
    }

    /** The draws of each chain; 1,000 by default. */
    public Options withDraws(int count) {
        return with(SampleCommand.DRAWS, count);
    }

    /** The transitions of each chain that only adapt the sampler; 500 by default. */
    public Options withWarmup(int count) {
        return with(SampleCommand.WARMUP, count);
    }

    /** The acceptance rate that the sampler's step size aims at. A higher one gives fewer divergences, more slowly. */
    public Options withAcceptance(double proportion) {
        return with(SampleCommand.ACCEPT, proportion);
    }

    /** The most doublings of a sampler's trajectory. */
    public Options withTreeDepth(int most) {
        return with(SampleCommand.DEPTH, most);
    }

    /** Whether a comparison ranks the scenarios by AIC, and a cross-test ranks those with a penalised likelihood too. */
    public Options withRanking(boolean byAic) {
        return with(CompareCommand.RANK, byAic);
    }

    /**
     * Makes a comparison or a trial take every combination of some values, the last key changing fastest.
     *
     * @param axes each {@code "KEY=A,B,..."} or {@code "KEY=FROM:TO:COUNT"}, with a key of the model file or a quantity to fix
     */
    public Options withGrid(List<String> axes) {
        return with(Grid.VARY, axes);
    }

    /** Further model files for a comparison. Each takes the assessment's scenario, settings and fixes. */
    public Options withOtherModels(List<Path> modelFiles) {
        return with(
                CompareCommand.FILES, modelFiles.stream().map(Path::toString).toList());
    }

    /** The quantities that get 95% profile limits in every row of a comparison. */
    public Options withProfiles(List<String> quantities) {
        return with(CompareCommand.PROFILE, quantities);
    }

    /** Whether a comparison drops each index or survey series in turn. */
    public Options withLeaveOneOut(boolean eachSeries) {
        return with(CompareCommand.LEAVE_ONE_OUT, eachSeries);
    }

    /** The simulations of advice or of a trial, in place of the model file's; 0 gives the deterministic run alone. */
    public Options withSimulations(int count) {
        return with(Outlooks.SIMULATIONS, count);
    }

    /** Starts each simulation of advice or a trial from a draw in the folder of a {@code sample} of the same model and data. */
    public Options withPosterior(Path draws) {
        return with(StoredPosterior.FROM, List.of(draws.toString()));
    }

    /** Whether advice or a trial also gives each simulated path, as the table "paths". */
    public Options withPaths(boolean everyPath) {
        return with(AdviseCommand.PATHS, everyPath);
    }

    /** Adds a rule of your own to the options of a trial. */
    public Options withRule(String name, CatchRule rule) {
        Map<String, Object> rules =
                new TreeMap<>(Json.asObject(arguments.given().get(TrialCommand.RULES.key())));
        rules.put(name, rule);
        return with(TrialCommand.RULES, rules);
    }

    /** Makes advice or a trial find the value of an option's key, such as "rule.f", at which a quantity meets a target. */
    public Options withTuning(String key, String quantity, double target) {
        return with(TrialCommand.TUNE, List.of(key)).with(TrialCommand.TO, List.of(quantity + "=" + target));
    }

    /** Computes only shard {@code index}, counting from 1, of {@code count}. */
    public Options withShard(int index, int count) {
        return with(copy -> copy.shard = new Shard(index, count));
    }

    /** Writes a checkpoint, result.json, the tables and report.html to a folder, and resumes from what the same run left there. */
    public Options withFolder(Path path) {
        return with(copy -> copy.folder = path);
    }

    /** Replaces the run that the folder holds, whatever it was. Files that no run wrote are kept. */
    public Options withOverwrite(boolean overwrite) {
        return with(Job.OVERWRITE, overwrite);
    }

    boolean overwrites() {
        return arguments.flag(Job.OVERWRITE);
    }

    public Options withProgress(Progress listener) {
        return with(copy -> copy.progress = listener);
    }

    /** Polled from any of the analysis's threads between units of work; true cancels it. So does an interrupt. */
    public Options withCancellation(BooleanSupplier isCancelled) {
        return with(copy -> copy.cancelled = isCancelled);
    }

    Job job(Subject subject, Command command) {
        return new Job(subject, command, arguments, shard, run());
    }

    RunControl run() {
        return new RunControl(threads, progress::update, cancelled);
    }

    @Nullable
    Path folder() {
        return folder;
    }
}

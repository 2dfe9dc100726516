package org.rorqual.internal.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.sample.Sampler;
import org.rorqual.internal.analysis.sample.Unknowns;
import org.rorqual.internal.job.Arguments;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.store.KeptDraws;
import org.rorqual.internal.store.Manifest;
import org.rorqual.internal.table.Copies;

/**
 * {@code --from DIR}: simulations start from the draws that {@code sample} left there. A run records the sampler's settings and not
 * the folder, so a merge needs no folder: it draws the same posterior again.
 */
public final class StoredPosterior {
    public static final Option FROM = new Option(
            "from",
            "DIR",
            Option.Kind.PATH,
            List.of(),
            false,
            "Start each simulation from a draw of the posterior that 'sample' stored there.");
    static final Option SAMPLED = new Option("posterior", "", Option.Kind.OBJECT, Map.of(), false, "");

    private static final List<Option> SAMPLER = List.of(
            SampleCommand.CHAINS,
            SampleCommand.DRAWS,
            SampleCommand.WARMUP,
            ReplicateCommand.SEED,
            SampleCommand.ACCEPT,
            SampleCommand.DEPTH);

    private StoredPosterior() {}

    private static Optional<Path> folder(Arguments given) {
        List<String> names = given.names(FROM);
        InputException.require(names.size() <= 1, Message.option(FROM.key()) + " takes one folder");
        return names.stream().findFirst().map(Path::of);
    }

    /** The subject with {@code projection.start = "posterior"}, if it is to start from a folder. */
    static Subject starting(Subject subject, Arguments given, String command) {
        String start = Uncertainty.POSTERIOR.key();
        if (folder(given).isEmpty() || subject.advice(command).horizon().start().equals(start)) {
            return subject;
        }
        Map<String, String> settings = new TreeMap<>(subject.choices().settings());
        settings.put("projection.start", start);
        return new Subject(
                subject.file(command),
                subject.choices().with(settings, subject.choices().fixes()));
    }

    /** The arguments, with the settings of the folder's sampler. */
    static Arguments recorded(Arguments given) {
        return folder(given)
                .map(folder -> {
                    Manifest stored = Manifest.read(folder);
                    InputException.require(
                            stored.command().equals(new SampleCommand().name()),
                            folder + ": this folder holds no posterior; it was made by '" + stored.command()
                                    + "', not 'sample'");
                    return given.with(
                            SAMPLED,
                            Arguments.read(stored.settings(), SAMPLER)
                                    .with(SampleCommand.DRAWS, stored.replicates())
                                    .of(SAMPLER));
                })
                .orElse(given);
    }

    private static Optional<Sampler.Request> request(Arguments given) {
        return Optional.of(given.object(SAMPLED))
                .filter(settings -> !settings.isEmpty())
                .map(settings -> SampleCommand.request(Arguments.read(settings, SAMPLER)));
    }

    /** Refuses too few draws, and tables that have changed. The model file may change, if the posterior does not. */
    static void check(Job job, int simulations) {
        folder(job.arguments()).ifPresent(folder -> {
            InputException.require(simulations > 0, Message.option(FROM.key()) + " has no effect without simulations");
            Sampler.Request request = request(job.arguments()).orElseThrow();
            long draws = (long) request.chains() * request.draws();
            InputException.require(
                    simulations <= draws,
                    folder + ": this posterior has " + draws + " draws, too few for " + simulations
                            + " simulations; lower " + Message.option("n") + ", or extend it by raising "
                            + Message.option("draws"));
            Manifest stored = Manifest.read(folder);
            Copies own = job.subject().inputs(List.of(), job.run());
            own.kept().forEach((name, bytes) -> {
                Object hash = stored.inputs().get(name);
                if (hash != null
                        && !stored.modelFile().equals(Optional.of(name))
                        && !hash.equals(Manifest.hash(bytes))
                        && !hash.equals(Manifest.hash(own.asRead().getOrDefault(name, bytes)))) {
                    throw KeptDraws.foreign(folder, name + " has changed");
                }
            });
        });
    }

    /** Adds the folder's record to what a job reads, so that the job does not write over it. */
    static Copies guarded(Copies inputs, Arguments given) {
        return inputs.plus(
                "",
                new Copies(
                        new TreeMap<>(),
                        new TreeMap<>(),
                        folder(given).map(Manifest::fileIn).stream().toList()));
    }

    /** Empty unless the job starts from a stored posterior. */
    static Optional<Uncertainty.Members> members(Job job, Fit fitted, int size) {
        return request(job.arguments()).map(request -> {
            var unknowns = new Unknowns(fitted.formulation());
            Ledger draws = folder(job.arguments())
                    .<Ledger>map(folder -> new KeptDraws(folder, Sampler.layout(unknowns)))
                    .orElseGet(Ledger::inMemory);
            return Uncertainty.posterior(unknowns, fitted, size, request, job.run(), draws);
        });
    }
}

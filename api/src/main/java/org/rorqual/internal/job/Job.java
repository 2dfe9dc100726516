package org.rorqual.internal.job;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.infer.Bootstrap;
import org.rorqual.internal.infer.Fitted;
import org.rorqual.internal.infer.Ledger;
import org.rorqual.internal.infer.Profiler;
import org.rorqual.internal.infer.Replicates;
import org.rorqual.internal.infer.Row;
import org.rorqual.internal.infer.Run;
import org.rorqual.internal.infer.SelfTest;
import org.rorqual.internal.infer.Study;
import org.rorqual.internal.infer.Variants;
import org.rorqual.internal.infer.Variants.Variant;
import org.rorqual.internal.job.Request.Command;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.result.BootstrapFindings;
import org.rorqual.internal.result.CheckFindings;
import org.rorqual.internal.result.CompareFindings;
import org.rorqual.internal.result.Findings;
import org.rorqual.internal.result.FitFindings;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.ProfileFindings;
import org.rorqual.internal.result.RetroFindings;
import org.rorqual.internal.result.SelfTestFindings;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.store.Manifest;
import org.rorqual.internal.store.ResultFolder;
import org.rorqual.internal.table.Problems;

/** One command on one subject. */
public record Job(Subject subject, Request request, Run run) {
    /** Bound by a cluster adapter around a command line, whose replicates it then supplies. */
    public static final ScopedValue<Elsewhere> CLUSTER = ScopedValue.newInstance();

    private static final String BASE = "base";

    /** Supplies replicates that were computed elsewhere. */
    @FunctionalInterface
    public interface Elsewhere {
        /** Passes rows for the wanted keys to the sink, in rising order. */
        void supply(Job job, int[] keys, Consumer<Row> sink);
    }

    /** A finished job: the whole JSON object, and the findings behind it. */
    public record Done(Map<String, Object> tree, Findings findings) {}

    /** Runs the job, with a checkpoint and results in {@code folder} unless that is null. */
    public Done execute(@Nullable Path folder, @Nullable Elsewhere elsewhere) {
        checkRequest();
        Dispatch.expect(minimisations(), subject.study().model().parameters().size());
        // Scenarios may read files of their own, which the manifest must list.
        List<Variant> scenarios = request.command() == Command.COMPARE ? scenarios() : List.of();
        Map<String, byte[]> inputs = scenarios.isEmpty()
                ? subject.inputs()
                : subject.file("compare").inputs().files();
        Map<String, Object> settings = subject.settings();
        settings.putAll(request.settings());
        Map<String, Object> hashes = new LinkedHashMap<>();
        inputs.forEach((name, bytes) -> hashes.put(name, Manifest.hash(bytes)));
        var manifest = new Manifest(
                Version.CURRENT,
                request.command().label(),
                settings,
                hashes,
                request.command().hasReplicates() ? request.count() : 0,
                request.shard(),
                request.shards());
        try (ResultFolder store = folder == null ? null : ResultFolder.open(folder, manifest, inputs)) {
            Findings found = !scenarios.isEmpty()
                    ? compare(scenarios)
                    : analyse(layout -> store == null ? Ledger.inMemory() : store.ledger(layout), elsewhere);
            List<String> warnings = new ArrayList<>();
            Map<String, Object> heading = Json.object(
                    "command",
                    manifest.command(),
                    "model",
                    subject.study().model().name(),
                    "title",
                    subject.title(),
                    "version",
                    Version.CURRENT,
                    "settings",
                    settings,
                    "inputs",
                    hashes);
            if (request.shards() > 1) {
                heading.put("shard", request.shard() + "/" + request.shards());
                warnings.add("This is shard " + request.shard() + " of " + request.shards()
                        + ". Its summary covers its own replicates; merge the shards for the whole.");
            }
            if (store != null) {
                warnings.addAll(store.warnings());
            }
            Findings findings = found.withWarnings(warnings);
            Map<String, Object> tree = findings.tree(heading);
            if (store != null) {
                store.finish(findings.tables(), Json.write(tree));
            }
            return new Done(tree, findings);
        }
    }

    /** Roughly how much work the job is. */
    private long minimisations() {
        long perFit = 3L * Study.DEFAULT_STARTS;
        return switch (request.command()) {
            case CHECK -> 0;
            case FIT -> perFit;
            case PROFILE ->
                4 * perFit + (request.of().size() == 1 ? request.points() : (long) request.points() * request.points());
            case BOOTSTRAP, SELFTEST ->
                perFit + (long) request.count() / request.shards() * request.refitsPerReplicate();
            case RETRO -> perFit * (1 + request.count());
            case COMPARE -> perFit * (1 + subject.scenarios().size());
        };
    }

    /** Refuses what cannot work, before any folder is touched. */
    private void checkRequest() {
        Study study = subject.study();
        request.of().forEach(study::profiled);
        if (request.command().hasReplicates() && study.model().observations() == 0) {
            throw new InputException("the model '" + study.model().name()
                    + "' cannot simulate data, so it has no bootstrap or self-test");
        }
        if (request.command().hasReplicates()) {
            long megabytes = (Bootstrap.rowBytes(study) * (request.count() / request.shards())) >> 20;
            if (megabytes > 0.8 * (Runtime.getRuntime().maxMemory() >> 20)) {
                throw new InputException(request.count() + " replicates need about " + megabytes
                        + " MB, more than this JVM's heap; ask for fewer, or raise it with RORQUAL_JAVA_OPTS=-Xmx"
                        + (2 * megabytes) + "m");
            }
        }
        if (request.command() == Command.CHECK) {
            checkScenarios();
        }
        int years = study.model().facts().dataYears().size();
        if (request.command() == Command.RETRO && request.count() >= years) {
            throw new InputException(subject.file("retro").name() + ": " + request.count()
                    + " peels are too many; the data can be cut at " + (years - 1) + " earlier years");
        }
    }

    private Findings analyse(Function<List<String>, Ledger> ledgers, @Nullable Elsewhere elsewhere) {
        if (request.command() == Command.CHECK) {
            return CheckFindings.of(subject.loaded(), subject.scenarios());
        }

        Fitted fitted = subject.fitted(run);
        if (request.command() == Command.FIT) {
            return FitFindings.of(fitted);
        }
        fitted.requireConverged();
        if (request.command() == Command.RETRO) {
            return retro(fitted);
        }
        if (request.command() == Command.PROFILE) {
            var asked = new Profiler.Request(request.of(), request.points(), request.level());
            return ProfileFindings.of(
                    Profiler.profile(fitted, asked, run, ledgers.apply(Profiler.layout(fitted.study()))), asked);
        }
        Replicates sweep = sweep();
        Ledger ledger = ledgers.apply(sweep.layout());
        int[] keys = request.keys();
        if (elsewhere != null) {
            elsewhere.supply(
                    this,
                    Arrays.stream(keys).filter(key -> ledger.find(key) == null).toArray(),
                    ledger::record);
        }
        List<String> stale = sweep.recheck(keys, ledger);
        List<Row> rows =
                run.sweep(request.command() == Command.BOOTSTRAP ? "Bootstrap" : "Self-test", keys, sweep, ledger);
        Findings found = sweep instanceof SelfTest test
                ? SelfTestFindings.of(fitted, test, rows)
                : BootstrapFindings.of(fitted, rows, request.level());
        return found.withWarnings(stale);
    }

    /** The replicates of this job, for whoever computes some of them. */
    public Replicates sweep() {
        Fitted fitted = subject.fitted(run);
        return request.command() == Command.SELFTEST
                ? new SelfTest(fitted, request.seed(), request.inner(), request.search())
                : new Bootstrap(fitted, request.seed(), request.search());
    }

    private Variant variant(String name, Choices choices) {
        ModelFile file = subject.file(request.command().label());
        try {
            return new Variant(name, file.study(choices, run.inner()), "");
        } catch (InputException | NoResultException failure) {
            return new Variant(name, null, String.valueOf(failure.getMessage()));
        }
    }

    private void checkScenarios() {
        var problems = new Problems();
        for (String name : subject.scenarios().keySet()) {
            variant(name, subject.choices().withScenario(name))
                    .failure()
                    .lines()
                    .forEach(line -> problems.add(line + " (in the scenario '" + name + "')"));
        }
        problems.throwIfAny();
    }

    /** The base case and the scenarios to compare. With a scenario chosen, that one alone is set beside the base case. */
    private List<Variant> scenarios() {
        Choices choices = subject.choices();
        Set<String> all = subject.scenarios().keySet();
        String base = Stream.iterate(BASE, name -> name + "'")
                .filter(name -> !all.contains(name))
                .findFirst()
                .orElseThrow();
        return Stream.concat(
                        Stream.of(variant(base, choices.withScenario(""))),
                        all.stream()
                                .filter(name -> choices.scenario().isEmpty() || name.equals(choices.scenario()))
                                .map(name -> variant(name, choices.withScenario(name))))
                .toList();
    }

    private Findings compare(List<Variant> scenarios) {
        return CompareFindings.of(
                Variants.fit("Fitting scenarios", scenarios, null, run),
                subject.scenarios(),
                subject.file("compare").report(subject.choices()));
    }

    private Findings retro(Fitted base) {
        List<Variant> peels = base.study().model().facts().dataYears().reversed().stream()
                .skip(1)
                .limit(request.count())
                .map(year -> variant(year.toString(), subject.choices().with("last_year", year.toString())))
                .toList();
        return RetroFindings.of(base, Variants.fit("Fitting peels", peels, base, run));
    }
}

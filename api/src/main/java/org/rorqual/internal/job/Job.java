package org.rorqual.internal.job;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Heap;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.report.Report;
import org.rorqual.internal.result.Findings;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Meanings;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.result.Preamble;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.store.Manifest;
import org.rorqual.internal.store.ResultFolder;
import org.rorqual.internal.store.Shelf;
import org.rorqual.internal.store.StoredResult;
import org.rorqual.internal.table.Copies;

/** One command on one subject, from its checks to its folder. */
public record Job(Subject subject, Command command, Arguments arguments, Shard shard, RunControl run) {
    /** Whether the job replaces any run that its folder holds. */
    public static final Option OVERWRITE = Option.flag("overwrite", "Replace the run that the folder holds.");

    private static final String EARLIER =
            "This run keeps the defaults of the earlier release that stored its folder or its model. For this release's, open the model's own files, and use a new folder.";

    public Job {
        subject = command.revised(subject, arguments);
        arguments = Grid.withScenariosListed(subject, command.completed(subject, arguments));
    }

    /** Runs the job, with a checkpoint, the results and their report in {@code folder} unless that is null. */
    public Outcome execute(@Nullable Path folder) {
        return execute(folder, UnaryOperator.identity());
    }

    /** The same, with a last step before the outcome is stored, such as giving it the voice of a front end. */
    public Outcome execute(@Nullable Path folder, UnaryOperator<Outcome> finish) {
        Optional<Manifest> begun = Optional.ofNullable(folder)
                .filter(place -> !arguments.flag(OVERWRITE) && Manifest.isIn(place))
                .map(Manifest::read);
        Map<String, String> defaults = begun.map(Manifest::earlierDefaults).orElse(Map.of());
        if (!defaults.isEmpty() && !defaults.equals(subject.earlierDefaults())) {
            return new Job(subject.under(defaults), command, arguments, shard, run).execute(folder, finish);
        }
        check();
        long minimisations = command.minimisations(this);
        if (minimisations > 0) {
            checkHeap(Runtime.getRuntime().maxMemory());
        }
        StockModel model = subject.formulation().model();
        Dispatch.expect(
                minimisations * (model.isMarginal() ? Command.MARGINAL_COST : 1),
                model.isChain()
                        ? model.fixedEffects().length
                        : model.parameters().size());
        Copies copies = command.inputs(this);
        // A folder that already holds whole workbooks or absolute names goes on with those.
        boolean asRead = begun.filter(earlier ->
                        earlier.difference(manifest(copies.asRead(), false)).isEmpty())
                .isPresent();
        Map<String, byte[]> inputs = asRead ? copies.asRead() : copies.kept();
        Manifest manifest = manifest(inputs, !asRead);
        if (folder == null) {
            return finish.apply(
                    outcome(manifest, command.run(this, layout -> Ledger.inMemory(Shelf.keeper(layout))), List.of()));
        }
        String extent =
                command.extent().map(option -> Message.option(option.key())).orElse("replicates");
        try (ResultFolder store = ResultFolder.open(
                folder, new ResultFolder.Run(manifest, extent, inputs, copies.paths(), arguments.flag(OVERWRITE)))) {
            Outcome found = outcome(manifest, command.run(this, store::ledger), store.warnings());
            Outcome outcome = finish.apply(store.isSealed() ? StoredResult.restoreBase(found, folder) : found);
            store.finish(outcome.tables(), out -> Json.write(outcome.tree(), outcome.voice(), out));
            return Report.write(outcome, command.view(outcome), folder)
                    .map(outcome::withWarning)
                    .orElse(outcome);
        }
    }

    /** Refuses what cannot work, and any setting that would have no effect. */
    public void check() {
        if (command.needsFit()) {
            subject.formulation().model().requireFit();
        }
        checkShard();
        command.check(this);
        if (!subject.isStored()) {
            new Cases(this).requireEffect();
        }
    }

    /** The base fit, which the other analyses need to have converged. */
    public Fit convergedFit() {
        Fit fitted = subject.fitted(run);
        fitted.requireConverged();
        return fitted;
    }

    /** Counts the Hessians alone, so it refuses nothing that could run. */
    void checkHeap(long heapBytes) {
        Formulation formulation = subject.formulation();
        int workers = Math.min(run.threads(), formulation.starts());
        long megabytes = ((1 + workers) * formulation.hessianBytes(command.holdsDerived(this))) >> 20;
        InputException.require(
                megabytes <= heapBytes >> 20,
                subject.title() + ": with " + formulation.model().parameters().size() + " parameters, '"
                        + command.name() + "' needs at least " + megabytes + " MB, and this JVM's heap is "
                        + (heapBytes >> 20) + " MB; use fewer threads, or " + Heap.advice(2 * megabytes));
    }

    private void checkShard() {
        InputException.require(
                shard.index() >= 1 && shard.index() <= shard.count(),
                "a shard is I/N with I from 1 to N, not " + shard);
        InputException.require(
                shard.count() == 1 || shard.count() <= command.replicates(arguments),
                "only a run of replicates, such as a bootstrap, can be sharded, into at most as many shards as replicates");
    }

    private Manifest manifest(Map<String, byte[]> inputs, boolean relocated) {
        Map<String, Object> settings = subject.settings();
        settings.putAll(arguments.of(command.settings()));
        if (relocated) {
            Map<String, String> set = Json.asTexts(settings.get("set"));
            set.replaceAll((_, value) -> subject.relocated(value));
            settings.replace("set", set);
            settings.replace(
                    Grid.VARY.key(),
                    arguments.names(Grid.VARY).stream().map(subject::relocated).toList());
        }
        Map<String, Object> hashes = new LinkedHashMap<>();
        inputs.forEach((name, bytes) -> hashes.put(name, Manifest.hash(bytes)));
        return new Manifest(
                Version.CURRENT,
                command.name(),
                settings,
                hashes,
                command.replicates(arguments),
                shard.index(),
                shard.count(),
                subject.earlierDefaults(),
                List.of());
    }

    private Outcome outcome(Manifest manifest, Findings found, List<String> folderWarnings) {
        StockModel model = subject.formulation().model();
        var heading = new Preamble(
                command.name(),
                model.name(),
                subject.title(),
                manifest.version(),
                manifest.settings(),
                manifest.inputs(),
                Preamble.Scope.of(model),
                subject.study().map(study -> study.weightDivisors()).filter(divisors -> !divisors.isEmpty()),
                Meanings.of(model, subject.study()),
                Optional.of(subject.asFitted().steadying()).filter(why -> !why.isEmpty()),
                Stream.of(
                                subject.earlierDefaults().isEmpty() ? List.<String>of() : List.of(EARLIER),
                                subject.study()
                                        .map(study -> study.doubts(Doubt.End.ASSUMED))
                                        .orElse(List.of()),
                                new Cases(this).clashes())
                        .flatMap(List::stream)
                        .toList(),
                Optional.of(shard.toString()).filter(_ -> shard.count() > 1));
        List<String> warnings = new ArrayList<>();
        if (shard.count() > 1) {

            warnings.add("This is shard " + shard.index() + " of " + shard.count()
                    + ". Its summary covers its own replicates; merge the shards for the whole.");
        }
        warnings.addAll(folderWarnings);
        Findings findings = subject.study()
                .map(study -> found.withCatches(study.asRead()))
                .orElse(found)
                .withWarnings(warnings);
        return new Outcome(findings.tree(heading), findings);
    }
}

package org.rorqual.internal.ffi;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.command.Commands;
import org.rorqual.internal.command.Level;
import org.rorqual.internal.command.Merge;
import org.rorqual.internal.command.RevisedFits;
import org.rorqual.internal.job.Arguments;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.job.Rival;
import org.rorqual.internal.job.Shard;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.PlainText;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.store.Manifest;

/** One command with its options. Paths are resolved at once, since the host may change its folder while the command runs. */
final class Request {
    static final String MERGE = "merge";

    private static final Option THREADS =
            Option.count("threads", "N", Runtime.getRuntime().availableProcessors(), "Threads to use.");
    private static final Option TABLES = Option.flag("tables", "Put each table in the JSON object too.");
    private static final Option TEXT =
            Option.flag("text", "Put the summary and the series' labels in the JSON object too.");
    private static final Option FIGURES = Option.flag(Descriptions.FIGURES, "Put the figures' descriptions there too.");
    private static final Option SVG = Option.flag("svg", "Give each figure as SVG too.");
    private static final Option FOLDERS = Option.names("folders", "DIR", "The shards to merge.");

    private static final Option NEARBY = Option.flag("nearby", "Give the fit that `refit` found.");
    private static final Option LIMITS = Option.flag("limits", "Give each refit's standard errors and limits too.");
    private static final String SETS = "sets";

    // A command ignores the options of the others, so that a caller can pass one set to all.
    private static final List<Option> OPTIONS = Stream.concat(
                    Commands.ALL.stream().flatMap(each -> each.options().stream()),
                    Stream.of(THREADS, Job.OVERWRITE, TABLES, TEXT, FIGURES, SVG, FOLDERS, NEARBY, LIMITS))
            .distinct()
            .toList();

    private final String command;
    private final Arguments arguments;
    private final Shard shard;
    private final @Nullable Path out;
    private final List<Path> folders;
    private final Map<String, Object> kept;
    private final @Nullable KeptReplicates replicates;

    private final @Nullable Subject subject;
    private final @Nullable List<Supplier<Subject>> revisions;
    private final Wording wording;
    private final List<String> ignored;

    /** Takes no handle if the command needs no model. */
    Request(@Nullable Handle handle, String command, String text) {
        subject = handle == null ? null : handle.subject;
        this.command = command;
        var settings = new Settings(
                text,
                Stream.of(
                                OPTIONS.stream().map(Option::key).toList(),
                                List.of("out", "shard", "default_seed", Descriptions.RESULT, Rival.OPTION.key()),
                                command.equals(KeptReplicates.COMMAND) ? KeptReplicates.OPTIONS : List.<String>of(),
                                command.equals(RevisedFits.NAME) ? List.of(SETS) : List.<String>of())
                        .flatMap(List::stream)
                        .toList());
        ignored = ignored(command, settings);
        Map<String, Handle> rivals = rivals(settings, handle);
        Map<String, Origin> origins = new HashMap<>();
        Stream.concat(Stream.ofNullable(handle), rivals.values().stream())
                .forEach(each -> each.source.origins().forEach(origins::putIfAbsent));
        wording = new Wording(settings.host(), origins);
        out = settings.json.containsKey("out") ? HostPaths.of(settings.text("out")) : null;
        shard = settings.json.containsKey("shard")
                ? wording.of(() -> Shard.parse(settings.text("shard")))
                : Shard.WHOLE;
        Object seed = settings.json.get("default_seed");
        if (seed != null) {
            settings.json.putIfAbsent(
                    "seed",
                    out != null
                                    && Manifest.isIn(out)
                                    && !settings.json
                                            .getOrDefault(Job.OVERWRITE.key(), false)
                                            .equals(true)
                            ? Manifest.read(out).settings().getOrDefault("seed", seed)
                            : seed);
        }
        Assignments.spell(settings.json);
        for (Option option : OPTIONS) {
            if (option.kind() == Option.Kind.PATHS || option.kind() == Option.Kind.PATH) {
                settings.json.put(
                        option.key(),
                        Arguments.read(settings.json, List.of(option)).names(option).stream()
                                .map(name -> HostPaths.of(name).toString())
                                .toList());
            }
        }
        arguments = Arguments.read(settings.json, OPTIONS)
                .with(
                        Rival.OPTION,
                        rivals.entrySet().stream()
                                .map(each -> new Rival(each.getKey(), each.getValue().subject))
                                .toList());
        folders = arguments.names(FOLDERS).stream().map(HostPaths::of).toList();
        kept = settings.object(Descriptions.RESULT);
        replicates = command.equals(KeptReplicates.COMMAND) ? KeptReplicates.of(settings) : null;
        revisions = handle != null && settings.json.containsKey(SETS) ? revisions(handle, settings) : null;
        InputException.require(
                out == null || !(command.equals(RevisedFits.NAME) || arguments.flag(NEARBY)),
                "refits are not stored, so leave out the option 'out'");
        RunControl.checkThreads(arguments.count(THREADS));
    }

    /** Each is read on the thread that fits it. */
    private static List<Supplier<Subject>> revisions(Handle handle, Settings settings) {
        List<Object> sets = Json.asList(settings.json.get(SETS));
        InputException.require(
                sets.stream().allMatch(Map.class::isInstance), "each of the sets must be an object of choices");
        return sets.stream()
                .<Supplier<Subject>>map(set -> () -> {
                    Map<String, Object> choices = Json.asObject(set);
                    choices.put("host", settings.text("host"));
                    return handle.revised(new Settings(choices, Source.CHOICES)).subject;
                })
                .toList();
    }

    static boolean needsModel(String command) {
        return !List.of(MERGE, Descriptions.FIGURES, KeptReplicates.COMMAND).contains(command);
    }

    /** The open models of a comparison, by name. */
    private static Map<String, Handle> rivals(Settings settings, @Nullable Handle handle) {
        Map<String, Handle> rivals = new LinkedHashMap<>();
        settings.object(Rival.OPTION.key())
                .forEach((name, number) -> rivals.put(name, Bridge.handle((long) Json.asNumber(number))));
        InputException.require(
                rivals.isEmpty() || Objects.equals(rivals.values().iterator().next(), handle),
                "the option 'models' must start with the model of the call");
        return rivals;
    }

    /** A program in C may pass one set of options to every command, but a person who writes one expects it to act. */
    private static List<String> ignored(String command, Settings settings) {
        if (settings.host() == Host.C || !needsModel(command)) {
            return List.of();
        }
        List<String> own = (command.equals(RevisedFits.NAME) ? RevisedFits.FIT : Commands.named(command))
                .options().stream().map(Option::key).toList();
        return settings.json.keySet().stream()
                .filter(key -> !own.contains(key))
                .flatMap(key -> {
                    List<String> takers = Commands.ALL.stream()
                            .filter(each -> each.options().stream()
                                    .anyMatch(option -> option.key().equals(key)))
                            .map(each -> settings.host().prefix + each.name() + "()")
                            .toList();
                    return takers.isEmpty()
                            ? Stream.empty()
                            : Stream.of("`" + key.replace('-', '_') + "` has no effect here. It is an argument of "
                                    + String.join(", ", takers) + ".");
                })
                .toList();
    }

    /** Returns the JSON object. */
    String run(RunControl.Listener listener, BooleanSupplier cancelled) {
        return wording.of(() -> run(new RunControl(arguments.count(THREADS), listener, cancelled)));
    }

    private String run(RunControl run) {
        if (command.equals(Descriptions.FIGURES)) {
            return Descriptions.ofKept(kept, arguments.flag(SVG));
        }
        if (replicates != null) {
            Level.check(arguments);
            return replicates.limits(arguments.number(Level.OPTION), run);
        }
        if (command.equals(RevisedFits.NAME)) {
            return refit(Objects.requireNonNull(subject), run);
        }
        InputException.require(!command.equals(MERGE) || !folders.isEmpty(), "merge needs the option 'folders'");
        Outcome result = command.equals(MERGE)
                ? Merge.merge(folders, out, arguments.flag(Job.OVERWRITE), run).in(wording)
                : new Job(subject(run), Commands.named(command), arguments, shard, run)
                        .execute(out, found -> found.in(wording));
        Map<String, Object> tree = new LinkedHashMap<>(result.tree());
        tree.put(
                "warnings",
                Stream.concat(ignored.stream(), result.warnings().stream()).toList());
        if (arguments.flag(TABLES)) {
            tree.put("tables", columns(result.findings().tables()));
            if (command.equals(MERGE) && result.command().equals("bootstrap")) {
                tree.put("saved_model", Source.savedIn(folders.getFirst()));
            }
        }
        if (arguments.flag(TEXT)) {
            Digest digest = Digest.of(result, Commands.named(result.command()).view(result));
            Map<String, Object> labels = new LinkedHashMap<>();
            Stream.of("trajectories", "bands")
                    .filter(result.tableNames()::contains)
                    .flatMap(name -> result.table(name).stream())
                    .forEach(row ->
                            labels.computeIfAbsent(String.valueOf(row.get("quantity")), Glossary.of(result)::axes));
            tree.put(
                    "text",
                    Json.object(
                            "brief",
                            PlainText.render(digest.brief()),
                            "full",
                            PlainText.render(digest),
                            "axes",
                            labels));
        }
        if (arguments.flag(FIGURES)) {
            Descriptions.ofNew(result, arguments.flag(SVG)).ifPresent(text -> tree.put(Descriptions.FIGURES, text));
        }
        return Json.write(tree, wording);
    }

    private Subject subject(RunControl run) {
        Subject own = Objects.requireNonNull(subject);
        return arguments.flag(NEARBY) && command.equals(RevisedFits.FIT.name()) ? own.refitted(run) : own;
    }

    /** Without sets, it refits the model itself. */
    private String refit(Subject own, RunControl run) {
        Outcome found = revisions == null
                ? RevisedFits.of(List.of(() -> own), arguments.flag(LIMITS), arguments, run)
                : RevisedFits.from(own, revisions, arguments.flag(LIMITS), arguments, run);
        Map<String, Object> tree = new LinkedHashMap<>(found.tree());
        tree.put(
                "warnings",
                Stream.concat(ignored.stream(), found.warnings().stream()).toList());
        tree.put("tables", columns(found.findings().tables()));
        return Json.write(tree, wording);
    }

    /** Each table as an object of columns. */
    static Map<String, Object> columns(List<Table> tables) {
        Map<String, Object> all = new LinkedHashMap<>();
        for (Table table : tables) {
            Map<String, List<Object>> columns = new LinkedHashMap<>();
            table.records()
                    .forEach(
                            row -> row.forEach((column, cell) -> columns.computeIfAbsent(column, _ -> new ArrayList<>())
                                    .add(cell)));
            all.put(table.name(), columns);
        }
        return all;
    }
}

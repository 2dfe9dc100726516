package org.rorqual.internal.fish;

import static org.rorqual.internal.fish.LowestoftKind.CATCHES;
import static org.rorqual.internal.fish.LowestoftKind.CATCH_WEIGHTS;
import static org.rorqual.internal.fish.LowestoftKind.DISCARDS;
import static org.rorqual.internal.fish.LowestoftKind.DISCARD_WEIGHTS;
import static org.rorqual.internal.fish.LowestoftKind.LANDED;
import static org.rorqual.internal.fish.LowestoftKind.LANDED_WEIGHTS;
import static org.rorqual.internal.fish.LowestoftKind.SURVEYS;
import static org.rorqual.internal.fish.LowestoftKind.WEIGHTS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rorqual.internal.fish.LowestoftKind.Name;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Doubt.Way;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.stock.Trait;
import org.rorqual.internal.table.Account;
import org.rorqual.internal.table.ByAge;
import org.rorqual.internal.table.FishData;
import org.rorqual.internal.table.Inputs;
import org.rorqual.internal.table.Problems;

/** Reads the Lowestoft files of one stock. Where they split the catch, it adds up the parts. */
public final class LowestoftSet {
    private record Source(LowestoftKind kind, String file) {}

    private final Inputs inputs;
    private final Predicate<String> given;
    private final LowestoftFolder folder;
    private final Account ofFolder;
    private final FishData data = new FishData();
    private final Map<Source, Lowestoft.Table> tables = new LinkedHashMap<>();

    private LowestoftSet(Inputs inputs, String name, Predicate<String> given) {
        this.inputs = inputs;
        this.given = given;
        folder = new LowestoftFolder(inputs, name, given);
        ofFolder = folder.accounts.getFirst();
        data.accounts.addAll(folder.accounts);
    }

    /** Takes which keys the model file gives itself. Those tables need not be here. */
    public static FishData read(Inputs inputs, String name, Predicate<String> given) {
        return new LowestoftSet(inputs, name, given).read();
    }

    private FishData read() {
        var problems = new Problems();
        for (LowestoftKind kind : LowestoftKind.values()) {
            if (!kind.key.isEmpty()) {
                problems.attempt(() -> {
                    read(kind);
                    return kind;
                });
            }
        }
        problems.throwIfAny();
        InputException.require(
                data.tables.containsKey(CATCHES.key) || (given.test(CATCHES.key) && !tables.isEmpty()),
                ofFolder.source()
                        + ": there is no cn.dat or canum.txt in this folder, with or without a prefix, or no such folder");
        tables.forEach((source, table) -> {
            if (!source.kind.key.isEmpty() && !given.test(source.kind.key)) {
                source.kind.check(table, other -> Optional.ofNullable(data.tables.get(other.key)));
            }
        });
        judgeUnread();
        if (!given.test(Trait.LANDED_SHARE.key)) {
            readSplit();
        }
        readTotalWeight();
        return data;
    }

    private void read(LowestoftKind kind) {
        switch (kind) {
            case CATCHES -> readCatches();
            case CATCH_WEIGHTS -> readCatchWeights();
            case SURVEYS ->
                choose(kind).stream().limit(1).forEach(source -> {
                    ofFolder.use(Name.base(source.file), kind.words);
                    var surveys = Lowestoft.surveys(inputs, source.file);
                    data.indices.addAll(surveys.table());
                    data.accounts.add(surveys.account());
                });
            default -> keepFirst(kind, choose(kind));
        }
    }

    private void keepFirst(LowestoftKind kind, List<Source> sources) {
        sources.stream().limit(1).forEach(source -> data.tables.put(kind.key, table(source)));
    }

    private ByAge table(Source source) {
        return tables.computeIfAbsent(source, _ -> {
                    ofFolder.use(Name.base(source.file), source.kind.words);
                    Lowestoft.Table table = Lowestoft.table(inputs, source.file);
                    data.accounts.add(table.account());
                    return table;
                })
                .values();
    }

    private List<ByAge> tables(List<Source> sources) {
        return sources.stream().map(this::table).toList();
    }

    /** One file of a kind for each fleet, of which most sets have one. */
    private List<Source> choose(LowestoftKind kind) {
        Map<String, List<String>> byFleet =
                folder.of(kind).stream().collect(Collectors.groupingBy(Name::fleet, TreeMap::new, Collectors.toList()));
        if (!kind.key.isEmpty() && !given.test(kind.key)) {
            byFleet.values().stream().filter(own -> own.size() > 1).forEach(own -> judgeRivals(kind, own));
        }
        return byFleet.values().stream()
                .map(own -> new Source(kind, own.getFirst()))
                .toList();
    }

    private void judgeRivals(LowestoftKind kind, List<String> files) {
        String text = ofFolder.source() + ": " + names(files.stream()) + " are each given as " + kind.words;
        if (files.stream().allMatch(file -> Arrays.equals(inputs.peek(file), inputs.peek(files.getFirst())))) {
            ofFolder.raise(Doubt.harmless(text + ", and are the same."));
            return;
        }
        List<Way> ways = new ArrayList<>();
        files.forEach(file -> ways.add(Way.text("For " + Name.base(file), kind.key, file)));
        if (kind == SURVEYS) {
            ways.add(new Way("For all of them", kind.key, list(files.stream())));
        }
        ofFolder.raise(Doubt.refused(text + ", and they differ.", ways.toArray(Way[]::new)));
    }

    private static String names(Stream<String> files) {
        return files.map(Name::base).collect(Collectors.joining(" and "));
    }

    private static String list(Stream<String> files) {
        return files.map(Text::quoted).collect(Collectors.joining(", ", "[", "]"));
    }

    private List<Source> both(LowestoftKind first, LowestoftKind second) {
        return Stream.concat(choose(first).stream(), choose(second).stream()).toList();
    }

    /** The whole catch, or its fleets, outranks landings and discards. */
    private List<Source> catchParts() {
        return folder.of(CATCHES).isEmpty() && !folder.of(LANDED).isEmpty() ? both(LANDED, DISCARDS) : choose(CATCHES);
    }

    private void readCatches() {
        List<Source> parts = catchParts();
        if (parts.size() < 2) {
            keepFirst(CATCHES, parts);
        } else {
            data.tables.put(CATCHES.key, new CatchParts(tables(parts)).sum(data.partialCatches));
        }
        if (given.test(CATCHES.key) || parts.isEmpty()) {
            return;
        }
        String read = names(parts.stream().map(Source::file));
        if (parts.size() > 1) {
            ofFolder.raise(Doubt.assumed(ofFolder.source() + ": the catch is the sum of " + read + "."));
        } else if (parts.getFirst().kind == LANDED) {
            ofFolder.raise(Doubt.assumed(ofFolder.source() + ": the landings of " + read
                    + " are the whole catch, as no file has discards."));
        } else if (!folder.of(DISCARDS).isEmpty()
                && folder.of(LANDED).isEmpty()
                && Lowestoft.code(inputs.peek(parts.getFirst().file)) != CATCHES.code) {
            String discards = folder.of(DISCARDS).getFirst();
            ofFolder.raise(Doubt.refused(
                    ofFolder.source() + ": " + Name.base(discards) + " has discards, and nothing says whether " + read
                            + " includes them.",
                    Way.text("If it does", CATCHES.key, parts.getFirst().file),
                    new Way(
                            "If it has landings alone",
                            CATCHES.key,
                            list(Stream.of(parts.getFirst().file, discards)))));
        }
    }

    private void readCatchWeights() {
        boolean ofLandings = folder.of(CATCH_WEIGHTS).isEmpty();
        List<Source> weights = ofLandings ? both(LANDED_WEIGHTS, DISCARD_WEIGHTS) : choose(CATCH_WEIGHTS);
        if (ofLandings && folder.of(LANDED_WEIGHTS).isEmpty()) {
            return;
        }
        List<Source> numbers = ofLandings ? both(LANDED, DISCARDS) : choose(CATCHES);
        boolean paired = weights.size() > 1 && fleets(weights).equals(fleets(numbers));
        if (paired) {
            data.tables.put(CATCH_WEIGHTS.key, new CatchParts(tables(numbers)).meanWeights(tables(weights)));
        } else {
            keepFirst(CATCH_WEIGHTS, weights);
        }
        if (!given.test(CATCH_WEIGHTS.key) && !weights.isEmpty() && (ofLandings || numbers.size() > 1)) {
            ofFolder.raise(Doubt.assumed(ofFolder.source() + ": the weights of the whole catch are those of "
                    + (paired
                            ? names(weights.stream().map(Source::file)) + ", averaged by their numbers."
                            : Name.base(weights.getFirst().file) + ".")));
        }
    }

    /** By SAM's landed share, or by the numbers that were landed and discarded. */
    private void readSplit() {
        List<Source> shares = choose(LowestoftKind.LANDED_SHARE);
        if (choose(CATCHES).size() > 1 || shares.size() > 1) {
            shares.stream()
                    .limit(1)
                    .forEach(_ -> ofFolder.raise(Doubt.assumed(ofFolder.source()
                            + ": the catch is not split into landings and discards, since it has several fleets.")));
            return;
        }
        shares.stream().findFirst().map(this::table).or(this::shareOfNumbers).ifPresent(share -> {
            data.tables.put(Trait.LANDED_SHARE.key, share);
            choose(LANDED_WEIGHTS).stream()
                    .limit(1)
                    .forEach(source -> data.tables.put(Trait.LANDED_WEIGHTS.key, table(source)));
            choose(DISCARD_WEIGHTS).stream()
                    .limit(1)
                    .forEach(source -> data.tables.put(Trait.DISCARD_WEIGHTS.key, table(source)));
        });
    }

    /** Without a file of landings, they are the rest of the set's own catch. */
    private Optional<ByAge> shareOfNumbers() {
        List<Source> discards = choose(DISCARDS);
        List<Source> landed = choose(LANDED);
        if (discards.size() != 1 || landed.size() > 1 || (landed.isEmpty() && given.test(CATCHES.key))) {
            return Optional.empty();
        }
        ByAge other =
                landed.isEmpty() ? Objects.requireNonNull(data.tables.get(CATCHES.key)) : table(landed.getFirst());
        return new CatchParts(List.of(other, table(discards.getFirst()))).landedShare(landed.isEmpty());
    }

    /** It does not become an input, and one that cannot be read stops nothing. */
    private void readTotalWeight() {
        List<String> files = folder.of(LowestoftKind.LANDINGS).stream()
                .filter(file -> !Name.base(file).matches("(?i).*diston.*"))
                .toList();
        Predicate<String> ofCatch = file -> Name.base(file).matches("(?i).*caton.*");
        files.stream()
                .filter(ofCatch)
                .findFirst()
                .or(() -> files.stream().findFirst())
                .ifPresent(file -> {
                    data.totalIsLanded = !ofCatch.test(file);
                    data.totalWeight = new Problems()
                            .attempt(() -> Lowestoft.table(inputs.again(), file).values());
                });
    }

    private static List<String> fleets(List<Source> sources) {
        return sources.stream().map(source -> Name.fleet(source.file)).toList();
    }

    /** A file that is not read may be the one that the set lacks. */
    private void judgeUnread() {
        List<String> unread = folder.unread();
        unread.forEach(file -> ofFolder.leaveOut(Name.base(file), "the set does not take a file of this name"));
        for (LowestoftKind kind : LowestoftKind.values()) {
            if (kind.key.isEmpty()
                    || given.test(kind.key)
                    || data.tables.containsKey(kind.key)
                    || !folder.of(kind).isEmpty()) {
                continue;
            }
            List<String> candidates =
                    unread.stream().filter(file -> folder.mayBe(kind, file)).toList();
            List<Way> ways = new ArrayList<>();
            candidates.forEach(file -> ways.add(Way.text("If " + Name.base(file) + " holds that", kind.key, file)));
            if (kind == CATCH_WEIGHTS) {
                folder.of(WEIGHTS).stream()
                        .limit(1)
                        .forEach(file -> ways.add(Way.text("For the stock's weights", kind.key, file)));
            }
            if (!candidates.isEmpty()) {
                ofFolder.raise(Doubt.refused(
                        ofFolder.source() + ": no file is read as " + kind.words + ", and " + names(candidates.stream())
                                + " is not read at all.",
                        ways.toArray(Way[]::new)));
            }
        }
    }
}

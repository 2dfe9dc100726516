package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.fish.CatchParts;
import org.rorqual.internal.fish.ForeignFormat;
import org.rorqual.internal.fish.Lowestoft;
import org.rorqual.internal.fish.LowestoftSet;
import org.rorqual.internal.fish.Vpa2Box;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.stock.Trait;
import org.rorqual.internal.table.AgeReader;
import org.rorqual.internal.table.ByAge;
import org.rorqual.internal.table.CatchReader;
import org.rorqual.internal.table.Datum;
import org.rorqual.internal.table.FishData;
import org.rorqual.internal.table.IndexReader;
import org.rorqual.internal.table.Read;
import org.rorqual.internal.table.StockReader;

/** Opens a fish stock's files: a source that holds the whole stock, and the tables that the model file lays over it. */
record FishSources(Section root, TableFiles files) {
    private static final List<String> SOURCES = List.of("lowestoft", "vpa2box", "frasyr");
    private static final String TOTAL = "total_catch";

    /** The source, with the model file's own catches and indices. Takes whether there must be catches. */
    FishData read(boolean needsCatches) {
        FishData data = source();
        if (root.has("catches") || (needsCatches && !data.tables.containsKey("catches"))) {
            List<ByAge> parts = files.all(root, "catches", reader("catches"));
            data.partialCatches.clear();
            if (!parts.isEmpty()) {
                ByAge whole = parts.size() == 1 ? parts.getFirst() : new CatchParts(parts).sum(data.partialCatches);
                replace(data.tables.put("catches", whole), "catches");
            }
        }
        if (root.has("index_values")) {
            Set<String> named = root.section("indices").keys().stream()
                    .map(FishData.Series::plain)
                    .collect(Collectors.toSet());
            List<FishData.Series> ofSource = new ArrayList<>(data.indices);
            files.all(root, "index_values", (inputs, name, options) -> {
                        ForeignFormat.refuse(inputs, name);
                        if (!Lowestoft.isSurveys(inputs.bytes(name))) {
                            return IndexReader.read(inputs, name, options, named);
                        }
                        // A table adds to the source's indices, but one file of surveys takes the place of another.
                        if (root.has("lowestoft")) {
                            data.indices.forEach(series -> Datum.leaveOut(
                                    series.all(), "index " + series.name, "index_values names other surveys"));
                            data.indices.clear();
                            ofSource.clear();
                        }
                        return Lowestoft.surveys(inputs, name);
                    })
                    .forEach(table -> data.indices.addAll(layOver(ofSource, table)));
        }
        if (root.has(TOTAL)) {
            readTotalWeight(data);
        }
        root.problems.throwIfAny();
        return data;
    }

    /** An index with the name of one of the source's gives that one new values, once. Returns the others. */
    private List<FishData.Series> layOver(List<FishData.Series> ofSource, List<FishData.Series> table) {
        List<FishData.Series> added = new ArrayList<>();
        List<FishData.Series> laid = new ArrayList<>();
        for (FishData.Series series : table) {
            Optional<FishData.Series> same = ofSource.stream()
                    .filter(own -> own.name.equals(series.name))
                    .findFirst();
            same.ifPresent(own -> {
                ofSource.remove(own);
                replace(own.values, series.values, own.name);
                if (!series.cvs.isEmpty()) {
                    replace(own.cvs, series.cvs, own.name);
                }
            });
            (same.isPresent() ? laid : added).add(series);
        }
        if (!laid.isEmpty()) {
            files.raise(Doubt.assumed(
                    laid.getFirst().place + ": this table's values replace those of the indices of the same names, "
                            + Text.some(laid.stream().map(series -> series.name).toList())
                            + ", whose timing, ages and unit stay."));
        }
        return added;
    }

    private static void replace(Map<Integer, Datum> old, Map<Integer, Datum> given, String index) {
        Datum.leaveOut(old.values(), "index " + index, "index_values gives its own");
        old.clear();
        old.putAll(given);
    }

    /** The catch in weight, which is only set against the sum of products. */
    private void readTotalWeight(FishData data) {
        SortedMap<Integer, List<Datum>> rows = new TreeMap<>();
        BiConsumer<Integer, Double> put = (year, value) -> rows.put(year, List.of(Datum.at(TOTAL, value)));
        if (root.isByYear(TOTAL)) {
            root.byYear(TOTAL, 0.0, (table, year) -> table.number(year, 0, 0, 1e18))
                    .forEach(put);
        } else {
            files.one(root, TOTAL, CatchReader::readYearly)
                    .orElse(List.of())
                    .forEach(row -> put.accept(row.year(), row.females() + row.males() + row.unsexed()));
        }
        data.totalWeight = rows.isEmpty() ? null : ByAge.of(TOTAL, 0, rows);
        data.totalIsLanded = false;
    }

    /** Leaves out what is still open of a source's table. */
    static void replace(@Nullable ByAge old, String key) {
        if (old != null) {
            Datum.leaveOut(old.all(), key, Message.MODEL_FILE + " gives its own");
        }
    }

    /** The table that a key names, in any form. */
    Optional<ByAge> table(String key) {
        return files.one(root, key, reader(key));
    }

    /** Those of a key that may name several. */
    List<ByAge> tables(String key) {
        return files.all(root, key, reader(key));
    }

    private static TableFiles.Reader<ByAge> reader(String key) {
        return (inputs, name, options) -> {
            ForeignFormat.refuse(inputs, name);
            if (!Lowestoft.isTable(inputs.bytes(name))) {
                return AgeReader.read(inputs, name, options, key);
            }
            Read<ByAge> read = Lowestoft.read(inputs, name, key);
            return key.equals("catches") ? new Read<>(asCatches(read.table(), options.unit()), read.account()) : read;
        };
    }

    /** Does for a Lowestoft or VPA-2BOX file what the table reader does for its own catches. */
    private static ByAge asCatches(ByAge table, double unit) {
        ByAge catches = table.map(value -> unit > 0 && value > 0 ? unit * value : value);
        catches.cells()[0][0].account().countsAnimals();
        return catches;
    }

    private FishData source() {
        List<String> named = SOURCES.stream().filter(root::has).toList();
        if (named.size() > 1) {
            root.problem(named.getLast(), "and " + named.getFirst() + " are alternatives; give one");
        }
        String key = named.isEmpty() ? "" : named.getFirst();
        String name = key.isEmpty() || key.equals("frasyr") ? "" : files.resolve(root.text(key, ""));
        FishData read = root.problems.attempt(() -> switch (key) {
            case "lowestoft" ->
                LowestoftSet.read(
                        files.inputs,
                        name.isEmpty() ? "." : name,
                        own -> root.has(own) || (own.equals(Trait.LANDED_SHARE.key) && root.get(own) != null));
            case "vpa2box" -> {
                files.open(root, key, name);
                yield Vpa2Box.read(files.inputs, name);
            }
            case "frasyr" ->
                files.one(root, key, (inputs, file, options) -> {
                            ForeignFormat.refuse(inputs, file);
                            return StockReader.read(inputs, file, options);
                        })
                        .orElseGet(FishData::new);
            default -> new FishData();
        });
        root.problems.throwIfAny();
        FishData data = Objects.requireNonNull(read);
        files.keep(data.accounts);
        if (!key.equals("frasyr")) {
            data.tables.computeIfPresent("catches", (_, table) -> asCatches(table, files.unit()));
        }
        return data;
    }
}

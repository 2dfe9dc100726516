package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Doubt.Way;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.stock.AgePair;
import org.rorqual.internal.stock.Ageing;
import org.rorqual.internal.stock.Ageing.Reader;
import org.rorqual.internal.stock.AgeingError;
import org.rorqual.internal.stock.AgeingSeries;
import org.rorqual.internal.table.MatrixReader;
import org.rorqual.internal.table.PairReader;

/**
 * Reads how ages are misread: a fleet's own keys, or else those of the whole file. A model whose oldest age is not pooled also has
 * a bias, an estimated CV and animals read twice.
 */
final class AgeingFile {
    private static final String CV = "ageing_cv";
    private static final String MATRIX = "ageing_matrix";
    private static final String BIAS = "ageing_bias";
    private static final String PAIRS = "ageing_pairs";
    private static final double FIRST_CV = 0.07;
    private static final Spread NONE = new Spread("none", 0, null, null);

    /** A CV, which is only a start if it has a parameter; or a matrix. */
    private record Spread(String label, double cv, @Nullable String parameter, double @Nullable [][] matrix) {}

    /** What a key says by year, and where. */
    private record Given<T>(NavigableMap<Integer, T> values, Section section, String key) {
        T in(int year) {
            return Objects.requireNonNullElse(values.floorEntry(year), values.firstEntry())
                    .getValue();
        }

        boolean isAlways(T value) {
            return values.values().stream().allMatch(value::equals);
        }
    }

    private final Section root;
    private final TableFiles files;
    private final MatrixReader.Ages ages;
    private final int fitAge;
    private final Given<Spread> sharedSpread;
    private final Given<Double> sharedBias;
    private final List<Given<?>> used = new ArrayList<>();
    private final Map<Double, AgeingSeries> byBias = new HashMap<>();
    private final SortedMap<String, Reader> readTwice = new TreeMap<>();
    private final List<AgePair> pairs = new ArrayList<>();

    /** Takes the oldest age that the data must be able to have. */
    AgeingFile(Section root, TableFiles files, MatrixReader.Ages ages, int fitAge) {
        this.root = root;
        this.files = files;
        this.ages = ages;
        this.fitAge = fitAge;
        sharedSpread = spread(root, "");
        sharedBias = bias(root);
    }

    /** Takes the first year in which the fleet may have samples. */
    Ageing of(String name, Section fleet, int firstYear) {
        boolean hasCv = fleet.has(CV);
        Given<Spread> spread = fleet.has(MATRIX) || hasCv ? spread(fleet, "." + name) : sharedSpread;
        // A matrix holds its own bias.
        boolean matrix = spread.key.equals(MATRIX);
        Given<Double> bias = matrix || (!ages.pooled() && fleet.has(BIAS)) ? bias(fleet) : sharedBias;
        if (matrix && !bias.isAlways(0.0)) {
            fleet.problem(BIAS, "goes with ageing_cv, and this fleet has an ageing_matrix; put the bias in that");
        }
        used.addAll(List.of(spread, bias));
        requireFrom(spread, NONE, "If those ages are exact", name, firstYear);
        requireFrom(bias, 0.0, "If those ages have no bias", name, firstYear);
        readPairs(fleet, "." + name, spread, bias);
        return new Ageing(changes(spread, bias)
                .map(year -> block(year, spread.in(year), bias.in(year)))
                .toList());
    }

    /** The years from which either is new. Each reaches back from its first. */
    private static Stream<Integer> changes(Given<Spread> spread, Given<Double> bias) {
        return Stream.concat(spread.values.keySet().stream(), bias.values.keySet().stream())
                .distinct()
                .sorted();
    }

    private <T> void requireFrom(Given<T> given, T none, String ifNone, String fleet, int firstYear) {
        int first = given.values.firstKey();
        if (first > firstYear && !given.isAlways(none)) {
            Section blocks = given.section.section(given.key);
            String earlier = blocks.dotted(Integer.toString(firstYear));
            Node same = Objects.requireNonNull(blocks.get(Integer.toString(first)));
            List<Way> ways =
                    new ArrayList<>(List.of(new Way("If the error was the same before", earlier, same.toml())));
            if (!given.key.equals(MATRIX) && !given.in(first).equals(none)) {
                ways.add(new Way(ifNone, earlier, 0));
            }
            files.raise(Doubt.refused(
                    given.section.place(given.key) + " starts in " + first + ", but fleet '" + fleet + "' is aged from "
                            + firstYear + ".",
                    ways.toArray(Way[]::new)));
        }
    }

    /** Once all fleets are read. */
    void close() {
        if (!used.isEmpty() && !used.contains(sharedSpread)) {
            root.idle(
                    "every aged fleet has its own ageing error", ages.pooled() ? new String[0] : new String[] {PAIRS});
            if (!sharedSpread.isAlways(NONE)) {
                root.idle("every aged fleet has its own ageing error", sharedSpread.key);
            }
        } else {
            readPairs(root, "", sharedSpread, sharedBias);
        }
        if (!used.contains(sharedBias) && !readTwice.containsKey(PAIRS) && !sharedBias.isAlways(0.0)) {
            root.idle("every aged fleet has its own ageing_bias or an ageing_matrix", BIAS);
        }
    }

    /** By table of animals that were read twice, their reader. */
    SortedMap<String, Reader> readTwice() {
        return readTwice;
    }

    List<AgePair> pairs() {
        return pairs;
    }

    /** Takes what follows a key in the names of this section's estimates. */
    private Given<Spread> spread(Section section, String owner) {
        var ofCv = new Given<>(
                section.has(CV)
                        ? section.byYear(CV, NONE, (table, key) -> ofCv(table, key, named(CV, owner, key)))
                        : new TreeMap<>(Map.of(0, NONE)),
                section,
                CV);
        if (!section.has(MATRIX)) {
            return ofCv;
        }
        if (!ofCv.isAlways(NONE)) {
            section.problem(MATRIX, "and ageing_cv are alternatives; give one");
        }
        return new Given<>(section.byYear(MATRIX, NONE, this::ofMatrix), section, MATRIX);
    }

    /** As in {@code ageing_cv.commercial.1987}, where the key that was read is a year. */
    private static String named(String setting, String owner, String key) {
        return setting + owner + (key.equals(setting) ? "" : "." + key);
    }

    private Given<Double> bias(Section section) {
        return new Given<>(
                !ages.pooled() && section.has(BIAS)
                        ? section.byYear(BIAS, 0.0, (table, key) -> table.number(key, 0, -0.5, 0.5))
                        : new TreeMap<>(Map.of(0, 0.0)),
                section,
                BIAS);
    }

    private Spread ofCv(Section section, String key, String parameter) {
        Double cv =
                ages.pooled() ? Double.valueOf(section.number(key, 0, 0, 1)) : section.fixedOrEstimated(key, 0.0, 0, 1);
        if (cv == null) {
            return new Spread("CV estimated as " + parameter, FIRST_CV, parameter, null);
        }
        return cv > 0 ? new Spread("CV " + Text.number(cv), cv, null, null) : NONE;
    }

    private Spread ofMatrix(Section section, String key) {
        double[][] matrix = files.one(
                        section, key, (inputs, name, options) -> MatrixReader.read(inputs, name, options, ages))
                .orElse(null);
        for (int age = ages.first(); matrix != null && age <= fitAge; age++) {
            if (Arrays.stream(matrix[age - ages.first()]).allMatch(probability -> probability < 1e-15)) {
                section.problem(key, "never gives the reading " + age + ", which is a fitted age");
            }
        }
        String file = section.hasFile(key)
                ? section.section(key).text("file", "")
                : section.isText(key) ? section.text(key, "") : "";
        return new Spread(file.isEmpty() ? "a matrix" : "the matrix " + file, 0, null, matrix);
    }

    private Reader reader(Spread spread, double bias) {
        return new Reader(
                byBias.computeIfAbsent(bias, _ -> new AgeingSeries(bias, ages.last())), spread.cv, spread.parameter);
    }

    private Ageing.Block block(int year, Spread spread, double bias) {
        if (spread.cv == 0 && bias == 0) {
            return new Ageing.Block(year, spread.label, spread.matrix);
        }
        return new Ageing.Block(
                year,
                (spread.cv == 0 ? "CV 0" : spread.label) + (bias == 0 ? "" : " with bias " + Text.number(bias)),
                AgeingError.matrix(spread.cv, bias, ages.first(), ages.last(), ages.pooled()),
                spread.parameter == null ? null : reader(spread, bias));
    }

    /** A table belongs to the reader of the year that it is given for, or else to the section's only one. */
    private void readPairs(Section section, String owner, Given<Spread> spread, Given<Double> bias) {
        if (ages.pooled() || !section.has(PAIRS)) {
            return;
        }
        List<Reader> readers = changes(spread, bias)
                .map(year -> reader(spread.in(year), bias.in(year)))
                .distinct()
                .toList();
        section.byYear(PAIRS, false, (table, key) -> {
            int year = key.equals(PAIRS) ? 0 : Integer.parseInt(key);
            if (year == 0 && readers.size() > 1) {
                table.problem(
                        key,
                        "must say which years' reading it is of, since ageing_cv or ageing_bias changes; write it as { "
                                + changes(spread, bias).toList().getLast() + " = \"its file\" }");
            } else if (spread.in(year).cv == 0) {
                table.idle("it tells of a CV, and ageing_cv is neither \"estimate\" nor above 0", key);
            } else {
                readTable(table, key, named(PAIRS, owner, key), reader(spread.in(year), bias.in(year)));
            }
            return true;
        });
    }

    private void readTable(Section section, String key, String name, Reader reader) {
        List<List<AgePair>> tables = files.all(
                section, key, (inputs, file, options) -> PairReader.read(inputs, file, options, name, ages.last()));
        if (tables.stream().anyMatch(List::isEmpty)) {
            section.problem(key, "names a table without an animal that has two readings, the first at most max_age");
        }
        tables.forEach(pairs::addAll);
        readTwice.put(name, reader);
    }
}

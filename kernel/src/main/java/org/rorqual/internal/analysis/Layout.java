package org.rorqual.internal.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.model.Text;

/**
 * What the rows of a sweep hold, by name. A folder keeps the layout that it began with.
 *
 * @param shape what another layout must share if its rows are to be read at all, such as the parameters of a profile
 * @param revision raised by a release that defines rows of the same names otherwise
 * @param columns the names of a row's values
 * @param series the names of its trajectories' elements
 * @param base by name, the estimates of the fit that the rows were made from
 * @param sliced whether rows are only read by {@link Row#slice}, so that they can wait on disk
 */
public record Layout(
        List<String> shape,
        int revision,
        List<String> columns,
        List<String> series,
        Map<String, Double> base,
        boolean sliced) {
    public static final String OBJECTIVE = "objective";

    public Layout(
            List<String> shape, int revision, List<String> columns, List<String> series, Map<String, Double> base) {
        this(shape, revision, columns, series, base, false);
    }

    public Layout inSlices() {
        return new Layout(shape, revision, columns, series, base, true);
    }

    public static Layout of(List<String> shape, List<String> columns, List<String> series, Map<String, Double> base) {
        return new Layout(shape, 1, columns, series, base);
    }

    public static String nameOf(NamedQuantity.OfQuantity element) {
        return element.name() + "[" + element.label() + "]";
    }

    public double base(String name) {
        return base.getOrDefault(name, Double.NaN);
    }

    /** Whether two estimates are equal within a minimiser's tolerance, which leaves about four digits. */
    public static boolean agree(double stored, double now) {
        return within(stored, now, 1e-3 * Math.abs(stored) + 1e-6);
    }

    /** The same of objectives and log densities, whose size says nothing of their precision. */
    public static boolean objectivesAgree(double stored, double now) {
        return within(stored, now, 1e-3);
    }

    private static boolean within(double stored, double now, double margin) {
        return Double.isFinite(stored) == Double.isFinite(now) && !(Math.abs(stored - now) > margin);
    }

    /** Why rows of another layout must not join rows of this one; empty if they may. */
    public Optional<String> change(Layout now) {
        if (revision != now.revision) {
            return Optional.of("this release defines them otherwise");
        }
        Set<String> known = new HashSet<>(now.columns);
        known.addAll(now.series);
        return Stream.concat(columns.stream(), series.stream())
                .filter(name -> !known.contains(name))
                .findFirst()
                .map(name -> "the model no longer has " + name)
                .or(() -> moved(now)
                        .map(name -> "they come from a fit whose " + name + " was " + Text.number(base(name))
                                + ", and it is now " + Text.number(now.base(name))));
    }

    /** The first base estimate that the two layouts have, and differ in. */
    public Optional<String> moved(Layout now) {
        return base.keySet().stream()
                .filter(name -> now.base.containsKey(name))
                .filter(name -> name.equals(OBJECTIVE)
                        ? !objectivesAgree(base(name), now.base(name))
                        : !agree(base(name), now.base(name)))
                .findFirst();
    }

    /** With the base estimates that it lacks, if they are of the same fit. */
    public Layout completedBy(Layout now) {
        Map<String, Double> all = new LinkedHashMap<>(moved(now).isEmpty() ? now.base : Map.of());
        all.putAll(base);
        return new Layout(shape, revision, columns, series, all);
    }

    /** The columns whose names have a prefix, without it. */
    public Layout part(String prefix) {
        List<String> own = columns.stream()
                .filter(name -> name.startsWith(prefix))
                .map(name -> name.substring(prefix.length()))
                .toList();
        Map<String, Double> known = new LinkedHashMap<>();
        own.stream()
                .filter(name -> base.containsKey(prefix + name))
                .forEach(name -> known.put(name, base(prefix + name)));
        return new Layout(shape, revision, own, own, known);
    }

    /** Puts rows of another layout in this one. What they lack is NaN. */
    public UnaryOperator<Row> from(Layout other) {
        if (columns.equals(other.columns) && series.equals(other.series)) {
            return UnaryOperator.identity();
        }
        int[] values = places(columns, other.columns);
        int[] elements = places(series, other.series);
        return row -> {
            if (row.failed()) {
                return row;
            }
            float[] floats = new float[elements.length];
            for (int i = 0; i < floats.length; i++) {
                floats[i] = elements[i] < 0 ? Float.NaN : row.series()[elements[i]];
            }
            double[] given = row.values();
            double[] doubles = Arrays.stream(values)
                    .mapToDouble(place -> place < 0 ? Double.NaN : given[place])
                    .toArray();
            return new Row(row.key(), "", row.bounds(), doubles, floats);
        };
    }

    /** A name that is repeated, as in each cell of a grid, is matched in order. */
    private static int[] places(List<String> wanted, List<String> given) {
        Map<String, List<Integer>> free = IntStream.range(0, given.size())
                .boxed()
                .collect(Collectors.groupingBy(given::get, Collectors.toCollection(ArrayList::new)));
        return wanted.stream()
                .map(name -> free.getOrDefault(name, List.of()))
                .mapToInt(places -> places.isEmpty() ? -1 : places.removeFirst())
                .toArray();
    }
}

package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.future.Amount;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.stock.Span;
import org.rorqual.internal.table.Inputs;
import org.rorqual.internal.table.Labels;
import org.rorqual.internal.table.Problems;

/**
 * Typed access to one table of a model file. A bad value is recorded as a problem and replaced by the default, so that
 * reading goes on. Keys that nothing asked for are reported by {@link #finish}.
 */
final class Section {
    static final int LAST_YEAR = 9999;

    static final int OLDEST = 200;

    final Problems problems;
    private final String path;
    private final String dotted;
    private final Node node;
    private final Map<String, String> earlierDefaults;

    /** The problems with keys of a file that an earlier release stored, and so accepted. All its tables share the list. */
    final List<String> setAside;

    /** At the top of a file, its keys as they are written, before any scenario or setting. */
    Node written = Node.NONE;

    private final Set<String> asked = new LinkedHashSet<>();
    private final Set<String> allowed = new LinkedHashSet<>();
    private final Map<String, String> idle = new LinkedHashMap<>();
    private final Map<String, Section> children = new LinkedHashMap<>();

    Section(String path, Node node, Problems problems) {
        this(path, path, node, problems, Map.of(), new ArrayList<>());
    }

    /** The top of a file, whose absent keys may have {@link Inputs#earlierDefaults}. */
    Section(Node node, Map<String, String> earlierDefaults) {
        this("", "", node, new Problems(), new HashMap<>(earlierDefaults), new ArrayList<>());
        String kind =
                ModelKind.named(node.setting(List.of("model")).orElse("").toString())
                                .map(own -> own.word)
                                .orElse("") + ": ";
        earlierDefaults.forEach((key, value) -> this.earlierDefaults.put(key.replace(kind, ""), value));
    }

    private Section(
            String path,
            String dotted,
            Node node,
            Problems problems,
            Map<String, String> earlierDefaults,
            List<String> setAside) {
        this.setAside = setAside;
        this.earlierDefaults = earlierDefaults;
        this.path = path;
        this.dotted = dotted;
        this.node = node;
        this.problems = problems;
    }

    @Nullable
    Node get(String key) {
        asked.add(key);
        String earlier = earlierDefaults.get(dotted + key);
        return earlier == null || node.keys().containsKey(key)
                ? node.keys().get(key)
                : Node.override(key, earlier).keys().get(key);
    }

    /** Whether a key is present and not switched off with {@code false}. */
    boolean has(String key) {
        Node value = get(key);
        return value != null && !value.value().equals(false);
    }

    boolean isText(String key) {
        Node value = get(key);
        return value != null && value.value() instanceof String;
    }

    List<String> keys() {
        return List.copyOf(node.keys().keySet());
    }

    /** Accepts keys that may not come to be read. Those that do not are {@link #idle}. */
    void allow(String... keys) {
        allowed.addAll(List.of(keys));
    }

    /** Accepts keys that have no effect in this case, since a scenario cannot remove them. Some other case must use them. */
    void idle(String why, String... keys) {
        allow(keys);
        Stream.of(keys).forEach(key -> idle.put(key, why));
    }

    /** Why the value at a path below this table has no effect, or an empty string. */
    String whyIdle(List<String> below) {
        String key = below.getFirst();
        if (idle.containsKey(key) || !asked.contains(key)) {
            return idle.getOrDefault(key, "what it belongs to is not in use, or has a value of its own");
        }
        Section child = children.get(key);
        return child == null || below.size() == 1 ? "" : child.whyIdle(below.subList(1, below.size()));
    }

    /** The number or text at a path below this table, also where the reader supplied a table that the file lacks. */
    Optional<Object> setting(List<String> below) {
        Section child = children.get(below.getFirst());
        return node.setting(below)
                .or(() -> child == null || below.size() == 1
                        ? Optional.empty()
                        : child.setting(below.subList(1, below.size())));
    }

    String file() {
        return node.place();
    }

    /** A key of this table, from the top of the file. */
    String dotted(String key) {
        return dotted + Text.key(key);
    }

    /** The file, line and key. */
    String place(String key) {
        return node.keys().getOrDefault(key, node).place() + ": " + path + key;
    }

    void problem(String key, String cause) {
        Node value = node.keys().get(key);
        if (earlierDefaults.isEmpty() || value == null || Reading.isOfRun(value.place())) {
            problems.add(place(key) + " " + cause);
        } else {
            setAside.add(place(key) + " " + cause);
        }
    }

    void require(String key, String what) {
        if (!has(key)) {
            problem(key, "is missing; give " + what);
        }
    }

    /** A sub-table; an empty one if it is absent or switched off. */
    Section section(String key) {
        Node value = get(key);
        if (value != null && !(value.value() instanceof Node.Keys) && !(value.value() instanceof Boolean)) {
            problem(key, "must be a table, as in " + Message.section(path + key));
        }
        return child(key, value == null ? new Node(false, node.place()) : value);
    }

    Section child(String key, Node value) {
        return children.computeIfAbsent(
                key, _ -> new Section(path + key + ".", dotted(key) + ".", value, problems, earlierDefaults, setAside));
    }

    private <T> T read(String key, T fallback, String expected, Function<Object, Optional<T>> convert) {
        Node value = get(key);
        return value == null
                ? fallback
                : convert.apply(value.value()).orElseGet(() -> {
                    problem(
                            key,
                            "must be " + expected
                                    + (value.value() instanceof Node.Keys || value.value() instanceof Node.Items
                                            ? ""
                                            : ", not "
                                                    + (value.value() instanceof String text
                                                            ? '"' + text + '"'
                                                            : value.value())));
                    return fallback;
                });
    }

    private static Optional<Double> number(Object value, double least, double most) {
        return value instanceof Number number && number.doubleValue() >= least && number.doubleValue() <= most
                ? Optional.of(number.doubleValue())
                : Optional.empty();
    }

    private static Optional<Integer> whole(Object value, int least, int most) {
        return number(value, least, most)
                .filter(number -> number == Math.rint(number))
                .map(Double::intValue);
    }

    private static String range(double least, double most) {
        return " from " + Text.number(least) + " to " + Text.number(most);
    }

    double number(String key, double fallback, double least, double most) {
        return read(key, fallback, "a number" + range(least, most), value -> number(value, least, most));
    }

    int integer(String key, int fallback, int least, int most) {
        return read(key, fallback, "a whole number" + range(least, most), value -> whole(value, least, most));
    }

    int year(String key, int fallback) {
        return integer(key, fallback, 0, LAST_YEAR);
    }

    /** A number, or null for the word "estimate". */
    @Nullable
    Double fixedOrEstimated(String key, @Nullable Double fallback, double least, double most) {
        double value = read(
                key,
                fallback == null ? Double.NaN : fallback,
                "\"estimate\" or a number" + range(least, most),
                given -> given.equals("estimate") ? Optional.of(Double.NaN) : number(given, least, most));
        return Double.isNaN(value) ? null : value;
    }

    boolean flag(String key, boolean fallback) {
        return read(
                key,
                fallback,
                Message.toml("true") + " or " + Message.toml("false"),
                value -> value instanceof Boolean flag ? Optional.of(flag) : Optional.empty());
    }

    String text(String key, String fallback) {
        return read(
                key,
                fallback,
                "text",
                value -> value instanceof String || value instanceof Long
                        ? Optional.of(value.toString())
                        : Optional.empty());
    }

    /** One of some words; the first is the default. */
    String choice(String key, String... words) {
        return choice(key, words[0], List.of(words));
    }

    String choice(String key, String fallback, List<String> words) {
        return read(
                key,
                fallback,
                words.stream().map(word -> '"' + word + '"').collect(Collectors.joining(" or ")),
                value -> words.stream()
                        .filter(word -> value instanceof String text && word.equalsIgnoreCase(text.strip()))
                        .findFirst());
    }

    private <T> List<T> list(String key, List<T> fallback, String expected, Function<Object, Optional<T>> convert) {
        return read(key, fallback, expected, value -> {
            List<Optional<T>> items = new Node(value, "")
                    .items().stream().map(item -> convert.apply(item.value())).toList();
            return items.stream().allMatch(Optional::isPresent)
                            && Set.copyOf(items).size() == items.size()
                    ? Optional.of(items.stream().map(Optional::orElseThrow).toList())
                    : Optional.empty();
        });
    }

    List<String> texts(String key) {
        return list(
                key,
                List.of(),
                "a list of different names",
                value -> value instanceof String || value instanceof Long
                        ? Optional.of(value.toString())
                        : Optional.empty());
    }

    List<Integer> integers(String key, List<Integer> fallback, int least, int most) {
        return list(
                key,
                fallback,
                "a list of different whole numbers" + range(least, most),
                value -> whole(value, least, most));
    }

    List<Double> numbers(String key, List<Double> fallback, double least, double most) {
        return list(
                key, fallback, "a list of different numbers" + range(least, most), value -> number(value, least, most));
    }

    /** A number from 0 up, or the name of a quantity. */
    Amount amount(String key, Amount.Kind kind) {
        return !has(key)
                ? Amount.NONE
                : isText(key) && !text(key, "").isBlank()
                        ? new Amount(kind, Double.NaN, text(key, "").strip(), place(key))
                        : new Amount(kind, number(key, 0, 0, kind.most), "", place(key));
    }

    /** One number for all of some things, or a list with one for each. */
    double[] each(String key, int count, double fallback, double least, double most) {
        double[] values = read(
                key, new double[] {fallback}, "a number" + range(least, most) + ", or a list of " + count, value -> {
                    double[] items = new Node(value, "")
                            .items().stream()
                                    .mapToDouble(item ->
                                            number(item.value(), least, most).orElse(Double.NaN))
                                    .toArray();
                    return Optional.of(items)
                            .filter(_ -> (items.length == 1 || items.length == count)
                                    && Arrays.stream(items).noneMatch(Double::isNaN));
                });
        return IntStream.range(0, count)
                .mapToDouble(i -> values[values.length == 1 ? 0 : i])
                .toArray();
    }

    /** Whether a key's table is that of a file with its reading options. */
    boolean hasFile(String key) {
        Node value = get(key);
        return value != null && value.keys().containsKey("file");
    }

    /** How many items or keys a key has. */
    int count(String key) {
        Node value = get(key);
        return value == null ? 0 : Math.max(value.items().size(), value.keys().size());
    }

    /** One number for all of some ages, a list with one for each, or a table whose keys are those ages in any spelling. */
    double[] byAge(String key, int first, int last, double fallback, double least, double most) {
        Node value = get(key);
        if (value == null || value.keys().isEmpty()) {
            return each(key, last - first + 1, fallback, least, most);
        }
        Section table = section(key);
        double[] values = new double[last - first + 1];
        Arrays.fill(values, Double.NaN);
        for (String name : table.keys()) {
            int age = Labels.plainAges(name)
                    .filter(group -> group.first() == group.last() || group.first() == last)
                    .map(AgeGroup::first)
                    .orElse(-1);
            double number = table.number(name, fallback, least, most);
            if (age < first || age > last || !Double.isNaN(values[age - first])) {
                problem(
                        key,
                        "has the name '" + name + "', but its names must be the ages " + first + " to " + last
                                + ", each once");
            } else {
                values[age - first] = number;
            }
        }
        IntStream.rangeClosed(first, last)
                .filter(age -> Double.isNaN(values[age - first]))
                .forEach(age -> {
                    problems.add(place(key) + "." + age + " is missing; give the value at that age");
                    values[age - first] = fallback;
                });
        return values;
    }

    /** Whether a key holds a table, other than that of a file with its reading options. */
    boolean isByYear(String key) {
        Node value = get(key);
        return value != null && value.value() instanceof Node.Keys && !hasFile(key);
    }

    /**
     * A setting that may change over time: one value, which is put at the year 0, or a table whose keys are years. A year
     * may be switched off with {@code false}, since a scenario cannot remove it. Never empty.
     */
    <T> NavigableMap<Integer, T> byYear(String key, T fallback, BiFunction<Section, String, T> read) {
        NavigableMap<Integer, T> values = new TreeMap<>();
        if (!isByYear(key)) {
            values.put(0, read.apply(this, key));
            return values;
        }
        Section table = section(key);
        List<String> names = table.keys().stream().filter(table::has).toList();
        if (names.isEmpty()) {
            problem(key, "has no year; give one value, or a value for each of some years");
        }
        for (String name : names) {
            if (name.matches("0|-?[1-9]\\d{0,3}")) {
                values.put(Integer.valueOf(name), read.apply(table, name));
            } else {
                problem(key, "has the name '" + name + "', but its names must be single years, such as 1987");
            }
        }
        if (values.isEmpty()) {
            values.put(0, fallback);
        }
        return values;
    }

    private static boolean isRun(List<Optional<Integer>> numbers) {
        return numbers.stream().allMatch(Optional::isPresent)
                && IntStream.range(1, numbers.size())
                        .allMatch(i -> numbers.get(i).orElseThrow()
                                == numbers.getFirst().orElseThrow() + i);
    }

    /** The first and the last of some whole numbers, or all of them, or one alone, counted from {@code least}. */
    Span span(String key, Span fallback, int least, int most) {
        return read(key, fallback, "two numbers, the first and the last, from " + least + " to " + most, value -> {
            List<Optional<Integer>> ends = new Node(value, "")
                    .items().stream()
                            .map(item -> whole(item.value(), least, most))
                            .toList();
            return ends.isEmpty() || (ends.size() > 2 && !isRun(ends))
                    ? Optional.empty()
                    : ends.getFirst()
                            .flatMap(first -> ends.getLast()
                                    .filter(last -> last >= first)
                                    .map(last -> new Span(first - least, last - least)));
        });
    }

    /** The two ends of a span. */
    List<Integer> ends(String key, int least, int most) {
        Span span = span(key, new Span(0, 1), least, most);
        return List.of(least + span.first(), least + span.last());
    }

    /** Two numbers in rising order, which may be infinite. */
    double[] range(String key) {
        List<Double> ends = list(
                key,
                List.of(0.0, 1.0),
                "two numbers",
                value -> number(value, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
        if (ends.size() != 2 || ends.getFirst() > ends.getLast()) {
            problem(key, "must be the least and the most, as in " + Message.toml("[1, inf]"));
        }
        return ends.stream().mapToDouble(Double::doubleValue).toArray();
    }

    /** A rising list; of exactly {@code count} numbers unless that is 0. */
    List<Integer> rising(String key, List<Integer> fallback, int count, int least, int most) {
        List<Integer> values = integers(key, fallback, least, most);
        if (!values.equals(values.stream().sorted().toList()) || (count > 0 && values.size() != count)) {
            problem(key, "must be " + (count > 0 ? count + " numbers " : "") + "in rising order");
            return fallback;
        }
        return values;
    }

    /** The keys that have been asked for, present or not. */
    Set<String> known() {
        Set<String> known = new LinkedHashSet<>(asked);
        known.addAll(allowed);
        return known;
    }

    /** Reports the unknown keys of this table and all that were opened from it. */
    void finish() {
        Set<String> known = known();
        node.keys().forEach((key, value) -> {
            if (!known.contains(key)) {
                String hint = Text.suggestion(key, known);
                problems.add(value.place() + ": unknown key '" + path + key + "'"
                        + (hint.isEmpty() && !known.isEmpty()
                                ? "; the keys here are " + String.join(", ", known)
                                : hint));
            }
        });
        children.values().forEach(Section::finish);
    }
}

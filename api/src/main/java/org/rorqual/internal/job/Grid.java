package org.rorqual.internal.job;

import static org.rorqual.internal.model.InputException.require;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.modelfile.ModelFile.Choices;

/** Every combination of some keys' values, numbered from 0 with the last key changing fastest. Without keys it has one cell. */
public record Grid(List<Axis> axes) {
    public static final Option VARY = Option.names(
            "vary",
            "KEY=A,B,...",
            "Take every combination of these values, or of KEY=FROM:TO:COUNT. KEY is a key of the model file, or a quantity"
                    + " to fix, or 'scenario', in whose names * matches anything. May be repeated.");

    private static final int MOST_CELLS = 100_000;
    private static final String NUMBER = "[-+]?(\\d{1,30}\\.?\\d{0,30}|\\.\\d{1,30})([eE][-+]?\\d{1,2})?";
    private static final String FIX = "fix.";
    private static final String SCENARIO = "scenario";

    /** One key, with its values as {@code --set} takes them. */
    public record Axis(String key, List<String> values) {}

    /**
     * Reads each {@code KEY=A,B,...} or {@code KEY=FROM:TO:COUNT}. A comma within brackets or quotation marks is part of a value.
     *
     * @throws InputException if one is malformed, or the grid is too large
     */
    public static Grid parse(List<String> specifications) {
        List<Axis> axes = new ArrayList<>();
        long cells = 1;
        for (String text : specifications) {
            Axis axis = axis(text);
            require(
                    axes.stream().noneMatch(other -> bare(other.key).equals(bare(axis.key))),
                    Message.given("vary", axis.key) + " is given twice; list all its values in one");
            axes.add(axis);
            cells *= axis.values.size();
            require(
                    cells <= MOST_CELLS,
                    Message.option("vary") + " makes more than " + MOST_CELLS + " combinations; ask for fewer");
        }
        return new Grid(List.copyOf(axes));
    }

    /**
     * Puts the names of the subject's scenarios in the place of each pattern, so that a folder records what was run.
     *
     * @throws InputException if a pattern matches none
     */
    static Arguments withScenariosListed(Subject subject, Arguments given) {
        List<String> axes = given.names(VARY);
        return axes.isEmpty()
                ? given
                : given.with(
                        VARY,
                        axes.stream()
                                .map(text -> text.matches("(?s)\\s*" + SCENARIO + "\\s*=.*")
                                        ? listed(subject, axis(text))
                                        : text)
                                .toList());
    }

    private static String listed(Subject subject, Axis axis) {
        String place = Message.given("vary", SCENARIO);
        require(
                subject.choices().scenario().isEmpty(),
                place + " chooses each cell's scenario, so " + Message.option(SCENARIO) + " cannot be given too");
        Set<String> all = subject.scenarios().keySet();
        Set<String> names = new LinkedHashSet<>();
        for (String value : axis.values) {
            String wanted = unquoted(value);
            String pattern =
                    Arrays.stream(wanted.split("\\*", -1)).map(Pattern::quote).collect(Collectors.joining(".*"));
            List<String> found = all.contains(wanted) || wanted.equals("base")
                    ? List.of(wanted)
                    : all.stream().filter(name -> name.matches(pattern)).toList();
            require(
                    !found.isEmpty(),
                    place + ": " + subject.name() + " has no scenario '" + wanted + "'"
                            + (all.isEmpty() ? "" : "; there are " + String.join(", ", all)));
            names.addAll(found);
        }
        return names.stream()
                .map(name -> name.matches("[A-Za-z][\\w-]*")
                        ? name
                        : name.contains("\"") ? "'" + name + "'" : '"' + name + '"')
                .collect(Collectors.joining(",", SCENARIO + "=", ""));
    }

    private static String unquoted(String text) {
        return text.replaceAll("^([\"'])(.*)\\1$", "$2");
    }

    private static Axis axis(String text) {
        int equals = text.indexOf('=');
        require(
                equals > 0 && !text.substring(0, equals).isBlank(),
                Message.option("vary") + " must be KEY=A,B,... or KEY=FROM:TO:COUNT, not '" + text + "'");
        String key = text.substring(0, equals).strip();
        List<String> values = items(text.substring(equals + 1), key).stream()
                .flatMap(item -> (item.matches("[-+.\\d][^:]*:.*") ? range(item, key) : List.of(item)).stream())
                .toList();
        require(!values.contains(""), Message.given("vary", key) + " has an empty value");
        require(
                values.stream()
                                .map(value -> value.matches(NUMBER) ? plain(new BigDecimal(value)) : value)
                                .distinct()
                                .count()
                        == values.size(),
                Message.given("vary", key) + " has the same value twice");
        return new Axis(key, values);
    }

    private static List<String> items(String list, String key) {
        List<String> items = new ArrayList<>();
        int depth = 0;
        int from = 0;
        char quote = 0;
        for (int i = 0; i < list.length(); i++) {
            char c = list.charAt(i);
            if (quote != 0) {
                quote = c == quote ? 0 : quote;
            } else if (c == '"' || c == '\'') {
                quote = c;
            } else if (c == ',' && depth == 0) {
                items.add(list.substring(from, i).strip());
                from = i + 1;
            } else {
                depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
            }
        }
        require(
                depth == 0 && quote == 0,
                Message.given("vary", key) + " has a bracket or a quotation mark without its partner");
        items.add(list.substring(from).strip());
        return items;
    }

    /** In decimal arithmetic, so that 0:0.3:4 has 0.1 and not its neighbour. */
    private static List<String> range(String text, String key) {
        List<String> parts = List.of(text.split("\\s*:\\s*", -1));
        require(
                parts.size() == 3
                        && parts.get(0).matches(NUMBER)
                        && parts.get(1).matches(NUMBER)
                        && parts.get(2).matches("\\d{1,9}"),
                Message.given("vary", key) + ": a range is FROM:TO:COUNT with a whole COUNT, as in 0:0.2:5, not '"
                        + text + "'");
        int count = Integer.parseInt(parts.get(2));
        require(
                count >= 2 && count <= MOST_CELLS,
                Message.given("vary", key) + ": a range has from 2 to " + MOST_CELLS + " values, not " + count);
        var from = new BigDecimal(parts.get(0));
        BigDecimal width = new BigDecimal(parts.get(1)).subtract(from);
        BigDecimal steps = BigDecimal.valueOf(count - 1L);
        return IntStream.range(0, count)
                .mapToObj(i -> plain(from.multiply(steps)
                        .add(width.multiply(BigDecimal.valueOf(i)))
                        .divide(steps, new MathContext(12))))
                .toList();
    }

    private static String plain(BigDecimal number) {
        return number.stripTrailingZeros().toPlainString();
    }

    private static String bare(String key) {
        return key.startsWith(FIX) ? key.substring(FIX.length()) : key;
    }

    public int size() {
        return axes.stream().mapToInt(axis -> axis.values.size()).reduce(1, (a, b) -> a * b);
    }

    private Map<String, String> texts(int cell) {
        Map<String, String> texts = new LinkedHashMap<>();
        int period = size();
        for (Axis axis : axes) {
            period /= axis.values.size();
            texts.put(axis.key, axis.values.get(cell / period % axis.values.size()));
        }
        return texts;
    }

    /** The grid as results show it, with the relative names that they have for files. */
    public Grid relocated(Subject subject) {
        return new Grid(axes.stream()
                .map(axis -> new Axis(
                        axis.key, axis.values.stream().map(subject::relocated).toList()))
                .toList());
    }

    /** What a table calls a cell, as in "fit_age=30, M=0.06". A scenario goes by its own name. */
    public String name(int cell) {
        return texts(cell).entrySet().stream()
                .map(each -> each.getKey().equals(SCENARIO)
                        ? unquoted(each.getValue())
                        : each.getKey() + "=" + each.getValue())
                .collect(Collectors.joining(", "));
    }

    /** That of the scenario of a cell's subject; empty unless the grid varies scenarios. */
    public String description(Subject cell) {
        return axes.stream().anyMatch(axis -> axis.key.equals(SCENARIO))
                ? cell.scenarios().getOrDefault(cell.choices().scenario(), "")
                : "";
    }

    /** A cell's values by key, as JSON has them: numbers, booleans and text. */
    public Map<String, Object> values(int cell) {
        Map<String, Object> values = new LinkedHashMap<>();
        texts(cell).forEach((key, text) -> values.put(key, typed(text)));
        return values;
    }

    private static Object typed(String text) {
        if (text.matches("[-+]?\\d{1,18}")) {
            return Long.valueOf(text);
        }
        if (text.matches(NUMBER)) {
            return Double.valueOf(text);
        }
        return text.matches("true|false") ? Boolean.valueOf(text) : unquoted(text);
    }

    /**
     * The subject's choices with a cell's laid over them. A key is set if the model file has such a key. Otherwise a quantity
     * of that name is fixed, as one always is after "fix.".
     *
     * @throws InputException if a quantity's value is not a number
     */
    public Choices choices(Subject subject, int cell) {
        Map<String, String> texts = texts(cell);
        String scenario = texts.remove(SCENARIO);
        Choices own = scenario == null
                ? subject.choices()
                : subject.choices().withScenario(subject.scenarioOrBase(unquoted(scenario)));
        Map<String, String> settings = new TreeMap<>(own.settings());
        Map<String, Double> fixes = new TreeMap<>(own.fixes());
        texts.forEach((key, text) -> {
            // A fix of the same name would otherwise outrank a cell's setting.
            fixes.remove(bare(key));
            if (key.startsWith(FIX) || isQuantity(subject, key)) {
                require(
                        text.matches(NUMBER),
                        Message.given("vary", key) + " fixes a quantity, so its values must be numbers, not '" + text
                                + "'");
                fixes.put(bare(key), Double.valueOf(text));
            } else {
                // TOML has no .5 or 5.
                settings.put(
                        key,
                        text.matches("[-+]?(\\.\\d+|\\d+\\.)")
                                ? Double.valueOf(text).toString()
                                : text);
            }
        });
        return own.with(settings, fixes);
    }

    private static boolean isQuantity(Subject subject, String key) {
        return subject.study().filter(study -> study.hasKey(key)).isEmpty()
                && subject.formulation().catalog().lookUp(key).isPresent();
    }

    /** A message about a cell's choices, with the option that the user gave in its places. */
    public String placed(String message) {
        for (Axis axis : axes) {
            message = message.replace(Message.given("set", axis.key) + ":", Message.given("vary", axis.key) + ":")
                    .replace(
                            Message.option("fix") + ": '" + bare(axis.key) + "'",
                            Message.option("vary") + ": '" + bare(axis.key) + "'");
        }
        return message;
    }
}

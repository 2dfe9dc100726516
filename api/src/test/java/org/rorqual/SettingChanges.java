package org.rorqual;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.table.Inputs;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlTable;

/**
 * The keys that one model file has or could have, with values to try. No list is kept here: the reader's own refusals say which
 * keys a table takes and what each must be, so a new key is tried as soon as it is read.
 */
final class SettingChanges {
    /**
     * @param given its value in the file, if any
     * @param context what else must be set for its table to stand
     */
    record Setting(String scenario, String name, @Nullable Object given, Map<String, String> context) {
        String dotted() {
            return scenario.isEmpty() ? name : "scenarios." + Text.key(scenario) + "." + name;
        }

        /** The same for each option, fleet or index. */
        String kind() {
            return name.replaceFirst("^(options|fleets|indices)\\.[^.]+", "$1");
        }

        /** Takes null for the file's own value, or the default. */
        Choices choices(@Nullable String value) {
            Map<String, String> settings = new TreeMap<>(context);
            if (value != null) {
                settings.put(dotted(), value);
            }
            return new Choices(scenario, settings, Map.of());
        }
    }

    /** A date, which no key takes. */
    private static final String JUNK = "1979-05-27";

    private static final Pattern RANGE =
            Pattern.compile("from (-?\\d[\\d.e+-]*) to (-?\\d[\\de+-]*(?:\\.\\d[\\de+-]*)?)");
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
    private static final Pattern MISSING = Pattern.compile("(\\S+) is missing");
    private static final Pattern KNOWN = Pattern.compile("the keys here are (.*)");

    final ModelFile file;
    final String model;
    private final TomlTable toml;

    /** Settings that keep every run small. */
    private final Map<String, String> cheap = new TreeMap<>();

    private final Map<Setting, String> expected = new HashMap<>();
    private final List<Integer> years;
    private final Set<Object> opened = new HashSet<>();

    SettingChanges(Path path) throws IOException {
        toml = Toml.parse(path);
        Map<String, byte[]> quick = new HashMap<>();
        String source = Objects.toString(toml.get("recruitment.from_model"), "");
        if (!source.isEmpty()) {
            quick.put(
                    source,
                    ("starts = 0\n" + Files.readString(path.resolveSibling(source))).getBytes(StandardCharsets.UTF_8));
        }
        file = new ModelFile(
                new Inputs(path.getParent(), quick), path.getFileName().toString());
        model = Objects.toString(toml.get("model"));
        boolean ofFish = model.matches("tuned-vpa|state-space");
        int advice = 2004;
        if (!model.equals("trial-stock")) {
            cheap.put("starts", "0");
        }
        if (toml.contains("projection") || model.equals("baleen-ii")) {
            advice = file.read(Choices.NONE, 1).advice().horizon().adviceYear();
            cheap.putAll(Map.of("projection.start", "fit", "projection.simulations", "2"));
            cheap.put("projection.last_year", String.valueOf(advice + (ofFish ? 3 : 15)));
        }
        if (ofFish) {
            cheap.putAll(Map.of("long_run.simulations", "8", "long_run.years", "20"));
        }
        years = List.of(advice - 24, advice + 2, advice - 12, advice - 3, advice - 40, advice - 90);
    }

    /** Files of one model with the same tables lack the same keys. */
    Object form() {
        return List.of(
                model,
                toml.keySet().stream()
                        .filter(key -> toml.isTable(List.of(key)))
                        .filter(key -> !key.equals("scenarios"))
                        .collect(Collectors.toSet()));
    }

    List<Setting> own() {
        List<Setting> keys = new ArrayList<>();
        toml.keyPathSet().forEach(path -> {
            int skipped = path.getFirst().equals("scenarios") ? 2 : 0;
            keys.add(new Setting(
                    skipped == 0 ? "" : path.get(1),
                    dotted(path.subList(skipped, path.size())),
                    toml.get(path),
                    cheap));
        });
        return keys;
    }

    /** Those that the base case's tables take besides. Of sibling tables with the same keys, one stands for all. */
    List<Setting> lacking() {
        List<Setting> keys = new ArrayList<>(lacking("", cheap));
        for (List<String> path : toml.keyPathSet(true)) {
            if (toml.get(path) instanceof TomlTable table
                    && !path.getFirst().matches("scenarios|priors")
                    && (path.size() == 1 || opened.add(List.of(path.getFirst(), path.size(), table.keySet())))) {
                keys.addAll(lacking(dotted(path) + ".", cheap));
            }
        }
        return keys;
    }

    private List<Setting> lacking(String table, Map<String, String> around) {
        String refusal = refusal(new Setting("", table + "zzzzzzzzzzzz", null, around), JUNK);
        Map<String, String> context = new TreeMap<>(around);
        MISSING.matcher(refusal)
                .results()
                .map(found -> found.group(1))
                .forEach(name -> values(new Setting("", name, null, around)).stream()
                        .findFirst()
                        .ifPresent(value -> context.put(name, value)));
        Matcher known = KNOWN.matcher(refusal);
        List<Setting> keys = new ArrayList<>();
        for (String name : known.find() ? List.of(known.group(1).split(", ")) : List.<String>of()) {
            var key = new Setting("", table + Text.key(name), null, context);
            if (toml.contains(key.name) || name.matches("scenarios|tables")) {
                continue;
            }
            if (context.keySet().stream().noneMatch(set -> set.startsWith(key.name + "."))
                    && !expected(key).startsWith("a table")) {
                keys.add(key);
            } else if (!table.matches("indices\\.|.*tied\\.") || opened.add(table)) {
                keys.addAll(lacking(key.name + ".", context));
            }
        }
        return keys;
    }

    private static String dotted(List<String> path) {
        return path.stream().map(Text::key).collect(Collectors.joining("."));
    }

    /** What the reader says that a key must be. */
    private String expected(Setting key) {
        return expected.computeIfAbsent(key, _ -> {
            Matcher found =
                    Pattern.compile(Pattern.quote(key.name) + " must be (.*)").matcher(refusal(key, JUNK));
            return found.find() ? found.group(1).replace(", not " + JUNK, "") : "";
        });
    }

    private String refusal(Setting key, String value) {
        try {
            file.read(key.choices(value), 1);
            return "";
        } catch (InputException refused) {
            return String.valueOf(refused.getMessage());
        }
    }

    /** In TOML, the likeliest to be accepted first. The reader is asked only if those near the file's own do not serve. */
    Iterator<String> changes(Setting key) {
        return Stream.concat(near(key.given), Stream.of(key).flatMap(own -> values(own).stream()))
                .distinct()
                .filter(value -> key.given == null || !value.equals(written(key.given)))
                .iterator();
    }

    private static Stream<String> near(@Nullable Object given) {
        return switch (given) {
            case Long whole -> Stream.of(whole - 1, whole + 1).map(String::valueOf);
            case Double number -> Stream.of(number * 0.9).map(String::valueOf);
            case TomlArray list ->
                Stream.concat(
                        IntStream.of(list.size() - 1, 0)
                                .boxed()
                                .flatMap(i -> near(list.get(i)).map(item -> with(list, i, item))),
                        Stream.of(with(list, list.size() - 1, "")));
            case null, default -> Stream.of();
        };
    }

    private static String with(TomlArray list, int at, String item) {
        return IntStream.range(0, list.size())
                .mapToObj(i -> i == at ? item : written(list.get(i)))
                .collect(Collectors.joining(", ", "[", "]"));
    }

    private static String written(Object value) {
        return switch (value) {
            case String text -> Text.quoted(text);
            case TomlArray list -> with(list, -1, "");
            default -> value.toString().replace("Infinity", "inf");
        };
    }

    private List<String> values(Setting key) {
        String expected = expected(key);
        List<String> values = new ArrayList<>();
        Matcher range = RANGE.matcher(expected);
        if (range.find()) {
            double least = Double.parseDouble(range.group(1));
            double most = Double.parseDouble(range.group(2));
            boolean whole = expected.matches(".*(whole|first and the last).*");
            List<String> numbers = (most > 1000 && most < 10_000 && whole
                            ? Stream.concat(years.stream().map(Integer::doubleValue), Stream.of(least + 3, least + 9))
                            : whole
                                    ? Stream.of(least + 2, least + 1, least + 4, least, 12.0, 25.0)
                                    : (most > 1e9
                                            ? Stream.of(8e5, 2e5, 2e6, 0.3)
                                            : Stream.of(0.3, 0.02, 2.0, 30.0, 0.6, least)))
                    .filter(number -> number >= least && number <= most)
                    .distinct()
                    .map(Text::number)
                    .toList();
            values.addAll(numbers);
            if (expected.matches("(a list|two numbers).*")) {
                List<String> rising = numbers.stream()
                        .limit(4)
                        .sorted(Comparator.comparing(Double::valueOf))
                        .toList();
                IntStream.range(1, rising.size())
                        .forEach(i -> values.add(0, "[" + rising.get(i - 1) + ", " + rising.get(i) + "]"));
            }
        }
        QUOTED.matcher(expected).results().forEach(word -> values.add(word.group()));
        if (expected.contains("true or false")) {
            values.addAll(List.of("true", "false"));
        }
        if (values.isEmpty()) {
            Stream.of("scenarios", "fleets")
                    .flatMap(table ->
                            toml.getTableOrEmpty(table).keySet().stream().limit(2))
                    .forEach(name -> values.add(Text.quoted(name)));
            values.addAll(List.of("\"perfect\"", "\"ISO-8859-1\"", "\"UTF-8\"", "[0, 0.001]"));
        }
        return values;
    }
}

package org.rorqual.internal.ffi;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.command.Commands;
import org.rorqual.internal.job.Command;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.result.Findings;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/**
 * Puts the engine's messages in a host's terms. The engine speaks of flags, files and lines, and its checkpoints keep those
 * words for any front end. A user of R or Python wrote arguments, list elements and rows.
 */
final class Wording {
    /** The JSON keys and the columns that hold messages. All else may be a user's own text. */
    private static final Set<String> MESSAGES = Set.of(
            "warnings",
            "assumed",
            "harmless",
            "failure",
            "caveat",
            "not_ranked",
            "objection",
            "understood",
            "file",
            "part",
            "note");

    private static final Set<String> TITLES = Set.of("title", "description");
    private static final Map<String, Boolean> IS_SWITCH = Stream.concat(
                    Commands.ALL.stream()
                            .flatMap(command -> command.options().stream())
                            .map(option -> Map.entry(option.key(), option.kind() == Option.Kind.FLAG)),
                    Stream.of("scenario", "set", "fix", "out", "shard", "threads", "overwrite")
                            .map(key -> Map.entry(key, key.equals("overwrite"))))
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, (first, _) -> first));
    private static final Pattern FLAG = Pattern.compile("(?<![^\\s('])(?:(?<quote>')?(?<command>"
            + Commands.ALL.stream().map(Command::name).collect(Collectors.joining("|"))
            + ") )?(?:--|-(?=n\\b))(?<key>" + anyOf(IS_SWITCH.keySet())
            + ")(?![\\w-])(?: (?<value>-?\\d+(?:\\.\\d+)?)\\b)?(?<end>')?");
    /** Text in quotes is the user's own, unless it is a command with its flags. */
    private static final Pattern QUOTED = Pattern.compile("(?<!\\w)'(?![a-z]+ -)(.+?)'(?!\\w)");

    private static final String HELD = "\ue000";
    private static final Pattern NUMBER = Pattern.compile("\\d+");
    private static final Pattern SECTION = Pattern.compile("(?<!\\S)\\[([a-z_][\\w.-]*)]");
    private static final Pattern VECTOR = Pattern.compile("(?<!\\S)\\[((?:[-\\d\"][^\\[\\]]*))]");
    private static final Pattern INLINE_TABLE = Pattern.compile("\\{ ([^{}]*) }");

    private static final Pattern CHOICES = Pattern.compile("(?m)^With .*");
    private static final Pattern TOML_PIECE = Pattern.compile("\"(?<text>[^\"]*)\"(?<assigns> = )?|[{}]");

    private final Host host;
    private final Map<String, Origin> origins;
    private final boolean isList;
    private final Pattern place;

    Wording(Host host, Map<String, Origin> origins) {
        this.host = host;
        this.origins = origins;
        isList = origins.containsValue(Origin.MODEL);
        place = Pattern.compile("(?<![\\w/.-])(?<file>" + anyOf(origins.keySet()) + ")(?![\\w/])"
                + "|(?<other>\\S)(?=, lines? \\d)"
                + "|(?<on>on )?\\bline(?<many>s?) (?<lines>\\d+(?:(?:-|, )\\d+)*)"
                + "|\\bcolumn (?<column>\\d{1,9})(?<named>, ')?");
    }

    private static String anyOf(Set<String> words) {
        return words.isEmpty()
                ? "(?!)"
                : words.stream()
                        .sorted(Comparator.comparingInt(String::length).reversed())
                        .map(Pattern::quote)
                        .collect(Collectors.joining("|"));
    }

    /** Runs a step, and rewords its failure. */
    <T> T of(Supplier<T> step) {
        try {
            return step.get();
        } catch (InputException problem) {
            throw new InputException(message(String.valueOf(problem.getMessage()), null));
        } catch (NoResultException none) {
            throw new NoResultException(message(String.valueOf(none.getMessage()), null));
        }
    }

    Outcome outcome(Outcome outcome) {
        if (host == Host.C) {
            return outcome;
        }
        Findings found = outcome.findings();
        return new Outcome(
                object(outcome.tree(), false),
                new Findings(
                        object(found.body(), false),
                        found.tables().stream().map(this::table).toList(),
                        found.warnings().stream()
                                .map(warning -> message(warning, null))
                                .toList(),
                        found.usable()));
    }

    /** A long table of replicates is copied only if one of its messages changes. */
    private Table table(Table table) {
        int[] worded = IntStream.range(0, table.columns().size())
                .filter(i -> MESSAGES.contains(table.columns().get(i))
                        || TITLES.contains(table.columns().get(i)))
                .toArray();
        int file = table.columns().indexOf("file");
        Function<List<Object>, List<Object>> reword = row -> {
            List<Object> cells = new ArrayList<>(row);
            for (int i : worded) {
                cells.set(
                        i,
                        value(
                                table.columns().get(i),
                                row.get(i),
                                false,
                                file < 0 ? null : origins.get(row.get(file).toString())));
            }
            return cells;
        };
        return worded.length == 0
                        || table.rows().stream()
                                .allMatch(row -> reword.apply(row).equals(row))
                ? table
                : new Table(
                        table.name(),
                        table.columns(),
                        table.rows().stream().map(reword).toList());
    }

    private Map<String, Object> object(Map<String, Object> keys, boolean isMessage) {
        Origin about = origins.get(keys.getOrDefault("file", "").toString());
        Map<String, Object> worded = new LinkedHashMap<>();
        keys.forEach(
                (key, item) -> worded.put(key, key.equals("settings") ? item : value(key, item, isMessage, about)));
        return worded;
    }

    private Object value(String key, Object value, boolean within, @Nullable Origin about) {
        boolean isMessage = within || MESSAGES.contains(key);
        return switch (value) {
            case String text when isMessage -> message(text, about);
            case String text when TITLES.contains(key) && Origin.MODEL.equals(origins.get(text)) -> "An untitled model";
            case Map<?, ?> _ -> object(Json.asObject(value), isMessage);
            case List<?> items ->
                items.stream().map(item -> value(key, item, isMessage, about)).toList();
            default -> value;
        };
    }

    /** Takes the table that its line numbers belong to, if it does not name one itself. */
    String message(String text, @Nullable Origin about) {
        if (host == Host.C || text.isEmpty()) {
            return text;
        }
        return text.lines()
                .map(line -> sparingQuotes(
                        line, rest -> options(places(isList ? literals(withoutModelFile(rest)) : rest, about))))
                .collect(Collectors.joining("\n"));
    }

    private String sparingQuotes(String line, UnaryOperator<String> reword) {
        List<String> quoted = new ArrayList<>();
        String rest = replace(QUOTED, line, found -> {
            if (origins.containsKey(found.group(1))) {
                return found.group();
            }
            quoted.add(found.group(1));
            return "'" + HELD + (quoted.size() - 1) + HELD + "'";
        });
        return replace(
                Pattern.compile(HELD + "(\\d+)" + HELD),
                reword.apply(rest),
                found -> quoted.get(Integer.parseInt(found.group(1))));
    }

    /** A message names the key after its place, so the place can go. */
    private static String withoutModelFile(String line) {
        String file = "(?<![\\w/.-])" + Pattern.quote(Definition.MODEL) + "(, line \\d+)?";
        return line.replaceAll(file + ": ", "")
                .replaceAll(file, "the model")
                .replace("the model file", "the model")
                .replace("the name of a table file", "a table, or the name of its file");
    }

    /** The pieces of TOML that a message suggests. */
    private String literals(String line) {
        String text = line.equals("[priors]")
                ? "priors:"
                : SECTION.matcher(line.replace("a table [", "the key [")).replaceAll("`$1`");
        text = replace(
                VECTOR, text, found -> host.vector.formatted(found.group(1).replace("inf", host.infinity)));
        return replace(
                        INLINE_TABLE,
                        text,
                        found -> host.list.formatted(found.group(1).replace(" = ", host.assign)))
                .replace("true or false", host.yes + " or " + host.no);
    }

    /** Lines and columns belong to the file that was named last. */
    private String places(String line, @Nullable Origin about) {
        Origin table = about;
        var text = new StringBuilder();
        Matcher found = place.matcher(line);
        while (found.find()) {
            String words = found.group();
            if (found.group("file") != null) {
                table = origins.get(words);
                words = table == null ? words : table.key();
            } else if (found.group("other") != null) {
                table = null;
            } else if (table != null) {
                words = found.group("lines") != null ? rows(found, table) : column(found, table);
            }
            found.appendReplacement(text, Matcher.quoteReplacement(words));
        }
        return found.appendTail(text).toString();
    }

    private String rows(MatchResult found, Origin table) {
        int first = table.heading().isEmpty() ? 1 : 2;
        String in = found.group("on") == null ? "" : "in ";
        return first == 2 && found.group("lines").equals("1")
                ? in + "the column names"
                : in + "row" + found.group("many") + " "
                        + replace(
                                NUMBER,
                                found.group("lines"),
                                line -> Long.toString(Long.parseLong(line.group()) - first + host.firstRow));
    }

    private static String column(MatchResult found, Origin table) {
        int column = Integer.parseInt(found.group("column")) - 1;
        if (found.group("named") != null) {
            return "column '";
        }
        if (column < 0 || column >= table.heading().size()) {
            return found.group();
        }
        String name = table.heading().get(column);
        return column == 0 && name.isEmpty() ? "its name" : "column '" + name + "'";
    }

    /** A result as text. Its line of choices has the settings as they were written for the reader. */
    String summary(String text) {
        return host == Host.C
                ? text
                : options(replace(CHOICES, text, line -> replace(TOML_PIECE, line.group(), this::piece)));
    }

    private String piece(MatchResult found) {
        String text = found.group("text");
        if (text != null) {
            return found.group("assigns") != null
                    ? text + host.assign
                    : origins.containsKey(text) ? "a table" : found.group();
        }
        return found.group().equals("{") ? host.list.formatted("").replace(")", "") : ")";
    }

    /** Flags as arguments, and commands as calls. */
    private String options(String text) {
        return replace(
                FLAG,
                text.replaceAll("(?<!\\S)--(set|vary|tune) \\S+: ", "--$1: ")
                        .replace("--json and --out", "the result's tables"),
                found -> {
                    String key = found.group("key");
                    String value = found.group("value");
                    boolean isSwitch = IS_SWITCH.getOrDefault(key, false);
                    String argument = key.replace('-', '_')
                            + (value != null ? host.assign + value : isSwitch ? host.assign + host.yes : "");
                    String end = found.group("quote") == null && found.group("end") != null ? "'" : "";
                    return found.group("command") == null
                            ? "`" + argument + "`" + end
                            : "`" + host.prefix + found.group("command") + "(" + argument
                                    + (value != null || isSwitch ? "" : host.assign + "...") + ")`" + end;
                });
    }

    private static String replace(Pattern pattern, String text, Function<MatchResult, String> by) {
        return pattern.matcher(text).replaceAll(found -> Matcher.quoteReplacement(by.apply(found)));
    }
}

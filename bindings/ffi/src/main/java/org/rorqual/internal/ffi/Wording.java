package org.rorqual.internal.ffi;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message.Place;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.Voice;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/** The voice of a host. A user of R or Python wrote arguments, list elements and rows, where the command line has flags and files. */
record Wording(Host host, Map<String, Origin> origins) implements Voice {
    /** Runs a step, and words its failure. */
    <T> T of(Supplier<T> step) {
        try {
            return step.get();
        } catch (InputException problem) {
            throw new InputException(say(problem.template()));
        } catch (NoResultException none) {
            throw new NoResultException(say(none.template()));
        }
    }

    @Override
    public String words(Place place, boolean heading) {
        if (host == Host.C) {
            return place.words();
        }
        String first = place.arguments().isEmpty() ? "" : place.argument(0);
        Origin table = origins.get(first);
        boolean isList = origins.containsValue(Origin.MODEL);
        return switch (place.kind()) {
            // A message names the key after its place, so the model itself needs no name.
            case FILE ->
                table == null ? place.words() : !table.equals(Origin.MODEL) ? table.key() : heading ? "" : "the model";
            case TITLE -> table == null ? place.words() : "An untitled model";
            case LINES -> table == null ? place.words() : rows(place.argument(1), table);
            case COLUMN -> table == null ? place.words() : column(place, table);
            case OPTION -> "`" + argument(first, place.argument(1)) + "`";
            case GIVEN -> "`" + first + "`" + (heading ? "" : " " + place.argument(1));
            case COMMAND ->
                host.prefix + first + "(" + argument(place.argument(1), place.argument(2))
                        + (place.argument(2).isEmpty() ? host.assign + "...)" : ")");
            case SECTION -> isList ? "`" + first + "`" : place.words();
            case TOML -> isList ? pasted(place.words()) : place.words();
            case CHOICE -> pasted(place.words());
            case WAY -> isList ? "set: " + first + " = " + pasted(place.argument(1)) : place.words();
            case PHRASE -> first;
        };
    }

    private String argument(String key, String value) {
        return key.replace('-', '_') + (value.isEmpty() ? "" : host.assign + pasted(value));
    }

    private String rows(String runs, Origin table) {
        int first = table.heading().isEmpty() ? 1 : 2;
        if (first == 2 && runs.equals("1")) {
            return "the column names";
        }
        return (runs.contains(",") || runs.contains("-") ? "rows " : "row ")
                + Arrays.stream(runs.split(", "))
                        .map(run -> Arrays.stream(run.split("-"))
                                .map(line -> Integer.toString(Integer.parseInt(line) - first + host.firstRow))
                                .collect(Collectors.joining("-")))
                        .collect(Collectors.joining(", "));
    }

    private static String column(Place place, Origin table) {
        int column = Integer.parseInt(place.argument(1)) - 1;
        if (column < 0 || column >= table.heading().size()) {
            return place.words();
        }
        String name = table.heading().get(column);
        return column == 0 && name.isEmpty() ? "its name" : "column '" + name + "'";
    }

    /** A value or a setting in the host's language. Text that is no TOML stays as it is. */
    private String pasted(String toml) {
        TomlParseResult value = Toml.parse("value = " + toml);
        TomlParseResult setting = Toml.parse(toml);
        return !value.hasErrors()
                ? literal(Objects.requireNonNull(value.get("value")))
                : setting.hasErrors() ? toml : members(setting, " = ");
    }

    private String literal(Object value) {
        return switch (value) {
            case TomlTable table ->
                host == Host.PYTHON && !table.keySet().stream().allMatch(Wording::isName)
                        ? "{" + members(table, ": ") + "}"
                        : host.list.formatted(members(table, host.assign));
            case TomlArray array -> {
                boolean nested = array.toList().stream().anyMatch(item -> item instanceof TomlTable);
                yield (nested && host == Host.R ? host.list : host.vector)
                        .formatted(array.toList().stream().map(this::literal).collect(Collectors.joining(", ")));
            }
            case Boolean flag -> flag ? host.yes : host.no;
            case Double number when number.isInfinite() -> (number < 0 ? "-" : "") + host.infinity;
            case String text -> origins.containsKey(text) ? "a table" : Text.quoted(text);
            default -> value.toString();
        };
    }

    private String members(TomlTable table, String assign) {
        return table.keySet().stream()
                .map(key -> (isName(key) && !assign.equals(": ") ? key : Text.quoted(key))
                        + assign
                        + literal(Objects.requireNonNull(table.get(List.of(key)))))
                .collect(Collectors.joining(", "));
    }

    private static boolean isName(String key) {
        return key.matches("[a-zA-Z]\\w*");
    }
}

package org.rorqual.internal.ffi;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.result.Json;

/** The options that the command line takes as KEY=A,B,... and a host as an object of keys, each with its values. */
final class Assignments {
    private static final List<String> OPTIONS = List.of("vary", "to");

    private Assignments() {}

    /** Replaces each such object by the command line's texts. */
    static void spell(Map<String, Object> options) {
        for (String option : OPTIONS) {
            options.computeIfPresent(option, (_, given) -> given instanceof Map<?, ?> ? texts(option, given) : given);
        }
    }

    private static List<String> texts(String option, Object object) {
        return Json.asObject(object).entrySet().stream()
                .map(key -> key.getKey() + "="
                        + (key.getValue() instanceof List<?> ? Json.asList(key.getValue()) : List.of(key.getValue()))
                                .stream().map(value -> text(option, value)).collect(Collectors.joining(",")))
                .toList();
    }

    /** A host's sequences carry rounding in their last digits, which a name should not show. */
    private static String text(String option, Object value) {
        if (value instanceof Double number && Double.isFinite(number)) {
            return new BigDecimal(number, new MathContext(15))
                    .stripTrailingZeros()
                    .toPlainString();
        }
        var tables = new Definition(Map.of(), Map.of());
        String text = value instanceof String plain ? plain : tables.toml(value, option);
        InputException.require(
                tables.files.isEmpty(), "the option '" + option + "' takes the names of files, and no tables");
        return text;
    }
}

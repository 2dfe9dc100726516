package org.rorqual.internal.table;

import java.util.Map;

/**
 * How to read one table. An empty string leaves a choice to be detected.
 *
 * @param columns for a standard column name, the heading that this table uses
 */
public record TableOptions(
        String sheet,
        String encoding,
        String decimal,
        boolean middleAges,
        boolean emptyIsZero,
        boolean missingYearsAreZero,
        Map<String, String> columns) {
    public static final TableOptions DEFAULT = new TableOptions("", "", "", false, false, false, Map.of());
}

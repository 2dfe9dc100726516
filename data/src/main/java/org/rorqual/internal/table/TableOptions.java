package org.rorqual.internal.table;

import java.util.Map;
import java.util.Set;

/**
 * How to read one table. An empty string leaves a choice to be detected.
 *
 * @param columns for a standard column name, the heading that this table uses
 * @param ownColumns those of them that were set for this very table, so that it must have them
 */
public record TableOptions(
        String sheet,
        String encoding,
        String decimal,
        boolean middleAges,
        boolean emptyIsZero,
        boolean missingYearsAreZero,
        Map<String, String> columns,
        Set<String> ownColumns) {
    public static final TableOptions DEFAULT = new TableOptions("", "", "", false, false, false, Map.of(), Set.of());
}

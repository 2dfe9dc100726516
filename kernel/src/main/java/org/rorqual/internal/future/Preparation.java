package org.rorqual.internal.future;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Table;

/** What advice finds before any option is run, and the options that it leaves to be run. Filled on one thread. */
public final class Preparation {
    /** The subject of the assumption that says why no risk is given. */
    public static final String NO_RISKS = "no risks";

    /** Reference points and limits, by name. */
    public final Map<String, Value> estimates = new LinkedHashMap<>();

    /** What was assumed, in words, by subject. */
    public final Map<String, String> assumptions = new LinkedHashMap<>();

    /** The one called "past" has a column "year", and one for each series whose fan it should lead into. */
    public final List<Table> tables = new ArrayList<>();

    public final List<String> warnings = new ArrayList<>();

    /** Null if there is nothing to project. */
    public @Nullable Outlook<?> outlook;

    public void put(String name, double value) {
        estimates.put(name, Value.exact(value));
    }

    /** Adds all but another's outlook. */
    public void addAll(Preparation other) {
        estimates.putAll(other.estimates);
        assumptions.putAll(other.assumptions);
        tables.addAll(other.tables);
        warnings.addAll(other.warnings);
    }
}

package org.rorqual.internal.report;

import java.util.Map;
import java.util.Set;

/** What the series are called on an axis, with their units. */
final class Axes {
    private static final Map<String, String> LABELS = Map.ofEntries(
            Map.entry("total", "Abundance, ages 1+ (animals)"),
            Map.entry("recruits", "Recruits (animals)"),
            Map.entry("females", "Adult females (animals)"),
            Map.entry("K", "Carrying capacity (adult females)"),
            Map.entry("depletion", "Mature females / carrying capacity"),
            Map.entry("recruits_per_female", "Recruits per adult female"),
            Map.entry("share", "Share of the stock (proportion)"),
            Map.entry("selectivity", "Selectivity (relative)"),
            Map.entry("mortality", "Natural mortality (per year)"));

    private Axes() {}

    /** The part of a series' name before any fleet or area. */
    static String family(String series) {
        return series.split("\\.", 2)[0];
    }

    static String y(String series) {
        return LABELS.getOrDefault(family(series), series);
    }

    static String x(String series) {
        return Set.of("selectivity", "mortality").contains(family(series)) ? "Age (years)" : "Year";
    }

    /** A scalar's name, with its unit where it has one. */
    static String scalar(String name) {
        return name
                + (name.matches("M\\d?(\\.\\d+)?|MSYR.*|trend\\(.*|r|X(\\.\\d+)?")
                        ? " (per year)"
                        : name.matches("K\\d+")
                                ? " (adult females)"
                                : name.matches("(total|recruits|females)\\[[^/]*") ? " (animals)" : "");
    }

    static boolean isMain(String name) {
        return name.matches("M|MSYR_1plus|K1|gamma");
    }
}

package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Doubt.Way;

/** The units in which a table's numbers were read, to set against those that its titles, notes and remarks speak of. */
final class Scale {
    static final Way AS_THEY_STAND = new Way("If they are right as they stand", "unit", 1);

    static final String BY_WEIGHT =
            " If they are weights, give numbers, or set `unit` to 1 over the weight of one animal,"
                    + " such as 0.04 for 25 t.";

    private final Set<Integer> exponents = new HashSet<>();
    private final Set<Measure> measures = new HashSet<>();
    private boolean given;
    private String heading = "";

    /** Takes over what another has noted. */
    void take(Scale other) {
        exponents.addAll(other.exponents);
        measures.addAll(other.measures);
        given = other.given;
        heading = other.heading;
    }

    /** Notes that some numbers were read, in the unit of their heading. */
    void read(Measure measure, Unit unit) {
        measures.add(measure);
        exponents.add(unit.exponent);
    }

    /** Notes the words that head weights or rates. */
    void headed(String words) {
        heading = words;
    }

    /** The unit of weight in that heading, or else in a title or note on weights. */
    Optional<WeightUnit> weightUnit(Account account) {
        return WeightUnit.in(heading)
                .filter(_ -> heading.length() > 1)
                .or(() -> account.unfinished()
                        .map(line -> String.join(" ", account.unclaimed(line)))
                        .filter(words -> words.toLowerCase(Locale.ROOT).contains("weight"))
                        .flatMap(words -> WeightUnit.in(words).stream())
                        .findFirst());
    }

    /** Notes that the user or the file's format has settled the unit. */
    void settle() {
        given = true;
    }

    List<Doubt> doubts(Account account) {
        if (given) {
            return List.of();
        }
        boolean animals = measures.stream().anyMatch(Measure::isAnimals);
        Map<Unit, SortedSet<Integer>> byUnit = new TreeMap<>(Comparator.comparing(unit -> unit.label));
        account.unfinished().forEach(line -> {
            List<String> cells = account.unclaimed(line);
            // Over the years, t is time.
            boolean time = line.cell(0).equalsIgnoreCase("t") && !account.usedLines.contains(line.number());
            Unit unit = animals && !time && Unit.saysAllAreWeights(cells) ? Unit.WEIGHT : Unit.factorStatedIn(cells);
            if (unit != Unit.NONE && !(unit.isMultiple() && exponents.equals(Set.of(unit.exponent)))) {
                byUnit.computeIfAbsent(unit, _ -> new TreeSet<>()).add(line.number());
            }
        });
        List<Doubt> doubts = new ArrayList<>();
        byUnit.forEach((unit, lines) -> doubts.add(doubt(account, unit, lines, animals)));
        return doubts;
    }

    private Doubt doubt(Account account, Unit unit, SortedSet<Integer> lines, boolean animals) {
        boolean unscaled = exponents.stream().allMatch(exponent -> exponent == 0);
        String text = account.place(lines) + ": this speaks of " + unit.label + ", but the numbers are "
                + (unit == Unit.WEIGHT ? "read as animals." : unscaled ? "read as they stand." : "not read so.");
        if (unit == Unit.WEIGHT) {
            return Doubt.refused(text + BY_WEIGHT, new Way("If they are animals", "unit", 1));
        }
        if (lines.stream().anyMatch(account.usedLines::contains) && !lines.containsAll(account.usedLines)) {
            return Doubt.refused(text + " Give every row in one unit.", AS_THEY_STAND);
        }
        if (measures.contains(Measure.INDEX)) {
            return Doubt.harmless(text + " An index may be in any unit.");
        }
        // A fish stock's results are in the unit of its catches, and one title often serves all its tables.
        if (unit.isMultiple() && unscaled && !measures.contains(Measure.ANIMALS)) {
            return Doubt.assumed(text + (animals ? " Numbers in the results are in " + unit.label + " too." : ""));
        }
        return animals && unit.isMultiple()
                ? Doubt.refused(text, new Way("If they are " + unit.label, "unit", (long) unit.plain(1)), AS_THEY_STAND)
                : Doubt.refused(text + (animals ? " Set `unit` to the animals that 1 stands for." : ""), AS_THEY_STAND);
    }
}

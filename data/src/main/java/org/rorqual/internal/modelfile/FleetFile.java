package org.rorqual.internal.modelfile;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.vpa.VpaSpecification.Decline;
import org.rorqual.internal.model.vpa.VpaSpecification.FleetUse;
import org.rorqual.internal.model.vpa.VpaSpecification.Line;
import org.rorqual.internal.model.vpa.VpaSpecification.Logistic;
import org.rorqual.internal.model.vpa.VpaSpecification.Sampling;
import org.rorqual.internal.model.vpa.VpaSpecification.SelectivityForm;
import org.rorqual.internal.model.vpa.VpaSpecification.Steps;
import org.rorqual.internal.stock.CatchAtAge;
import org.rorqual.internal.stock.FleetCatch;
import org.rorqual.internal.table.Columns;

/** Reads the [fleets] of an ADAPT-VPA model file. */
record FleetFile(Section root, TableFiles files, AgeingFile ageing, int maxAge, int fitAge, int step) {
    record Fleet(FleetUse use, FleetCatch data) {}

    List<Fleet> read() {
        root.require("fleets", "at least one table such as " + Message.section("fleets.commercial"));
        Section fleets = root.section("fleets");
        return fleets.keys().stream()
                .filter(fleets::has)
                .map(name -> fleet(name, fleets.section(name)))
                .toList();
    }

    private Fleet fleet(String name, Section fleet) {
        List<CatchAtAge> catches = files.catches(fleet, "catches");
        int firstYear = fleet.year("first_year", 0);
        int lastYear = fleet.integer("last_year", Section.LAST_YEAR, firstYear, Section.LAST_YEAR);
        files.claim(fleet, "catches", firstYear, lastYear);
        if (!fleet.flag("aged", true)) {
            fleet.idle(
                    "the fleet is not aged",
                    "first_fitted_age",
                    "aged_from",
                    "unaged_years",
                    "numbers_aged",
                    "selectivity",
                    "ageing_cv",
                    "ageing_matrix",
                    "ageing_bias",
                    "ageing_pairs");
            return new Fleet(
                    new FleetUse(name, firstYear, lastYear, null), new FleetCatch(name, catches, List.of(), Map.of()));
        }
        int firstAge = fleet.integer("first_fitted_age", 1, 1, Section.OLDEST);
        if (firstAge >= fitAge) {
            root.problem(
                    "fit_age",
                    "is " + fitAge + ", but must exceed the first fitted age of fleet '" + name + "', " + firstAge);
        }
        for (CatchAtAge table : catches) {
            requireBoundary(table, firstAge - 1, fleet, "first_fitted_age", firstAge);
            requireBoundary(table, fitAge, root, "fit_age", fitAge);
            if (table.groups().getFirst().first() > firstAge) {
                fleet.problem(
                        "first_fitted_age",
                        "is " + firstAge + ", but " + table.source() + " starts at age "
                                + table.groups().getFirst().first());
            }
            if (table.groups().getLast().last() < fitAge) {
                root.problem(
                        "fit_age",
                        "is " + fitAge + ", but " + table.source() + " ends at age "
                                + table.groups().getLast().last());
            }
        }
        if ((firstAge - 1) % step != 0) {
            fleet.problem("first_fitted_age", "is " + firstAge + ", which cuts through a block of " + step + " ages");
        }
        int agedFrom = fleet.year("aged_from", 0);
        int firstListed = catches.stream().mapToInt(CatchAtAge::firstYear).min().orElse(Section.LAST_YEAR);
        var sampling = new Sampling(
                firstAge,
                agedFrom,
                Set.copyOf(fleet.integers("unaged_years", List.of(), 0, Section.LAST_YEAR)),
                selectivity(name, fleet.section("selectivity"), firstAge),
                ageing.of(name, fleet, Math.max(firstListed, Math.max(firstYear, agedFrom))));
        return new Fleet(
                new FleetUse(name, firstYear, lastYear, sampling),
                new FleetCatch(name, catches, List.of(), numbersAged(fleet)));
    }

    private void requireBoundary(CatchAtAge table, int lastBelow, Section section, String key, int value) {
        table.groups().stream()
                .filter(group -> group.first() <= lastBelow && lastBelow < Math.min(group.last(), maxAge))
                .forEach(group -> section.problem(
                        key,
                        "is " + value + ", which cuts through the age group " + group.label() + " of "
                                + table.source()));
    }

    private Map<Integer, Double> numbersAged(Section fleet) {
        Map<Integer, Double> aged = new HashMap<>();
        if (!fleet.has("numbers_aged")) {
            return aged;
        }
        if (fleet.isText("numbers_aged") || fleet.hasFile("numbers_aged")) {
            Map<Object, String> seen = new HashMap<>();
            files.one(
                            fleet,
                            "numbers_aged",
                            (inputs, name, options) ->
                                    Columns.read(inputs, name, options, Columns.Kind.yearly("aged"), entry -> {
                                        Columns.requireNew(
                                                seen, entry.year(), entry.place(), "the year " + entry.year());
                                        return Map.entry(entry.year(), entry.count("aged"));
                                    }))
                    .ifPresent(entries -> entries.forEach(entry -> aged.put(entry.getKey(), entry.getValue())));
            return aged;
        }
        Section byYear = fleet.section("numbers_aged");
        byYear.keys().stream()
                .filter(key -> key.matches("\\d{1,4}"))
                .forEach(key -> aged.put(Integer.valueOf(key), byYear.number(key, 0, 0, 1e9)));
        return aged;
    }

    private SelectivityForm selectivity(String fleet, Section section, int firstAge) {
        if (section.choice("form", "steps", "logistic").equals("logistic")) {
            section.idle("the form is \"logistic\"", "steps", "line");
            if (section.has("decline")) {
                section.require("decline_from", "the age at which the decline starts");
            }
            Decline decline = section.has("decline_from")
                    ? new Decline(
                            section.integer("decline_from", 1, 1, maxAge - 1),
                            section.fixedOrEstimated("decline", null, -1, 1))
                    : null;
            return new Logistic(
                    section.fixedOrEstimated("age50", null, -maxAge, maxAge),
                    section.fixedOrEstimated("width", null, 0.01, 10.0 * maxAge),
                    decline);
        }
        section.idle("the form is \"steps\"", "age50", "width", "decline_from", "decline");
        List<Integer> steps = section.rising("steps", List.of(), 0, firstAge, maxAge);
        if (!steps.isEmpty() && steps.getLast() >= fitAge) {
            section.problem(
                    "steps", "must end before fit_age, " + fitAge + ", so that some fitted age has selectivity 1");
        }
        return new Steps(
                steps,
                section.has("line")
                        ? line(fleet, section.section("line"), steps.isEmpty() ? 0 : steps.getLast())
                        : null);
    }

    private @Nullable Line line(String fleet, Section own, int lastStep) {
        String owner = own.text("shared_with", fleet);
        Section fleets = root.section("fleets");
        if (!fleets.keys().contains(owner)
                || !fleets.section(owner).section("selectivity").has("line")) {
            own.allow("from");
            own.problem("shared_with", "must name a fleet whose selectivity has a line");
            return null;
        }
        Section source = fleets.section(owner).section("selectivity").section("line");
        own.require("from", "the youngest age on the line");
        source.require("to", "the age at which the line reaches 1");
        source.require("at", "the age whose selectivity is the line's value");
        int to = source.integer("to", maxAge, 2, maxAge);
        int at = source.integer("at", 1, 1, to - 1);
        int from = own.integer("from", at, lastStep + 1, at);
        Double value = source.fixedOrEstimated("value", null, 1e-9, 100);
        if (value != null && 1 + (value - 1) * (to - from) / (to - at) <= 0) {
            source.problem("value", "makes the selectivity of fleet '" + fleet + "' zero or less at age " + from);
        }
        return new Line(from, at, to, owner, value);
    }
}

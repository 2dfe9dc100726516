package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Doubt.Way;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Errors;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Fleet;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Keys;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Measure;
import org.rorqual.internal.model.statespace.StateSpaceSpecification;
import org.rorqual.internal.model.statespace.StateSpaceSpecification.FleetUse;
import org.rorqual.internal.modelfile.Couplings.Ages;
import org.rorqual.internal.modelfile.StateSpaceFile.Layered;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.stock.Ageing;
import org.rorqual.internal.stock.FishStock;
import org.rorqual.internal.stock.FishSurvey;
import org.rorqual.internal.stock.Span;
import org.rorqual.internal.table.MatrixReader;

/** Reads how a state-space model fits the catch and each survey, from the tables under {@code fleets}. */
final class StateSpaceFleets {
    private static final String FLEETS = "fleets";
    private static final String MEASURE = "measure";
    private static final String PLUS_GROUP = "plus_group";

    private static final List<String> MEASURES = List.of("ssb", "catch", "fishable", "biomass", "numbers", "fbar");

    private static final List<Group> ALL = List.of(new Group(List.of(), List.of(), ""));

    private final Layered top;
    private final TableFiles files;
    private final FishFile file;
    private final FishStock stock;
    private final List<FiledFleet> fleets;
    private final Couplings couplings;
    private final AgeingFile ageing;

    StateSpaceFleets(
            Layered top,
            TableFiles files,
            FishFile file,
            FishStock stock,
            List<FiledFleet> fleets,
            Couplings couplings) {
        this.top = top;
        this.files = files;
        this.file = file;
        this.stock = stock;
        this.fleets = fleets;
        this.couplings = couplings;
        Span ages = stock.ages();
        ageing = new AgeingFile(top.own(), files, new MatrixReader.Ages(ages.first(), ages.last(), true), ages.last());
    }

    List<FleetUse> read() {
        Section tables = top.own().section(FLEETS);
        Section weights = top.own().section("observation_weights");
        List<FleetUse> uses = new ArrayList<>();
        for (FiledFleet fleet : fleets) {
            if (!fleet.isCatch() && fleet.name().equals(StateSpaceSpecification.CATCH)) {
                fleet.survey()
                        .ifPresent(survey -> tables.problems.add(
                                survey.place() + ": 'catch' is the name of the catch; give this survey another"));
            } else if (fleet.isCatch() || fleet.survey().isPresent()) {
                var keys = new Layered(
                        tables.section(fleet.keyIn(tables, fleets)),
                        top.sam().section(FLEETS).section(fleet.name()));
                uses.add(use(fleet, keys, new ObservationWeights(weights, fleet.keyIn(weights, fleets), files)));
            } else {
                for (Section table : List.of(tables, weights)) {
                    String key = fleet.keyIn(table, fleets);
                    table.allow(key);
                    FishFile.keepDormant(table, List.of(key));
                }
            }
        }
        ageing.close();
        return uses;
    }

    private FleetUse use(FiledFleet filed, Layered keys, ObservationWeights weights) {
        Optional<FishSurvey> survey = filed.survey();
        int firstAge = stock.ages().first();
        Measure measure = survey.map(own -> filed.byAge() ? Measure.NUMBERS_AT_AGE : measure(own, keys))
                .orElse(Measure.CATCH_AT_AGE);
        Span span = filed.byAge() ? survey.map(this::agesOf).orElse(stock.ages()) : new Span(firstAge, firstAge);
        Ages ages = filed.byAge()
                ? new Ages(span.first(), span.last(), filed.firstAge(), filed.lastAge())
                : new Ages(firstAge, firstAge);
        Span years = survey.map(FishSurvey::years).orElse(stock.years());
        AgeTable.Cells values = survey.<AgeTable.Cells>map(own -> own::at).orElse(stock.catches()::at);
        AgeTable weight = weights.read(filed, years, span, values);
        if (!weights.isGiven()) {
            keys.own().idle("the fleet has no observation_weights", "known_variances");
        }
        Errors errors = Errors.INDEPENDENT;
        if (span.count() > 1) {
            errors = switch (keys.with("correlation").choice("correlation", "none", "ar1", "any")) {
                case "ar1" -> Errors.AUTOREGRESSIVE;
                case "any" -> Errors.UNSTRUCTURED;
                default -> Errors.INDEPENDENT;
            };
        } else {
            keys.own().idle("the fleet has one value a year", "correlation");
        }
        int[] none = couplings.none();
        if (errors != Errors.AUTOREGRESSIVE) {
            keys.own().idle("the fleet's correlation is not \"ar1\"", "distance_ages");
        }
        var coupled = new Keys(
                filed.isCatch()
                        ? none
                        : byAge(keys, "q_ages", ages, Group.oldestTwoShared(span.first(), span.last()), true),
                filed.isCatch() ? none : byAge(keys, "b_ages", ages, List.of(), true),
                byAge(keys, "sd_ages", ages, ALL, false),
                byAge(keys, "link_ages", ages, List.of(), true),
                errors == Errors.AUTOREGRESSIVE ? byAge(keys, "distance_ages", ages.steps(), ALL, false) : none);
        // A key may name years that first_year, last_year or a peel cuts off.
        Span named = file.filedYears();
        return new FleetUse(
                new Fleet(
                        filed.name(),
                        measure,
                        survey.map(FishSurvey::timing)
                                .map(timing -> timing.isNaN() ? 0.5 : timing)
                                .orElse(0.0),
                        span.first() - firstAge,
                        span.last() - firstAge,
                        survey.map(own -> filed.byAge() && hasPlusGroup(filed, own, keys))
                                .orElse(stock.plusGroup()),
                        coupled,
                        errors,
                        weights.isGiven() && keys.with("known_variances").flag("known_variances", false),
                        List.of()),
                filed.byAge() ? ageing.of(filed.name(), keys.own(), years.first()) : Ageing.EXACT,
                weight,
                couplings.byYear(keys.with("extra_sd_years"), "extra_sd_years", named, ages),
                filed.isCatch()
                        ? couplings.byYear(keys.with("scale_years"), "scale_years", named, ages)
                        : AgeTable.NONE);
    }

    private int[] byAge(Layered keys, String key, Ages ages, List<Group> usual, boolean optional) {
        return couplings.byAge(keys.with(key), key, ages, usual, optional);
    }

    /** Each column stands at its first age. Only the last may hold several, and then all from there up. */
    private Span agesOf(FishSurvey survey) {
        for (FishSurvey.Column column : survey.columns()) {
            if (column.ages().count() > 1 && column.ages().last() < stock.ages().last()) {
                refusePart(survey, column);
            }
        }
        return survey.columns().stream()
                .map(column -> new Span(column.ages().first(), column.ages().first()))
                .reduce(Span::with)
                .orElseThrow();
    }

    private void refusePart(FishSurvey survey, FishSurvey.Column column) {
        files.raise(Doubt.refused(
                column.index().place() + ": index " + column.index().name() + " is of the "
                        + survey.unit().words + " of ages " + column.ages().words()
                        + " together. This model fits numbers at single ages or in a plus group, and the biomass of all"
                        + " ages.",
                new Way(
                        "To leave it out",
                        top.own()
                                .section("indices")
                                .section(column.index().name())
                                .dotted("use"),
                        "false")));
    }

    private boolean hasPlusGroup(FiledFleet filed, FishSurvey survey, Layered keys) {
        if (survey.ages().last() == stock.ages().last()) {
            keys.own().idle("the survey reaches the stock's last age", PLUS_GROUP);
            return stock.plusGroup() || !survey.isAtAge();
        }
        // SAM's flag is of the survey's last age in the file, so it goes where that age is cut off.
        return (survey.ages().last() == filed.lastAge() ? keys.with(PLUS_GROUP) : keys.own()).flag(PLUS_GROUP, false);
    }

    /** Of a survey of the whole stock. */
    private Measure measure(FishSurvey survey, Layered keys) {
        survey.columns().stream()
                .filter(column -> !column.ages().equals(stock.ages()))
                .limit(1)
                .forEach(column -> refusePart(survey, column));
        Section section = keys.with(MEASURE);
        String usual = switch (survey.unit()) {
            case NUMBERS -> "numbers";
            case BIOMASS -> "biomass";
            case SSB, ANY_BIOMASS -> "ssb";
        };
        if (survey.unit() == FishSurvey.Unit.ANY_BIOMASS
                && !section.has(MEASURE)
                && !top.own().has(SamConfiguration.KEY)) {
            String key = keys.own().dotted(MEASURE);
            files.raise(IndexChoice.ofAnyBiomass(
                    survey.name(),
                    survey.place(),
                    Way.text("If it is of spawners", key, "ssb"),
                    Way.text("If it is of all fish", key, "biomass"),
                    Way.text("If it is of what can be fished", key, "fishable")));
        }
        return switch (section.choice(MEASURE, usual, MEASURES)) {
            case "catch" -> Measure.CATCH_WEIGHT;
            case "fishable" -> Measure.FISHABLE_BIOMASS;
            case "biomass" -> Measure.BIOMASS;
            case "numbers" -> Measure.NUMBERS;
            case "fbar" -> Measure.FBAR;
            default -> Measure.SSB;
        };
    }
}

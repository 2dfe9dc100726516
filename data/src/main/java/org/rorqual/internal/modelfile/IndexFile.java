package org.rorqual.internal.modelfile;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Doubt.Way;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.stock.FishSurvey;
import org.rorqual.internal.stock.FishSurvey.Unit;
import org.rorqual.internal.stock.Span;
import org.rorqual.internal.table.Datum;
import org.rorqual.internal.table.FishData.Evidence;
import org.rorqual.internal.table.FishData.Series;

/** Lays a model file's settings over the indices that were read: [index_defaults], then a survey's own, then an index's own. */
final class IndexFile {
    private static final List<String> KEYS = List.of("use", "ages", "unit", "timing", "first_year", "last_year");

    final IndexChoice choice;
    final IndexOmissions omissions = new IndexOmissions();

    private final Section root;
    private final TableFiles files;
    private final FishFile stock;
    private final List<String> keys;
    private final Map<String, FishSurvey> surveys = new LinkedHashMap<>();

    /** Takes the keys that the model adds to an index's. */
    IndexFile(Section root, TableFiles files, FishFile stock, List<String> modelKeys) {
        this.root = root;
        this.files = files;
        this.stock = stock;
        keys = Stream.concat(KEYS.stream(), modelKeys.stream()).toList();
        choice = new IndexChoice(root, files, stock.data.indices);
        choice.respell();
    }

    /** For a model that takes each survey whole, in all its years. */
    List<FishSurvey> readWhole() {
        choice.joinAges();
        return read("", this::takeWhole);
    }

    /** Offers each index that is switched on to a model, which may {@link #keep} it. Takes why the model uses none, if it does not. */
    List<FishSurvey> read(String whyNone, Consumer<IndexNumbers> model) {
        if (whyNone.isEmpty()) {
            choice.refuseNumberedColumns(new Span(stock.firstAge, stock.caught.lastAge()));
        }
        Set<String> names = new HashSet<>();
        for (Series series : stock.data.indices) {
            if (series.name.isEmpty() || !names.add(series.name)) {
                root.problems.add(
                        series.place + ": each index needs a name of its own, and '" + series.name + "' is not one");
            }
            List<Section> layers =
                    List.of(choice.keysOf(series.name), choice.keysOf(series.survey), root.section("index_defaults"));
            layers.forEach(layer -> layer.allow(keys.toArray(String[]::new)));
            Function<String, Section> with = key -> layers.stream()
                    .filter(layer -> layer.get(key) != null)
                    .findFirst()
                    .orElse(layers.getFirst());
            Optional<String> doubt =
                    choice.doubt(series).filter(_ -> with.apply("use").get("use") == null);
            if (!whyNone.isEmpty()) {
                Datum.leaveOut(series.all(), "index " + series.name, whyNone);
            } else if (!with.apply("use").flag("use", series.used)) {
                FishFile.keepDormant(layers.getFirst(), keys);
                Datum.leaveOut(series.all(), "index " + series.name, "it is switched off");
            } else if (doubt.isPresent()) {
                leaveOut(series, doubt.get() + "; indices." + series.name + ".use = true would fit it");
            } else {
                if (!series.obstacle.isEmpty() && !with.apply("use").has("use")) {
                    root.problems.add(series.place + ": index " + series.name + " cannot be used as it stands, since "
                            + series.obstacle + "; set indices." + series.name
                            + ".use to false, or to true to take them as lognormal");
                }
                ages(series, with.apply("ages"))
                        .ifPresent(ages -> model.accept(new IndexNumbers(root, files, stock, series, ages, with)));
            }
        }
        omissions.raise(files);
        return List.copyOf(surveys.values());
    }

    private void takeWhole(IndexNumbers numbers) {
        Series series = numbers.series;
        cover(
                numbers,
                new Span(
                        Math.max(root.year("first_year", 0), stock.lastYear() + 1 - StockModel.MOST_YEARS),
                        root.has("last_year")
                                ? stock.lastYear() + (numbers.runsAhead() ? 1 : 0)
                                : stock.firstYear + StockModel.MOST_YEARS - 1));
        numbers.takeValues(omissions, IndexNumbers.OUTSIDE);
        if (series.byAge != null || series.weights != null || !series.selectivity.equals("given")) {
            files.raise(Doubt.refused(
                    series.place + ": index " + series.name
                            + " has a selectivity or weights of its own, which this model cannot fit.",
                    choice.leaveOut(series)));
        } else if (numbers.yearsWithoutCv().size() < numbers.values.size()) {
            files.raise(Doubt.assumed(series.place + ": the CVs of " + series.survey
                    + " are not used, since this model estimates each survey's errors."));
        }
        Datum.leaveOut(series.all(), "the CVs of index " + series.name, "this model has no use for them");
        Unit unit = unit(numbers);
        double timing = timing(numbers);
        FishSurvey survey = keep(numbers, unit, timing);
        if (survey.unit() != unit || Double.compare(survey.timing(), timing) != 0) {
            root.problems.add(series.place + ": index " + series.name
                    + " must have the unit and timing of the other ages of " + series.survey);
        }
    }

    /** Takes the years that the model can use. */
    void cover(IndexNumbers numbers, Span years) {
        numbers.cover(years);
        if (numbers.with("use").get("use") == null) {
            choice.requireUse(numbers.series, numbers.negative());
        }
    }

    /** NaN for the year's mean. */
    static double timing(IndexNumbers numbers) {
        Section timed = numbers.with("timing");
        return timed.isText("timing") && timed.choice("timing", "mean").equals("mean")
                ? Double.NaN
                : timed.has("timing")
                        ? timed.number("timing", 0, 0, 1)
                        : Objects.requireNonNullElse(numbers.series.timing, Double.NaN);
    }

    Unit unit(IndexNumbers numbers) {
        Section keyed = numbers.with("unit");
        String own = keyed.has("unit") ? numbers.series.unit : ownUnit(numbers.series);
        String unit = keyed.choice("unit", own, List.of("numbers", "biomass", "ssb"));
        return numbers.series.unitGuessed && !keyed.has("unit")
                ? Unit.ANY_BIOMASS
                : Unit.valueOf(unit.toUpperCase(Locale.ROOT));
    }

    /** Adds an index to its survey, whose unit and timing are those of its first. Returns that survey so far. */
    FishSurvey keep(IndexNumbers numbers, Unit unit, double timing) {
        String name = numbers.series.survey;
        FishSurvey survey = surveys.computeIfAbsent(
                        name,
                        _ -> new FishSurvey(
                                name,
                                (int) stock.data.indices.stream()
                                        .map(series -> series.survey)
                                        .takeWhile(other -> !other.equals(name))
                                        .distinct()
                                        .count(),
                                numbers.rows(),
                                unit,
                                timing,
                                List.of()))
                .plus(numbers.rows(), new FishSurvey.Column(numbers.ages.plus(stock.firstAge), numbers.asData()));
        surveys.put(name, survey);
        return survey;
    }

    /**
     * The ages of the data that an index covers, counted from the first; empty if it is left out. Only its own key can change
     * the ages of one age of a survey. The survey's key, and the default, choose among those.
     */
    private Optional<Span> ages(Series series, Section keys) {
        int oldest = stock.caught.lastAge();
        boolean ownKey = choice.keysOf(series.name).get("ages") != null;
        List<Integer> named = series.ages.isEmpty() && !ownKey ? IndexChoice.agesInName(series) : List.of();
        if (named.isEmpty() && series.ages.isEmpty() && !keys.has("ages") && IndexChoice.saysRecruits(series)) {
            named = List.of(stock.firstAge, stock.firstAge);
        }
        List<Integer> given = named.isEmpty() ? series.ages : named;
        Span own = given.isEmpty()
                ? new Span(0, oldest - stock.firstAge)
                : new Span(
                        given.getFirst() - stock.firstAge,
                        (given.getLast() == AgeGroup.OPEN ? oldest : given.getLast()) - stock.firstAge);
        boolean ofSurvey = !ownKey
                && !series.ages.isEmpty()
                && (series.evidence != Evidence.FORMAT || !series.survey.equals(series.name));
        Span span = own;
        if (!named.isEmpty()) {
            files.raise(Doubt.assumed(series.place + ": index " + series.name + " is of "
                    + (own.first() == own.last() ? "age " : "ages ")
                    + new AgeGroup(named.getFirst(), named.getLast()).label() + ", as its name says."));
        } else if (!ofSurvey) {
            span = keys.span("ages", own, stock.firstAge, oldest);
        } else if (keys.has("ages")) {
            List<Integer> kept = keys.ends("ages", 0, Section.OLDEST);
            if (given.getFirst() < kept.getFirst() || given.getFirst() > kept.getLast()) {
                Datum.leaveOut(
                        series.all(), "index " + series.name, "outside the ages that " + Message.MODEL_FILE + " keeps");
                return Optional.empty();
            }
        }
        int first = Math.max(0, span.first());
        int last = Math.min(oldest - stock.firstAge, span.last());
        if (first > last) {
            return leaveOut(series, "its ages lie outside those of the catches");
        }
        if (span.first() < first || span.last() > last) {
            String text = series.place + ": index " + series.name + " has ages that the catches lack.";
            Datum.leaveOut(series.all(), "index " + series.name, "it has ages that the catches lack");
            files.raise(Doubt.refused(
                    text,
                    choice.leaveOut(series),
                    new Way(
                            "To fit it to the ages that they share",
                            choice.keysOf(series.name).dotted("ages"),
                            List.of(stock.firstAge + first, stock.firstAge + last)
                                    .toString())));
            return Optional.empty();
        }
        if (first >= stock.ages) {
            FishFile.keepDormant(choice.keysOf(series.name), this.keys);
            return leaveOut(series, "its ages lie above max_age");
        }
        if (last >= stock.ages - 1 && stock.firstAge + last < oldest && !ownKey) {
            files.raise(Doubt.assumed(series.place + ": index " + series.name + " ends at age "
                    + (stock.firstAge + last) + ", and is fitted to the whole plus group that max_age makes."));
        }
        return Optional.of(span);
    }

    /** The unit of an index that no key gives one. */
    private String ownUnit(Series series) {
        String text = series.place + ": index " + series.name;
        if (IndexChoice.saysSsb(series)) {
            files.raise(Doubt.assumed(text + " is of spawning biomass, as its name says."));
            return "ssb";
        } else if (IndexChoice.saysWeight(series)) {
            files.raise(Doubt.assumed(text + " is of the biomass of its ages, since its heading speaks of weight."));
            return "biomass";
        }
        return series.unit;
    }

    <T> Optional<T> leaveOut(Series series, String reason) {
        List<Datum> values = List.copyOf(series.values.values());
        Datum.leaveOut(series.all(), "index " + series.name, reason);
        files.raise(Doubt.assumed((values.isEmpty() ? series.place : Datum.place(values)) + ": index " + series.name
                + " is left out, since " + reason + "."));
        return Optional.empty();
    }
}

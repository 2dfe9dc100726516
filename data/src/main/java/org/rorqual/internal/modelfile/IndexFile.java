package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Doubt.Way;
import org.rorqual.internal.model.Heap;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.tuned.TunedProblem.Selectivity;
import org.rorqual.internal.model.tuned.TunedProblem.Span;
import org.rorqual.internal.model.tuned.TunedSpecification.IndexUse;
import org.rorqual.internal.model.tuned.TunedSpecification.Unit;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.stock.IndexSeries;
import org.rorqual.internal.table.Datum;
import org.rorqual.internal.table.FishData.Evidence;
import org.rorqual.internal.table.FishData.Series;

/** Lays a model file's settings over the indices that were read: [index_defaults], then a survey's own, then an index's own. */
final class IndexFile {
    private static final List<String> KEYS = List.of(
            "use",
            "ages",
            "unit",
            "timing",
            "selectivity",
            "b",
            "weight",
            "sigma",
            "sigma_group",
            "cv",
            "first_year",
            "last_year");

    /** Far beyond any survey design, and short of what would take minutes to read. */
    private static final int MOST_INDICES = 5000;

    private static final Pattern OF_SPAWNERS = Pattern.compile("(?i)(?<![a-z])(ssb|spawn|eggs?(?![a-z])|larva)");

    final Map<String, Double> sigmas = new TreeMap<>();

    final List<IndexUse> uses = new ArrayList<>();
    final List<IndexSeries> data = new ArrayList<>();

    private final Section root;
    private final TableFiles files;
    private final FishStock stock;
    private final FishCatches catches;
    private final IndexChoice choice;
    private final IndexOmissions omissions = new IndexOmissions();
    // The indices that are weighted by their own CVs though no key asks, and those that have CVs and are not.
    private final List<Series> weighted = new ArrayList<>();
    private final List<Series> unweighted = new ArrayList<>();

    IndexFile(Section root, TableFiles files, FishStock stock, FishCatches catches) {
        this.root = root;
        this.files = files;
        this.stock = stock;
        this.catches = catches;
        choice = new IndexChoice(root, files, stock.data.indices);
    }

    /**
     * Refuses a stock whose indices would not fit in memory. Each has two arrays of all ages by all years, and in each
     * workspace four more up to its oldest age and about ten by year.
     */
    void requireRoom(int workspaces) {
        String size = root.file() + ": with " + stock.data.indices.size() + " indices, " + stock.ages + " ages and "
                + stock.years + " years, this stock";
        long rows = stock.data.indices.stream()
                .mapToLong(series -> series.ages.isEmpty()
                        ? stock.ages
                        : Math.clamp(series.ages.getLast() - stock.firstAge + 1L, 1, stock.ages))
                .map(ages -> 2L * stock.ages + workspaces * (4 * ages + 10))
                .sum();
        long megabytes = (rows * (Double.BYTES * (stock.years + 1L) + 32)) >> 20;
        InputException.require(
                stock.data.indices.size() <= MOST_INDICES,
                size + " needs about " + megabytes + " MB, and is over the limit of " + MOST_INDICES + " indices");
        long heap = Runtime.getRuntime().maxMemory() >> 20;
        InputException.require(
                megabytes <= 0.9 * heap,
                size + " needs about " + megabytes + " MB, and this JVM's heap is " + heap
                        + " MB; use fewer indices or threads, or " + Heap.advice(2 * megabytes));
    }

    void read(boolean tuned) {
        Set<String> names = new HashSet<>();
        for (Series series : stock.data.indices) {
            if (series.name.isEmpty() || !names.add(series.name)) {
                root.problems.add(
                        series.place + ": each index needs a name of its own, and '" + series.name + "' is not one");
            }
            List<Section> layers =
                    List.of(choice.keysOf(series.name), choice.keysOf(series.survey), root.section("index_defaults"));
            layers.forEach(layer -> layer.allow(KEYS.toArray(String[]::new)));
            Function<String, Section> with = key -> layers.stream()
                    .filter(layer -> layer.get(key) != null)
                    .findFirst()
                    .orElse(layers.getFirst());
            Optional<String> doubt =
                    choice.doubt(series).filter(_ -> with.apply("use").get("use") == null);
            if (!tuned || !with.apply("use").flag("use", series.used)) {
                FishStock.keepDormant(layers.getFirst(), tuned ? KEYS : List.of());
                Datum.leaveOut(
                        series.all(),
                        "index " + series.name,
                        tuned ? "it is switched off" : "an untuned VPA uses no index");
            } else if (doubt.isPresent()) {
                leaveOut(series, doubt.get() + "; indices." + series.name + ".use = true would fit it");
            } else {
                index(series, with).ifPresent(uses::add);
            }
        }
        omissions.raise(files);
        noteCvs(weighted, "are weighted by their CVs; index_defaults.cv = false counts all years alike.");
        noteCvs(
                unweighted,
                "are not weighted by their CVs, since VPA-2BOX wants that column whether or not its control file uses it;"
                        + " index_defaults.cv = \"file\" uses it.");
    }

    private void noteCvs(List<Series> all, String text) {
        if (!all.isEmpty()) {
            files.raise(Doubt.assumed(Datum.place(all.stream()
                            .flatMap(series -> series.cvs.values().stream())
                            .toList())
                    + ": the values of "
                    + Text.some(
                            all.stream().map(series -> series.survey).distinct().toList()) + " " + text));
        }
    }

    /** The CV of every year: NaN for none, and null for the index's own. */
    private @Nullable Double cv(Series series, IndexNumbers numbers, Section section) {
        if (section.get("cv") != null) {
            return section.isText("cv") && section.choice("cv", "file").equals("file")
                    ? null
                    : (Double) (section.has("cv") ? section.number("cv", 1, 1e-6, 1e6) : Double.NaN);
        }
        List<Integer> lacking = numbers.yearsWithoutCv();
        if (lacking.size() == numbers.values.size()) {
            return Double.NaN;
        }
        if (series.evidence == Evidence.FORMAT) {
            if (series.cvs.values().stream().map(Datum::value).distinct().count() > 1) {
                unweighted.add(series);
            }
            return Double.NaN;
        }
        if (lacking.isEmpty()) {
            weighted.add(series);
            return null;
        }
        files.raise(Doubt.refused(
                Datum.place(lacking.stream()
                                .map(year -> Objects.requireNonNull(series.values.get(year)))
                                .toList()) + ": index " + series.name + " has CVs, but none above 0 for "
                        + Text.runs(lacking) + ". Give them.",
                new Way(
                        "To count all its years alike",
                        choice.keysOf(series.name).dotted("cv"),
                        "false")));
        return Double.NaN;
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
            FishStock.keepDormant(choice.keysOf(series.name), KEYS);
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
        if (series.unitGuessed) {
            judgeAnyBiomass(series);
        } else if (IndexChoice.saysSsb(series)) {
            files.raise(Doubt.assumed(text + " is of spawning biomass, as its name says."));
            return "ssb";
        } else if (IndexChoice.saysWeight(series)) {
            files.raise(Doubt.assumed(text + " is of the biomass of its ages, since its heading speaks of weight."));
            return "biomass";
        }
        return series.unit;
    }

    /** The ages -1 -1 stand for any biomass. */
    private void judgeAnyBiomass(Series series) {
        String text = series.place + ": index " + series.name + " has the ages -1 -1";
        String key = choice.keysOf(series.name).dotted("unit");
        files.raise(
                OF_SPAWNERS.matcher(series.name).find()
                        ? Doubt.assumed(text + ", and is of spawning biomass, as its name says.")
                        : Doubt.refused(
                                text + ", which stand for any biomass.",
                                Way.text("If it is of spawners", key, "ssb"),
                                Way.text("If it is of all fish", key, "biomass"),
                                new Way(
                                        "If it is of what can be fished",
                                        root.section("indices")
                                                .dotted(choice.key(series.name).orElse(series.name)),
                                        "{ unit = \"biomass\", selectivity = \"fishery\" }")));
    }

    private Optional<IndexUse> index(Series series, Function<String, Section> with) {
        if (!series.obstacle.isEmpty() && !with.apply("use").has("use")) {
            root.problems.add(
                    series.place + ": index " + series.name + " cannot be used as it stands, since " + series.obstacle
                            + "; set indices." + series.name + ".use to false, or to true to take them as lognormal");
        }
        Span span = ages(series, with.apply("ages")).orElse(null);
        if (span == null) {
            return Optional.empty();
        }
        var numbers = new IndexNumbers(
                root,
                files,
                stock,
                series,
                stock.firstAge + span.first(),
                stock.firstAge + span.last(),
                new Span(
                        with.apply("first_year").year("first_year", 0),
                        with.apply("last_year").year("last_year", Section.LAST_YEAR)));
        if (with.apply("use").get("use") == null) {
            choice.requireUse(series, numbers.negative());
        }
        Double power = with.apply("b").fixedOrEstimated("b", 1.0, -10, 10);
        if (numbers.values.size() < IndexUse.fewestValues(power)) {
            return leaveOut(series, IndexUse.whyTooFew(power));
        }
        Section timed = with.apply("timing");
        Double timing = timed.isText("timing") && timed.choice("timing", "mean").equals("mean")
                ? null
                : timed.has("timing") ? (Double) timed.number("timing", 0, 0, 1) : series.timing;
        Section selected = with.apply("selectivity");
        boolean listed = selected.has("selectivity") && !selected.isText("selectivity");
        String kind = listed
                ? "given"
                : selected.choice("selectivity", series.selectivity, List.of("given", "fishery", "annual", "pooled"));
        if (kind.equals("fractional")) {
            root.problems.add(series.place + ": selectivity from fractional catches is not offered; set indices."
                    + series.name + ".selectivity to \"annual\" or \"pooled\"");
            return Optional.empty();
        }
        var selectivity = Selectivity.valueOf(kind.toUpperCase(Locale.ROOT));
        String ownUnit = with.apply("unit").has("unit") ? series.unit : ownUnit(series);
        var unit = Unit.valueOf(with.apply("unit")
                .choice("unit", ownUnit, List.of("numbers", "biomass", "ssb"))
                .toUpperCase(Locale.ROOT));
        numbers.takeValues(omissions);
        if (unit != Unit.NUMBERS) {
            numbers.takeWeights();
        }
        if (listed) {
            numbers.select(selected);
        } else if (selectivity == Selectivity.GIVEN) {
            numbers.selectAsFiled(choice.keysOf(series.name));
        } else if (selectivity != Selectivity.FISHERY) {
            numbers.takePartialCatches(catches);
        }
        numbers.leaveOutRest();
        String group = with.apply("sigma_group").text("sigma_group", series.group);
        if (root.choice("objective", "likelihood", "least-squares").equals("least-squares")) {
            with.apply("sigma").idle("least squares has no sigma to give", "sigma");
        }
        Double sigma = with.apply("sigma").fixedOrEstimated("sigma", null, 1e-6, 100);
        if (sigma != null && !sigma.equals(Objects.requireNonNullElse(sigmas.put(Series.plain(group), sigma), sigma))) {
            with.apply("sigma").problem("sigma", "differs from that of another index in the group '" + group + "'");
        }
        Double cv = cv(series, numbers, with.apply("cv"));
        numbers.takeCvs(cv == null);
        data.add(numbers.asData());
        return Optional.of(new IndexUse(
                series.name,
                numbers.ages,
                unit,
                selectivity,
                timing,
                power,
                cv,
                with.apply("weight").number("weight", 1, 1e-9, 1e9),
                numbers.runsAhead,
                Series.plain(group)));
    }

    private <T> Optional<T> leaveOut(Series series, String reason) {
        List<Datum> values = List.copyOf(series.values.values());
        Datum.leaveOut(series.all(), "index " + series.name, reason);
        files.raise(Doubt.assumed((values.isEmpty() ? series.place : Datum.place(values)) + ": index " + series.name
                + " is left out, since " + reason + "."));
        return Optional.empty();
    }
}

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
import java.util.stream.IntStream;
import org.rorqual.internal.model.Heap;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.tuned.TunedProblem.Selectivity;
import org.rorqual.internal.model.tuned.TunedProblem.Span;
import org.rorqual.internal.model.tuned.TunedSpecification.IndexUse;
import org.rorqual.internal.model.tuned.TunedSpecification.Unit;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.stock.IndexSeries;
import org.rorqual.internal.table.Datum;
import org.rorqual.internal.table.FishData.Evidence;
import org.rorqual.internal.table.FishData.Series;

/** Lays a model file's settings over the indices that were read: [index_defaults], then a survey's own, then an index's own. */
final class IndexFile {
    private static final List<String> KEYS =
            List.of("use", "ages", "unit", "timing", "selectivity", "b", "weight", "sigma", "sigma_group", "cv");

    /** Far beyond any survey design, and short of what would take minutes to read. */
    private static final int MOST_INDICES = 5000;

    /** How far into the year after the catches a survey may be, before that year's F matters. */
    private static final double EARLY = 0.25;

    final Map<String, Double> sigmas = new TreeMap<>();

    final List<IndexUse> uses = new ArrayList<>();
    final List<IndexSeries> data = new ArrayList<>();

    private final Section root;
    private final TableFiles files;
    private final FishStock stock;
    private final double[][] catches;
    private final Map<String, AgeTable> biology;

    IndexFile(Section root, TableFiles files, FishStock stock, double[][] catches, Map<String, AgeTable> biology) {
        this.root = root;
        this.files = files;
        this.stock = stock;
        this.catches = catches;
        this.biology = biology;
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
        var choice = new IndexChoice(root, files, stock.data.indices);
        Set<String> names = new HashSet<>();
        List<Series> unweighted = new ArrayList<>();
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
                Datum.leaveOut(
                        series.all(),
                        "index " + series.name,
                        tuned ? "it is switched off" : "an untuned VPA uses no index");
            } else if (doubt.isPresent()) {
                leaveOut(series, doubt.get() + "; set indices." + series.name + ".use to settle it");
            } else {
                index(series, with).ifPresent(index -> {
                    uses.add(index);
                    choice.warnIfUnnamed(series);
                    if (with.apply("cv").get("cv") == null) {
                        unweighted.add(series);
                    }
                });
            }
        }
        warnOfUnusedCvs(unweighted);
        warnOfLateValues();
    }

    /** VPA-2BOX wants CVs whether or not they are used, but nobody adds ones that differ to a table for nothing. */
    private void warnOfUnusedCvs(List<Series> unweighted) {
        List<Datum> cvs = unweighted.stream()
                .filter(series -> series.evidence != Evidence.FORMAT)
                .flatMap(series -> series.cvs.values().stream())
                .filter(cv -> !Double.isNaN(cv.value()))
                .toList();
        if (cvs.stream().map(Datum::value).distinct().count() > 1) {
            files.warn(Datum.place(cvs) + ": the CVs are not used, so all years count alike. Set index_defaults.cv to"
                    + " \"file\" to weight by them, or to false to confirm this.");
        }
    }

    private void warnOfLateValues() {
        int year = stock.lastYear() + 1;
        List<String> late = IntStream.range(0, uses.size())
                .filter(i -> data.get(i).values().containsKey(year))
                .mapToObj(uses::get)
                .filter(use -> use.timing() == null || use.timing() > EARLY)
                .map(IndexUse::name)
                .toList();
        if (late.isEmpty() || root.has("next_year_f")) {
            return;
        }
        files.warn(Datum.place(stock.data.indices.stream()
                        .filter(series -> late.contains(series.name))
                        .map(series -> Objects.requireNonNull(series.values.get(year)))
                        .toList())
                + ": the survey of " + year + ", for " + Text.some(late)
                + ", lies late in the year after the catches, and"
                + " is fitted as if nothing had been caught by then. That makes the stock come out too low. Set next_year_f"
                + " = \"last\" to carry the F of " + stock.lastYear() + " on, or \"zero\" to confirm it.");
    }

    private Optional<IndexUse> index(Series series, Function<String, Section> with) {
        if (!series.obstacle.isEmpty() && !with.apply("use").has("use")) {
            root.problems.add(
                    series.place + ": index " + series.name + " cannot be used as it stands, since " + series.obstacle
                            + "; set indices." + series.name + ".use to false, or to true to take them as lognormal");
        }
        Span own = series.ages.isEmpty()
                ? new Span(0, stock.caught.lastAge() - stock.firstAge)
                : new Span(
                        series.ages.getFirst() - stock.firstAge,
                        (series.ages.getLast() == AgeGroup.OPEN ? stock.caught.lastAge() : series.ages.getLast())
                                - stock.firstAge);
        Span span = with.apply("ages").span("ages", own, stock.firstAge, stock.caught.lastAge());
        int oldest = stock.firstAge + span.last();
        if (span.first() < 0 || oldest > stock.caught.lastAge() || span.first() > span.last()) {
            return leaveOut(series, "its ages lie outside those of the catches");
        }
        if (span.first() >= stock.ages) {
            return leaveOut(series, "its ages lie above max_age");
        }
        if (oldest >= stock.lastAge()
                && oldest < stock.caught.lastAge()
                && !with.apply("ages").has("ages")) {
            files.warn(series.place + ": index " + series.name + " ends at age " + oldest
                    + ", but is fitted to the whole" + " plus group that max_age makes. Set indices." + series.name
                    + ".ages to confirm that, or its use to false.");
        }
        var numbers = new IndexNumbers(root, files, stock, series, stock.firstAge + span.first(), oldest);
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
        if (series.unitGuessed && !with.apply("unit").has("unit")) {
            files.warn(
                    series.place + ": index " + series.name + " has the ages -1 -1, which stand for any biomass. It is"
                            + " fitted as spawning biomass; if it holds immature fish, their year classes come out wrong, and SSB"
                            + " with them. Set indices." + series.name
                            + ".unit to \"ssb\", or to \"biomass\" with selectivity ="
                            + " \"fishery\" for what can be fished.");
        }
        var unit = Unit.valueOf(with.apply("unit")
                .choice("unit", series.unit, List.of("numbers", "biomass", "ssb"))
                .toUpperCase(Locale.ROOT));
        numbers.takeValues();
        if (unit != Unit.NUMBERS) {
            numbers.takeWeights(
                    Objects.requireNonNull(biology.get("weights")), Objects.requireNonNull(biology.get("maturity")));
        }
        if (listed) {
            numbers.select(selected);
        } else if (selectivity == Selectivity.GIVEN) {
            numbers.selectAsFiled();
        } else if (selectivity != Selectivity.FISHERY) {
            numbers.takePartialCatches(catches);
        }
        numbers.leaveOutRest();
        String group = with.apply("sigma_group").text("sigma_group", series.group);
        Double sigma = with.apply("sigma").fixedOrEstimated("sigma", null, 1e-6, 100);
        if (sigma != null && !sigma.equals(Objects.requireNonNullElse(sigmas.put(Series.plain(group), sigma), sigma))) {
            with.apply("sigma").problem("sigma", "differs from that of another index in the group '" + group + "'");
        }
        Double cv = numbers.takeCvs(with.apply("cv"));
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

    private Optional<IndexUse> leaveOut(Series series, String reason) {
        List<Datum> values = List.copyOf(series.values.values());
        Datum.leaveOut(series.all(), "index " + series.name, reason);
        files.warn((values.isEmpty() ? series.place : Datum.place(values)) + ": index " + series.name
                + " is left out, since " + reason + ".");
        return Optional.empty();
    }
}

package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Doubt.Way;
import org.rorqual.internal.model.Heap;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.tuned.TunedProblem.Selectivity;
import org.rorqual.internal.model.tuned.TunedSpecification.IndexUse;
import org.rorqual.internal.stock.FishSurvey;
import org.rorqual.internal.stock.FishSurvey.Unit;
import org.rorqual.internal.stock.Span;
import org.rorqual.internal.table.Datum;
import org.rorqual.internal.table.FishData.Evidence;
import org.rorqual.internal.table.FishData.Series;

/** How a tuned VPA fits each index, where each age of a survey is one. */
final class TunedIndices {
    /** Far beyond any survey design, and short of what would take minutes to read. */
    private static final int MOST_INDICES = 5000;

    final Map<String, Double> sigmas = new TreeMap<>();

    final List<IndexUse> uses = new ArrayList<>();

    private final Section root;
    private final TableFiles files;
    private final FishFile stock;
    private final TunedCatches catches;
    private final IndexFile file;
    private final IndexChoice choice;
    // The indices that are weighted by their own CVs though no key asks, and those that have CVs and are not.
    private final List<Series> weighted = new ArrayList<>();
    private final List<Series> unweighted = new ArrayList<>();

    TunedIndices(Section root, TableFiles files, FishFile stock, TunedCatches catches) {
        this.root = root;
        this.files = files;
        this.stock = stock;
        this.catches = catches;
        file = new IndexFile(root, files, stock, List.of("selectivity", "b", "weight", "sigma", "sigma_group", "cv"));
        choice = file.choice;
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

    List<FishSurvey> read(boolean tuned) {
        List<FishSurvey> surveys = file.read(tuned ? "" : "an untuned VPA uses no index", this::take);
        noteCvs(weighted, "are weighted by their CVs; index_defaults.cv = false counts all years alike.");
        noteCvs(
                unweighted,
                "are not weighted by their CVs, since VPA-2BOX wants that column whether or not its control file uses it;"
                        + " index_defaults.cv = \"file\" uses it.");
        return surveys;
    }

    private void take(IndexNumbers numbers) {
        Series series = numbers.series;
        boolean runsAhead = numbers.ages.first() > 0 && numbers.runsAhead();
        file.cover(numbers, new Span(stock.firstYear, stock.lastYear() + (runsAhead ? 1 : 0)));
        Double power = numbers.with("b").fixedOrEstimated("b", 1.0, -10, 10);
        if (numbers.values.size() < IndexUse.fewestValues(power)) {
            file.leaveOut(series, IndexUse.whyTooFew(power));
            return;
        }
        double timing = IndexFile.timing(numbers);
        Section selected = numbers.with("selectivity");
        boolean listed = selected.has("selectivity") && !selected.isText("selectivity");
        String kind = listed
                ? "given"
                : selected.choice("selectivity", series.selectivity, List.of("given", "fishery", "annual", "pooled"));
        if (kind.equals("fractional")) {
            root.problems.add(series.place + ": selectivity from fractional catches is not offered; set indices."
                    + series.name + ".selectivity to \"annual\" or \"pooled\"");
            return;
        }
        var selectivity = Selectivity.valueOf(kind.toUpperCase(Locale.ROOT));
        Unit observed = file.unit(numbers);
        Unit unit = observed == Unit.ANY_BIOMASS ? judgeAnyBiomass(series) : observed;
        numbers.takeValues(file.omissions, "of the first age, which has no numbers after the last catch");
        if (unit != Unit.NUMBERS) {
            numbers.takeWeights();
        }
        if (listed) {
            numbers.select(selected);
        } else if (selectivity == Selectivity.GIVEN) {
            numbers.selectAsFiled(choice.keysOf(series.name));
        } else if (selectivity != Selectivity.FISHERY) {
            numbers.takePartialCatches(catches::at);
        }
        numbers.leaveOutRest();
        String group = numbers.with("sigma_group").text("sigma_group", series.group);
        if (root.choice("objective", "likelihood", "least-squares").equals("least-squares")) {
            numbers.with("sigma").idle("least squares has no sigma to give", "sigma");
        }
        Double sigma = numbers.with("sigma").fixedOrEstimated("sigma", null, 1e-6, 100);
        if (sigma != null && !sigma.equals(Objects.requireNonNullElse(sigmas.put(Series.plain(group), sigma), sigma))) {
            numbers.with("sigma").problem("sigma", "differs from that of another index in the group '" + group + "'");
        }
        Double cv = cv(series, numbers, numbers.with("cv"));
        numbers.takeCvs(cv == null);
        file.keep(numbers, observed, timing);
        uses.add(new IndexUse(
                series.name,
                numbers.ages,
                unit,
                selectivity,
                Double.isNaN(timing) ? null : timing,
                power,
                cv,
                numbers.with("weight").number("weight", 1, 1e-9, 1e9),
                runsAhead,
                Series.plain(group)));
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

    private Unit judgeAnyBiomass(Series series) {

        String key = choice.keysOf(series.name).dotted("unit");
        files.raise(IndexChoice.ofAnyBiomass(
                series.name,
                series.place,
                Way.text("If it is of spawners", key, "ssb"),
                Way.text("If it is of all fish", key, "biomass"),
                new Way(
                        "If it is of what can be fished",
                        root.section("indices").dotted(choice.key(series.name).orElse(series.name)),
                        "{ unit = \"biomass\", selectivity = \"fishery\" }")));
        return Unit.SSB;
    }
}

package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.tuned.TunedProblem.Fitting;
import org.rorqual.internal.model.tuned.TunedProblem.Free;
import org.rorqual.internal.model.tuned.TunedProblem.LastYear;
import org.rorqual.internal.model.tuned.TunedProblem.Link;
import org.rorqual.internal.model.tuned.TunedProblem.OnRunaway;
import org.rorqual.internal.model.tuned.TunedProblem.Ratio;
import org.rorqual.internal.model.tuned.TunedProblem.Safeguards;
import org.rorqual.internal.model.tuned.TunedProblem.Untuned;
import org.rorqual.internal.model.tuned.TunedProblem.Update;
import org.rorqual.internal.model.tuned.TunedSpecification;
import org.rorqual.internal.modelfile.ModelKind.Contents;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.stock.FishStock;
import org.rorqual.internal.stock.Span;
import org.rorqual.internal.stock.StockData;
import org.rorqual.internal.stock.Trait;

/** Reads the model file of a tuned VPA. */
final class TunedFile {
    /** How far into the year after the catches an index may be, before that year's F matters. */
    private static final double EARLY = 0.25;

    private final Section root;
    private final TableFiles files;
    private final FishFile stock;
    private final int threads;

    TunedFile(Section root, TableFiles files, int threads) {
        this.root = root;
        this.files = files;
        this.threads = threads;
        stock = new FishFile(root, files, "a tuned VPA");
    }

    Contents read() {
        FishModelKeys.TUNED.allowOthers(root);
        if (root.has(SamConfiguration.KEY)) {
            root.require("fbar_ages", "the ages of Fbar, since the tuned VPA does not take them from sam");
        }
        var caught = new TunedCatches(root, files, stock);
        Map<Trait, AgeTable> biology =
                new FishBiology(root, files, stock, new Span(stock.firstYear, stock.lastYear())).read();
        Double recruitment =
                root.has("last_recruitment") ? (Double) root.number("last_recruitment", 1, 1e-9, 1e18) : null;
        LastYear lastYear = lastYear(recruitment != null, caught);
        boolean tuned = !(lastYear instanceof Untuned);
        var indices = new TunedIndices(root, files, stock, caught);
        indices.requireRoom(1 + threads);
        FishStock observed = stock.stock(caught.read.observed, indices.read(tuned), biology);
        List<Ratio> ratios = ratios(tuned);
        boolean baranov = isBaranov();
        Fitting fitting = fitting(indices.sigmas, lastYear instanceof Free);
        var settings = new TunedSpecification(
                caught.filled(),
                caught.replacement,
                baranov,
                ratios,
                lastYear,
                recruitment,
                carriesFAfter(indices),
                List.copyOf(indices.uses),
                fitting,
                stock.fbarAges(),
                stock.reference(baranov, false, 1, stock.lastYear()));
        // Normal draws need a likelihood, and a bootstrap needs data.
        String start = !tuned
                ? Horizon.FIT
                : fitting.leastSquares() || fitting.ridge() > 0 ? Horizon.BOOTSTRAP : Horizon.NORMAL;
        return new Contents(
                settings,
                StockData.of(observed),
                stock.understood(),
                null,
                new FishAdviceFile(root, files, stock, observed).read(start),
                stock.weightDivisors());
    }

    private double carriesFAfter(TunedIndices indices) {
        if (root.has("next_year_f")) {
            return root.choice("next_year_f", "zero", "last").equals("last") ? -1 : 1;
        }
        int year = stock.lastYear() + 1;
        List<String> late = indices.uses.stream()
                .filter(use -> use.runsAhead() && (use.timing() == null || use.timing() > EARLY))
                .map(TunedSpecification.IndexUse::name)
                .toList();
        if (!late.isEmpty()) {
            files.raise(Doubt.assumed(root.place("next_year_f") + " is not set, so in " + year + " the F of "
                    + stock.lastYear() + " goes on up to each index that is later than a quarter of the year: "
                    + Text.some(late) + "."));
        }
        return EARLY;
    }

    private boolean isBaranov() {
        boolean ofFormat = root.has("vpa2box");
        if (ofFormat && !root.has("catch_equation")) {
            files.raise(Doubt.assumed(root.place("vpa2box") + " means Baranov's catch equation, as in that program."));
        }
        return root.choice("catch_equation", ofFormat ? "baranov" : "pope", List.of("pope", "baranov"))
                .equals("baranov");
    }

    private LastYear lastYear(boolean recruitsGiven, TunedCatches caught) {
        Section section = root.section("last_f");
        String rule = section.choice("rule", "free", "update", "untuned");
        section.idle("last_f.rule is " + Text.quoted(rule), rule.equals("free") ? "reference_years" : "tied");
        if (rule.equals("untuned")) {
            section.idle("an untuned VPA estimates no F", "least", "most", "runaway", "unseen");
            root.idle(
                    "an untuned VPA is fitted to no data",
                    "objective",
                    "ridge",
                    "recruitment_link",
                    "selectivity_link",
                    "bootstrap",
                    "index_defaults",
                    "indices",
                    "next_year_f",
                    "starts",
                    "calibrate");
            return new Untuned(stock.recentYears(section, "reference_years", stock.years - 2));
        }
        if (rule.equals("update")) {
            section.idle("last_f.rule is \"update\", which leaves no cohort free", "unseen");
        }
        double[] least = perFreeAge(section, "least", rule.equals("free"), 1e-6, 1e-9, 20);
        if (rule.equals("free") && !section.has("least")) {
            Arrays.setAll(least, a -> caught.leastF(stock.firstAge + a));
        }
        double[] most = perFreeAge(section, "most", rule.equals("free"), 10, 1e-9, 20);
        if (IntStream.range(0, least.length).anyMatch(a -> least[a] > most[a])) {
            section.problem("least", "must not exceed last_f.most");
        }
        return rule.equals("free")
                ? free(section.section("tied"), least, most, recruitsGiven)
                : new Update(stock.recentYears(section, "reference_years", stock.years - 2), least[0], most[0]);
    }

    /** One number, or one for each age below the oldest: of the model, or of the data before max_age. */
    private double[] perFreeAge(
            Section section, String key, boolean byAge, double fallback, double least, double most) {
        int oldest = section.count(key) >= stock.ages ? stock.caught.lastAge() : stock.lastAge();
        return byAge
                ? Arrays.copyOf(section.byAge(key, stock.firstAge, oldest - 1, fallback, least, most), stock.ages - 1)
                : section.each(key, 1, fallback, least, most);
    }

    private Free free(Section tied, double[] least, double[] most, boolean recruitsGiven) {
        List<String> merged = IntStream.range(stock.lastAge(), stock.caught.lastAge())
                .mapToObj(Integer::toString)
                .toList();
        tied.allow(merged.toArray(String[]::new));
        FishFile.keepDormant(tied, merged);
        int[] follows = IntStream.range(0, least.length).toArray();
        double[] multiple = new double[least.length];
        Arrays.fill(multiple, 1);
        for (int a = 0; a < follows.length; a++) {
            String key = Integer.toString(stock.firstAge + a);
            if (tied.has(key)) {
                Section tie = tied.section(key);
                tie.require("to", "the free age whose F this one follows");
                follows[a] = tie.integer(
                                "to", stock.firstAge + a, stock.firstAge + (recruitsGiven ? 1 : 0), stock.lastAge() - 1)
                        - stock.firstAge;
                multiple[a] = tie.number("times", 1, 1e-9, 1e3);
                if (tie.has("to") && tied.has(Integer.toString(stock.firstAge + follows[a]))) {
                    tie.problem("to", "must be a free age, and " + (stock.firstAge + follows[a]) + " is tied itself");
                }
            }
        }
        return new Free(follows, multiple, least, most);
    }

    /** One value for all years, or a table of them by the first year of each block. */
    private List<Ratio> ratios(boolean tuned) {
        double least = root.number("f_ratio_least", 0.1, 1e-3, 100);
        double most = root.number("f_ratio_most", Math.max(5, least), least, 100);
        List<Ratio> ratios = new ArrayList<>();
        if (root.has("f_ratio")
                && !Objects.requireNonNull(root.get("f_ratio")).keys().isEmpty()) {
            Section blocks = root.section("f_ratio");
            for (String key :
                    blocks.keys().stream().filter(blocks::has).sorted().toList()) {
                int year = key.matches("\\d{4}") ? Integer.parseInt(key) - stock.firstYear : -1;
                Double value = blocks.fixedOrEstimated(key, 1.0, 1e-3, 100);
                // A block that starts before first_year gives way to any other that does.
                boolean cut = year <= 0 && key.matches("\\d{4}") && Integer.parseInt(key) >= stock.caught.firstYear();
                if (cut) {
                    ratios.clear();
                    ratios.add(new Ratio(0, value, least, most));
                } else if (year < 0
                        || year > stock.caught.lastYear() - stock.firstYear
                        || (ratios.isEmpty() && year > 0)) {
                    blocks.problem(
                            key,
                            "must be a year of the catches in which a block starts, and the first block starts in "
                                    + stock.firstYear);
                } else if (year < stock.years) {
                    ratios.add(new Ratio(year, value, least, most));
                }
            }
        }
        if (ratios.isEmpty()) {
            ratios.add(new Ratio(
                    0,
                    root.has("f_ratio")
                                    && Objects.requireNonNull(root.get("f_ratio"))
                                            .keys()
                                            .isEmpty()
                            ? root.fixedOrEstimated("f_ratio", 1.0, 1e-3, 100)
                            : (Double) 1.0,
                    least,
                    most));
        }
        if (!tuned && ratios.stream().anyMatch(ratio -> ratio.value() == null)) {
            root.problem("f_ratio", "cannot be estimated in an untuned VPA, which is fitted to no data");
        }
        if (ratios.stream().allMatch(ratio -> ratio.value() != null)) {
            root.idle("no f_ratio is estimated", "f_ratio_least", "f_ratio_most");
        }
        return ratios;
    }

    private Fitting fitting(Map<String, Double> sigmas, boolean byAge) {
        Section ridge = root.section("ridge");
        boolean leastSquares =
                root.choice("objective", "likelihood", "least-squares").equals("least-squares");
        double lambda = ridge.number("lambda", 0, 0, 0.9999);
        if (lambda == 0) {
            ridge.idle("ridge.lambda is 0", "k");
        }
        return new Fitting(
                leastSquares,
                leastSquares ? Map.of() : sigmas,
                lambda,
                perFreeAge(ridge, "k", byAge, 1, 0, 1e9),
                link("recruitment_link", false),
                link("selectivity_link", true),
                root.choice("bootstrap", "residuals", "parametric").equals("residuals"),
                safeguards());
    }

    private Safeguards safeguards() {
        Section section = root.section("last_f");
        boolean forbidden = root.get("selectivity_link") != null && !root.has("selectivity_link");
        String runaway = section.choice("runaway", forbidden ? "stop" : "link", List.of("link", "stop", "keep"));
        return Safeguards.of(
                OnRunaway.valueOf(runaway.toUpperCase(Locale.ROOT)),
                stock.ages,
                section.choice("unseen", "mean", "free").equals("mean"));
    }

    private @Nullable Link link(String key, boolean byAge) {
        if (!root.has(key)) {
            return null;
        }
        Section link = root.section(key);
        link.require("years", "how many of the last years it covers");
        link.require("sd", "the SD of each step");
        int years = link.integer("years", 2, 2, stock.years);
        Span ages = byAge
                ? link.span("ages", new Span(0, stock.ages - 2), stock.firstAge, stock.lastAge())
                : new Span(0, 0);
        return new Link(years, link.number("sd", 1, 1e-6, 100), ages, List.of());
    }
}

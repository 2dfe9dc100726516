package org.rorqual.internal.modelfile;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.fishery.Curve;
import org.rorqual.internal.fishery.Recruiting;
import org.rorqual.internal.future.Advice;
import org.rorqual.internal.future.Amount;
import org.rorqual.internal.future.Amount.Kind;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.fish.FishAdvice;
import org.rorqual.internal.future.fish.FishOption;
import org.rorqual.internal.future.fish.FishTrial;
import org.rorqual.internal.future.fish.IcesPoints;
import org.rorqual.internal.future.fish.LongRun;
import org.rorqual.internal.future.fish.Shortcut;
import org.rorqual.internal.future.fish.SurveyPlan;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.stock.FishStock;
import org.rorqual.internal.stock.Span;
import org.rorqual.internal.stock.Trait;

/** Reads the tables of a fish stock's file that concern its future. */
final class FishAdviceFile {
    private static final double MOST_WEIGHT = 1e18;
    private static final int MOST_INTERVAL = 100;

    // ICES's default error in the F that is realised.
    private static final double ICES_F_SIGMA = 0.212;
    private static final double ICES_F_RHO = 0.423;

    /** The noisy estimator's SD, where nothing else gives one. */
    private static final double USUAL_NOISE = 0.2;

    private final Section root;
    private final TableFiles files;
    private final FishFile stock;
    private final FishStock observed;
    private final ProjectionFile shared;
    private final int firstYear;
    private final int lastYear;
    // Whether the stock is given and not fitted, and the SD of its log numbers if it has one.
    private boolean unfitted;
    private double logError;
    // The years whose recruits are resampled where the file has no curve; 0 if it needs one.
    private int recentRecruits;

    FishAdviceFile(Section root, TableFiles files, FishFile stock, FishStock observed) {
        this(root, files, stock, observed, observed.years());
    }

    /** Takes the first and last years with a catch that the model fits. */
    FishAdviceFile(Section root, TableFiles files, FishFile stock, FishStock observed, Span caught) {
        this.root = root;
        this.files = files;
        this.stock = stock;
        this.observed = observed;
        shared = new ProjectionFile(root);
        firstYear = caught.first();
        lastYear = caught.last();
    }

    /** Of an assessment made elsewhere. Takes whether it comes with any uncertainty, and the SD of its log numbers or 0. */
    Supplier<Advice> readUnfitted(boolean uncertain, double error) {
        unfitted = true;
        logError = error;
        if (!uncertain
                && shared.projection.has("start")
                && !shared.projection.text("start", "").equalsIgnoreCase(Horizon.FIT)) {
            shared.projection.problem("start", "can only be \"fit\", without numbers_cv or several iterations");
        }
        return read(uncertain ? Horizon.GIVEN : Horizon.FIT);
    }

    /** Of a model whose recruits are resampled from so many of its last years, unless the file asks for a curve. */
    Supplier<Advice> readResampling(int years) {
        recentRecruits = years;
        return read(Horizon.NORMAL);
    }

    /** Takes what the simulations start from by default. */
    Supplier<Advice> read(String start) {
        Horizon written = shared.horizon(
                new ProjectionFile.Defaults(lastYear + 1, "the data", lastYear + 2, 10, start, Kind.BIOMASS));
        Horizon horizon = written.withLimit(orIces(shared.projection, "limit", written.limit(), IcesPoints.LIMIT));
        boolean runsLong = root.has("long_run") || (stock.byIces && root.get("long_run") == null);
        if (stock.byIces) {
            IcesOptions.offer(root, runsLong);
        }
        FishOption intermediate = shared.projection.has("intermediate")
                ? option(shared.projection.section("intermediate"), false)
                : FishOption.ofRate(
                        new Amount(Kind.RATE, Double.NaN, "Fcurrent", shared.projection.place("intermediate")));
        // The default may be written out.
        if (horizon.adviceYear() == lastYear + 1
                && (shared.projection.section("intermediate").keys().size() > 1
                        || !intermediate.f().name().equals("Fcurrent"))) {
            shared.projection.idle("no year lies between the data and the advice year", "intermediate");
        }
        double mostF = root.section("reference_points").number("most_f", 3, 1e-3, Kind.RATE.most);
        var advice = new FishAdvice(
                horizon,
                recruiting(root.section("recruitment"), horizon),
                mostF,
                runsLong ? longRun(root.section("long_run"), horizon) : null,
                intermediate,
                shared.options(option -> option(option, true)),
                trial(root.section("trial"), mostF),
                stock.byIces,
                shared.projection.has("last_advice")
                        ? shared.projection.number("last_advice", 1, 1e-9, MOST_WEIGHT)
                        : Double.NaN,
                unfitted && start.equals(Horizon.FIT) && !shared.projection.has("start")
                        ? "they need numbers_cv or several iterations; " + Message.toml("projection.start = \"fit\"")
                                + " gives those of recruitment alone"
                        : "");
        return shared.unlessInConflict(() -> advice);
    }

    /** Under ICES's conventions, a biomass that defines one of its points is that point by default, and cannot name a later one. */
    private Amount orIces(Section section, String key, Amount given, String point) {
        if (stock.byIces
                && (given.name().equals(IcesPoints.TRIGGER) || given.name().equals(IcesPoints.PRECAUTION))
                && point.equals(IcesPoints.LIMIT)) {
            section.problem(key, "cannot be " + given.name() + ", which follows from it");
        }
        return given.isGiven() || !stock.byIces
                ? given
                : new Amount(Kind.BIOMASS, Double.NaN, point, root.place("conventions"));
    }

    /** Null where a model assesses. A scenario that is called "noisy" is that scenario. */
    private @Nullable Shortcut shortcut(Section trial, String estimator) {
        if (estimator.equals(FishTrial.NOISY)
                && !root.section(Layers.SCENARIOS).keys().contains(estimator)) {
            return new Shortcut(
                    trial.number("noise_sd", logError > 0 ? logError : USUAL_NOISE, 0, 3),
                    trial.number("noise_rho", 0, -0.99, 0.99));
        }
        trial.idle("trial.estimator is not \"noisy\"", "noise_sd", "noise_rho");
        return estimator.equals(FishTrial.PERFECT) ? Shortcut.PERFECT : null;
    }

    private FishTrial trial(Section trial, double mostF) {
        String estimator = trial.has("estimator") ? trial.text("estimator", "") : "";
        Shortcut shortcut = shortcut(trial, estimator);
        double leastF = trial.number("least_f", unfitted ? 0 : Math.min(0.01, mostF), 0, mostF);
        if (unfitted) {
            trial.idle("there are no indices", "interval");
        }
        if (leastF < FishTrial.LEAST_ASSESSED && shortcut == null && !unfitted) {
            String least = BigDecimal.valueOf(FishTrial.LEAST_ASSESSED)
                    .stripTrailingZeros()
                    .toPlainString();
            files.raise(Doubt.refused(
                    trial.place("least_f") + " must be at least " + least
                            + (recentRecruits > 0
                                    ? " where a state-space model is refitted, since its F has a logarithm."
                                    : " where a VPA is refitted, since it takes a year without catches for a year without fish."),
                    new Doubt.Way("For a closure in all but name", trial.dotted("least_f"), least),
                    Doubt.Way.text("To do without the assessment", trial.dotted("estimator"), FishTrial.PERFECT)));
        }
        return new FishTrial(
                estimator,
                shortcut,
                trial.place("estimator"),
                trial.number("unreported", 0, -0.99, 100),
                leastF,
                surveyPlan(trial));
    }

    private static SurveyPlan surveyPlan(Section trial) {
        Node given = trial.get("interval");
        if (given == null || !(given.value() instanceof Node.Keys)) {
            return new SurveyPlan(
                    trial.has("interval") ? trial.integer("interval", 1, 1, MOST_INTERVAL) : 0, Map.of(), "");
        }
        Section each = trial.section("interval");
        Map<String, Integer> intervals = new TreeMap<>();
        each.keys().stream()
                .filter(each::has)
                .forEach(name -> intervals.put(name, each.integer(name, 1, 1, MOST_INTERVAL)));
        return new SurveyPlan(0, intervals, trial.place("interval"));
    }

    private Recruiting recruiting(Section section, Horizon horizon) {
        if (recentRecruits > 0
                && !stock.byIces
                && List.of("years", "given")
                        .containsAll(
                                section.keys().stream().filter(section::has).toList())) {
            return Recruiting.resampling(
                    years(section, Math.max(firstYear, lastYear - recentRecruits + 1), 0),
                    given(section.section("given"), horizon));
        }
        List<String> words =
                Arrays.stream(Curve.values()).map(curve -> curve.word).toList();
        String choices = "\"hockey-stick\", \"beverton-holt\", \"ricker\" or \"mean\"";
        if (!stock.byIces && root.has("recruitment")) {
            section.require("curve", choices);
        } else if (!stock.byIces) {
            shared.conflict(
                    root,
                    "recruitment",
                    "is missing; advice needs a table " + Message.section("recruitment") + " with a curve: " + choices);
        }
        Node listed = section.get("curve");
        boolean mixes = listed != null && listed.value() instanceof Node.Items;
        List<String> named = mixes ? section.texts("curve") : List.of(section.choice("curve", words.getFirst(), words));
        List<Curve> curves = Arrays.stream(Curve.values())
                .filter(each -> named.stream().anyMatch(word -> each.word.equalsIgnoreCase(word.strip())))
                .toList();
        if (curves.isEmpty() || curves.size() < named.size()) {
            section.problem("curve", "must list some of " + choices + ", each once");
        }
        if (curves.size() > 1 && section.has("b") && !section.isText("b")) {
            section.problem("b", "cannot be given for several curves, since it means another thing in each");
        }
        Curve curve = curves.isEmpty() ? Curve.MEAN : curves.getFirst();
        int lag = section.integer("lag", stock.firstAge, 0, Section.OLDEST);
        if (lag == 0 && curve != Curve.MEAN && hasMatureRecruits()) {
            shared.conflict(
                    section,
                    "lag",
                    "is 0, but fish of the first age are mature, so that they would be their own parents; give a lag of 1 or more");
        }
        Span years = years(section, firstYear + lag, lag);
        boolean resampled = section.choice("errors", "lognormal", "resample").equals("resample");
        double rho = estimable(section, "rho", stock.byIces && !resampled ? Double.NaN : 0, -0.99, 0.99);
        double sigma = estimable(section, "sigma", Double.NaN, 0, 10);
        if (resampled && rho != 0) {
            section.problem("rho", "must be 0 where errors = \"resample\", since residuals are drawn independently");
        }
        if (resampled && !Double.isNaN(sigma)) {
            section.problem(
                    "sigma", "has no effect where errors = \"resample\"; leave it out, or set it to \"estimate\"");
        }
        return new Recruiting(
                curve,
                mixes ? curves : List.of(),
                years.first(),
                years.last(),
                lag,
                estimable(section, "b", Double.NaN, 1e-30, MOST_WEIGHT),
                sigma,
                rho,
                resampled,
                section.flag("bias_correction", !stock.byIces),
                false,
                given(section.section("given"), horizon));
    }

    /** Those whose recruits count. Takes the first of them by default. */
    private Span years(Section section, int first, int lag) {
        int earliest = firstYear + lag;
        Span years = section.span("years", new Span(first, lastYear), 0, Section.LAST_YEAR);
        if (years.first() < earliest
                || years.last() > lastYear
                || years.last() - years.first() + 1 < Recruiting.FEWEST_YEARS) {
            shared.conflict(
                    section,
                    "years",
                    "must be at least " + Recruiting.FEWEST_YEARS
                            + " years whose recruits and parents are in the data, which with a lag of " + lag + " are "
                            + earliest + " to " + lastYear);
        }
        return years;
    }

    private boolean hasMatureRecruits() {
        return observed.years().stream().anyMatch(year -> observed.own(Trait.MATURITY, year, stock.firstAge) > 0);
    }

    /** NaN for an estimate. */
    private static double estimable(Section section, String key, double fallback, double least, double most) {
        return section.has(key)
                ? Objects.requireNonNullElse(section.fixedOrEstimated(key, null, least, most), Double.NaN)
                : fallback;
    }

    private Map<Integer, Double> given(Section section, Horizon horizon) {
        Map<Integer, Double> given = new TreeMap<>();
        for (String key : section.keys().stream().filter(section::has).toList()) {
            double recruits = section.number(key, 1, 1e-9, MOST_WEIGHT);
            if (!key.matches("\\d{1,4}")) {
                section.problem(key, "must be a year, as in recruitment.given." + (lastYear + 1));
            } else if (Integer.parseInt(key) <= lastYear || Integer.parseInt(key) > horizon.lastYear()) {
                shared.conflict(
                        section,
                        key,
                        "must be a projected year, " + (lastYear + 1) + " to " + horizon.lastYear()
                                + "; last_recruitment replaces the recruits of " + lastYear);
            } else {
                given.put(Integer.valueOf(key), recruits);
            }
        }
        return given;
    }

    private LongRun longRun(Section section, Horizon horizon) {
        boolean settles = !section.has("years");
        int years =
                settles ? LongRun.FIRST_YEARS : section.integer("years", LongRun.FIRST_YEARS, 1, LongRun.MOST_YEARS);
        if (section.has("trigger") && !horizon.limit().isGiven()) {
            shared.conflict(section, "trigger", "serves long.Fp05 alone, which needs projection.limit");
        }
        double sigma = section.number("f_sigma", stock.byIces ? ICES_F_SIGMA : 0, 0, 5);
        double rho = section.number("f_rho", stock.byIces ? ICES_F_RHO : 0, -0.99, 0.99);
        if (sigma == 0 && rho != 0) {
            section.idle("long_run.f_sigma is 0", "f_rho");
        }
        return new LongRun(
                years,
                settles,
                section.integer("keep", Math.min(50, years), 1, years),
                section.integer("simulations", 1000, 1, 1_000_000),
                section.choice("statistic", stock.byIces ? "median" : "mean", List.of("mean", "median"))
                        .equals("median"),
                sigma,
                rho,
                orIces(section, "trigger", section.amount("trigger", Kind.BIOMASS), IcesPoints.TRIGGER),
                stock.byIces);
    }

    private FishOption option(Section section, boolean mayRebuild) {
        List<String> kinds = mayRebuild ? List.of("f", "catch", "landings", "ssb") : List.of("f", "catch", "landings");
        List<String> given = kinds.stream().filter(section::has).toList();
        if (given.isEmpty()) {
            section.problem("f", "is missing; give f, " + (mayRebuild ? "catch or ssb" : "or catch"));
        } else if (given.size() > 1) {
            section.problem(
                    given.getLast(),
                    "cannot stand beside " + given.getFirst() + "; give one, or set the other to false");
        }
        if (section.has("landings") && !stock.isSplit()) {
            section.problem("landings", CatchSplit.NEEDED);
        }
        for (String key : List.of("times", "trigger", "ban", "lag", "max_change", "free_below")) {
            if (section.has(key) && !given.isEmpty() && !section.has("f")) {
                section.problem(key, "goes with f, and not with " + given.getFirst());
            } else if (section.has(key)
                    && !section.has("trigger")
                    && (key.equals("ban") || (key.equals("lag") && !section.has("free_below")))) {
                section.problem(key, "needs a trigger");
            } else if (section.has(key) && key.equals("free_below") && !section.has("max_change")) {
                section.problem(key, "lifts max_change, which this option lacks");
            }
        }
        return new FishOption(
                section.amount("f", Kind.RATE),
                section.has("times") ? section.number("times", 1, 0, 100) : 1,
                section.amount("trigger", Kind.BIOMASS),
                section.amount("ban", Kind.BIOMASS),
                section.has("lag") ? section.integer("lag", 0, 0, stock.years) : 0,
                section.has("max_change") ? section.number("max_change", 0, 0, 1) : Double.POSITIVE_INFINITY,
                section.amount("free_below", Kind.BIOMASS),
                section.amount(section.has("landings") ? "landings" : "catch", Kind.CATCH),
                section.has("landings"),
                mayRebuild ? section.amount("ssb", Kind.BIOMASS) : Amount.NONE);
    }
}

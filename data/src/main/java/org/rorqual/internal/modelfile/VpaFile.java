package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.CatchAtAge;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Survey;
import org.rorqual.internal.model.vpa.AgeingError;
import org.rorqual.internal.model.vpa.Vpa;
import org.rorqual.internal.model.vpa.VpaProblem;
import org.rorqual.internal.model.vpa.VpaProblem.Adjustment;
import org.rorqual.internal.model.vpa.VpaProblem.Fleet;
import org.rorqual.internal.model.vpa.VpaProblem.Knot;
import org.rorqual.internal.model.vpa.VpaProblem.Mortality;
import org.rorqual.internal.model.vpa.VpaProblem.StockRecruitment;
import org.rorqual.internal.model.vpa.VpaProblem.Tuning;
import org.rorqual.internal.table.MatrixReader;

/** Reads the model file of ADAPT-VPA. */
final class VpaFile {
    private static final Pattern TARGET = Pattern.compile("(sdsr|cv)\\s*(?:=\\s*(\\d*\\.?\\d+))?");

    private final Section root;
    private final TableFiles files;
    private final boolean ranked;
    private final boolean marginal;
    private final Set<String> estimated = new HashSet<>();

    /** A formulation that is to be ranked takes the marginal likelihood, and estimates the weights that the file solves for. */
    VpaFile(Section root, TableFiles files, boolean ranked) {
        this.root = root;
        this.files = files;
        this.ranked = ranked;
        // Both spellings, but a message offers one.
        boolean american =
                root.isText("likelihood") && root.text("likelihood", "").strip().equalsIgnoreCase("penalized");
        marginal =
                (!american && root.choice("likelihood", "penalised", "marginal").equals("marginal")) || ranked;
    }

    /** Returns what builds the model, once the whole file has been found free of problems. */
    Supplier<StockModel> read() {
        root.require("max_age", "the oldest age in the model");
        int maxAge = root.integer("max_age", Section.OLDEST, 2, Section.OLDEST);
        int fitAge = root.integer("fit_age", maxAge, 2, maxAge);
        int step = root.integer("block_size", 1, 1, 10);
        if (maxAge % step != 0 || fitAge % step != 0) {
            root.problem("block_size", "must divide both max_age and fit_age");
        }
        List<Fleet> fleets = new FleetFile(root, files, maxAge, fitAge, step).read();
        var surveys = new SurveyFile(root, files);
        List<String> areas = surveys.keepAreas(root, "areas");
        int limit = root.year("last_year", Section.LAST_YEAR);
        surveys.keepUpTo(limit);
        int lastYear = Stream.concat(
                        surveys.lines().stream().map(line -> line.survey().year()),
                        fleets.stream()
                                .flatMap(fleet -> fleet.catches().stream()
                                        .filter(table -> table.firstYear() <= limit)
                                        .map(table -> Math.min(table.lastYear(), Math.min(limit, fleet.lastYear())))))
                .max(Comparator.naturalOrder())
                .orElse(0);
        surveys.readCatchability();
        Tuning cvAdd = Objects.requireNonNullElse(tuning("cv_add", 0, 10, false, 0.2), new Tuning(0, null));
        Tuning concentration = concentration(areas.size());
        if (areas.size() < 2) {
            estimated.remove("concentration");
        }
        if (concentration != null && "sdsr".equals(concentration.quantity()) && cvAdd.quantity() != null) {
            root.problem("cv_add", "and concentration cannot both be solved for sdsr; give one a value");
        }
        double[][] ageing = ageing(maxAge, fitAge);
        Mortality mortality = mortality(maxAge);
        boolean expected = root.flag("expected_catches", false);
        StockRecruitment recruitment = stockRecruitment(maxAge, step);
        Double walk = root.has("recruitment_walk_sd") ? sd(root, "recruitment_walk_sd", 0.3, 0, 100) : null;
        Adjustment adjustment = adjustment();
        int blockYear = root.year("block_year", -1);
        return () -> {
            checkSurveys(surveys, areas);
            int firstListed = fleets.stream()
                    .flatMap(fleet -> fleet.catches().stream())
                    .mapToInt(CatchAtAge::firstYear)
                    .min()
                    .orElse(0);
            var problem = new VpaProblem(
                    maxAge,
                    fitAge,
                    lastYear,
                    step,
                    blockYear < 0 ? firstListed : blockYear,
                    mortality,
                    fleets,
                    expected,
                    ageing,
                    surveys.surveys(),
                    surveys.catchability(),
                    cvAdd,
                    areas,
                    concentration,
                    recruitment,
                    walk,
                    adjustment,
                    marginal ? new VpaProblem.Density(Set.copyOf(estimated)) : null);
            checkYears(problem, surveys);
            var checks = new CatchChecks(root, files, problem);
            checks.run();
            surveys.warnIfBelow(checks::caught, areas.size());
            return ModelFile.placed(root, () -> Vpa.model(problem));
        };
    }

    private void checkSurveys(SurveyFile surveys, List<String> areas) {
        List<Survey> estimates = surveys.surveys();
        for (String area : areas) {
            if (estimates.stream().noneMatch(survey -> survey.area().equals(area))) {
                root.problem(
                        "areas", "includes " + area + ", which has no estimate left after leave_out and last_year");
            }
        }
        Set<String> relative = surveys.relative();
        if (!relative.isEmpty() && estimates.stream().allMatch(survey -> relative.contains(survey.series()))) {
            if (relative.size() > 1) {
                surveys.section()
                        .problem("q", "is estimated for every series; fix one, or nothing sets the size of the stock");
            }
            relative.forEach(series -> surveys.catchability().put(series, 1.0));
            files.warn(relative.iterator().next() + " is the only survey series, so it is taken as absolute (q = 1).");
        }
        root.problems.throwIfAny();
    }

    private void checkYears(VpaProblem problem, SurveyFile surveys) {
        int firstCatch = ModelFile.placed(root, () -> Vpa.firstCatchYear(problem));
        StockRecruitment recruitment = problem.stockRecruitment();
        if (recruitment != null
                && (recruitment.firstYear() > firstCatch
                        || recruitment.firstYear() + problem.step() > problem.lastYear())) {
            root.section("stock_recruitment")
                    .problem(
                            "first_year",
                            "must be unexploited, so no later than the first catch in " + firstCatch
                                    + ", and before the last year");
            root.problems.throwIfAny();
        }
        int firstYear = Vpa.firstYear(problem);
        surveys.requireYears(firstYear, problem.lastYear());
        long surveyed = problem.surveys().stream().map(Survey::year).distinct().count();
        if (problem.lastYear() - firstYear >= ModelFile.MOST_YEARS
                || surveyed * problem.areas().size() > 3000) {
            root.problem(
                    "last_year",
                    "gives a model of " + (problem.lastYear() - firstYear + 1) + " years and "
                            + surveyed * problem.areas().size() + " area shares; the limits are " + ModelFile.MOST_YEARS
                            + " and 3000");
        }
        root.problems.throwIfAny();
    }

    private @Nullable Tuning concentration(int areas) {
        if (areas > 1) {
            root.require(
                    "concentration",
                    "a number, \"sdsr = 1\", \"cv = 0.2\" or \"constant\", to say how the areas' shares vary");
        }
        return root.isText("concentration") && root.text("concentration", "").equals("constant")
                ? null
                : tuning("concentration", marginal ? 0.01 : 1, 1e5, true, 10);
    }

    private @Nullable Tuning tuning(String key, double least, double most, boolean ofShares, double start) {
        if (isEstimated(root, key)) {
            return new Tuning(start, null);
        }
        if (!root.isText(key)) {
            return root.has(key) ? new Tuning(root.number(key, least, least, most), null) : null;
        }
        Matcher target =
                TARGET.matcher(root.text(key, "").toLowerCase(Locale.ROOT).strip());
        boolean sdsr = target.matches() && target.group(1).equals("sdsr");
        if (sdsr || (ofShares && target.matches() && target.group(2) != null)) {
            if (ranked) {
                estimated.add(key);
                return new Tuning(start, null);
            }
            return new Tuning(
                    target.group(2) == null ? 1 : Double.parseDouble(target.group(2)), sdsr ? "sdsr" : "share_cv");
        }
        root.problem(
                key,
                "must be a number, \"estimate\""
                        + (ofShares ? ", \"sdsr = 1\", \"cv = 0.2\" or \"constant\"" : " or \"sdsr = 1\"") + ", not \""
                        + root.text(key, "") + '"');
        return null;
    }

    /** A given SD, or the start of an estimated one. */
    private double sd(Section section, String key, double usual, double least, double most) {
        return isEstimated(section, key)
                ? usual
                : Objects.requireNonNullElse(section.fixedOrEstimated(key, usual, least, most), usual);
    }

    private boolean isEstimated(Section section, String key) {
        if (!section.isText(key) || !section.text(key, "").strip().equalsIgnoreCase("estimate")) {
            return false;
        }
        if (!marginal) {
            section.problem(
                    key,
                    "can be estimated only by the marginal likelihood; set likelihood = \"marginal\", or give it a value");
        }
        estimated.add(key);
        return true;
    }

    private double @Nullable [][] ageing(int maxAge, int fitAge) {
        double cv = root.number("ageing_cv", 0, 0, 1);
        if (!root.has("ageing_matrix")) {
            return cv > 0 ? AgeingError.matrix(cv, maxAge) : null;
        }
        if (cv > 0) {
            root.problem("ageing_matrix", "and ageing_cv are alternatives; give one");
        }
        double[][] matrix = files.one(
                        root,
                        "ageing_matrix",
                        (inputs, name, options) -> MatrixReader.read(inputs, name, options, maxAge))
                .orElse(null);
        for (int age = 1; matrix != null && age <= fitAge; age++) {
            if (Arrays.stream(matrix[age - 1]).allMatch(probability -> probability < 1e-15)) {
                root.problem("ageing_matrix", "never gives the reading " + age + ", which is a fitted age");
            }
        }
        return matrix;
    }

    private Mortality mortality(int maxAge) {
        Section section = root.section("mortality");
        section.allow("ages", "M", "M0", "M1", "M2");
        String form = section.choice("form", "constant", "linear", "piecewise");
        List<String> rates = form.equals("constant")
                ? List.of("M")
                : form.equals("linear") ? List.of("M0", "M1") : List.of("M0", "M1", "M1", "M2");
        List<Integer> ages = IntStream.rangeClosed(1, rates.size()).boxed().toList();
        if (rates.size() > 1) {
            section.require("ages", rates.size() + " ages, at which the rate is " + String.join(", ", rates));
            ages = section.rising("ages", ages, rates.size(), 1, maxAge);
        }
        List<Knot> knots = new ArrayList<>();
        Map<String, Double> fixed = new HashMap<>();
        for (int i = 0; i < rates.size(); i++) {
            knots.add(new Knot(ages.get(i), rates.get(i)));
            Double value = section.fixedOrEstimated(rates.get(i), null, rates.size() > 1 ? 1e-12 : 0, 3);
            if (value != null) {
                fixed.put(rates.get(i), value);
            }
        }
        for (String rate : List.of("M", "M0", "M1", "M2")) {
            if (!rates.contains(rate) && section.has(rate) && !section.isText(rate)) {
                section.problem(
                        rate,
                        "is not a rate of the " + form + " form, which has " + String.join(", ", new TreeSet<>(rates)));
            }
        }
        return new Mortality(knots, fixed);
    }

    private @Nullable StockRecruitment stockRecruitment(int maxAge, int step) {
        if (!root.has("stock_recruitment")) {
            return null;
        }
        Section section = root.section("stock_recruitment");
        section.require("first_year", "the year of the unexploited equilibrium");
        section.require("adult_age", "the age at which females first give birth");
        int firstYear = section.year("first_year", 0);
        List<Integer> knots = section.rising("capacity_years", List.of(firstYear), 0, firstYear, Section.LAST_YEAR);
        return new StockRecruitment(
                firstYear,
                section.integer("adult_age", maxAge, step + 1, maxAge - step + 1),
                section.number("compensation", 2.39, 0.01, 100),
                knots.isEmpty() ? List.of(firstYear) : knots,
                sd(section, "capacity_sd", 0.01, 0, 10),
                section.number("unsampled_sd", 0.01, 1e-6, 100),
                sd(section, "sampled_sd", 0.3, 1e-6, 100),
                section.integer("sampled_after", 15, 1, 1000));
    }

    private @Nullable Adjustment adjustment() {
        if (!root.has("adjusted_total")) {
            return null;
        }
        Section section = root.section("adjusted_total");
        section.require("equilibrium_year", "the year of the unexploited equilibrium");
        section.require("trend_years", "the first and last year of the trend in recruitment");
        List<Integer> years = section.rising("trend_years", List.of(0, 1), 2, 0, Section.LAST_YEAR);
        return new Adjustment(
                section.integer("equilibrium_year", 0, years.getFirst() - ModelFile.MOST_YEARS, years.getFirst()),
                years.getFirst(),
                years.getLast());
    }
}

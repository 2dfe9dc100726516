package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.vpa.AdultAge;
import org.rorqual.internal.model.vpa.VpaProblem;
import org.rorqual.internal.model.vpa.VpaSpecification;
import org.rorqual.internal.model.vpa.VpaSpecification.Adjustment;
import org.rorqual.internal.model.vpa.VpaSpecification.Knot;
import org.rorqual.internal.model.vpa.VpaSpecification.Mortality;
import org.rorqual.internal.model.vpa.VpaSpecification.StockRecruitment;
import org.rorqual.internal.model.vpa.VpaSpecification.Tuning;
import org.rorqual.internal.model.vpa.state.Survivorship;
import org.rorqual.internal.modelfile.ModelKind.Contents;
import org.rorqual.internal.stock.StockData;
import org.rorqual.internal.table.MatrixReader;

/** Reads the model file of ADAPT-VPA. */
final class VpaFile {
    private static final Pattern TARGET = Pattern.compile("(sdsr|cv)\\s*(?:=\\s*(\\d*\\.?\\d+))?");

    private final Section root;
    private final TableFiles files;
    private final boolean ranked;
    private final String scenario;
    private final boolean marginal;
    private final Set<String> estimated = new HashSet<>();

    /** A formulation that is to be ranked takes the marginal likelihood, and estimates the weights that the file solves for. */
    VpaFile(Section root, TableFiles files, ModelFile.Choices choices) {
        this.root = root;
        this.files = files;
        ranked = choices.ranked();
        scenario = choices.scenario();
        // Both spellings, but a message offers one.
        boolean american =
                root.isText("likelihood") && root.text("likelihood", "").strip().equalsIgnoreCase("penalized");
        marginal =
                (!american && root.choice("likelihood", "penalised", "marginal").equals("marginal")) || ranked;
    }

    Contents read() {
        root.require("max_age", "the oldest age in the model");
        int maxAge = root.integer("max_age", Section.OLDEST, 2, Section.OLDEST);
        int fitAge = root.integer("fit_age", maxAge, 2, maxAge);
        int step = root.integer("block_size", 1, 1, 10);
        if (maxAge % step != 0 || fitAge % step != 0) {
            root.problem("block_size", "must divide both max_age and fit_age");
        }
        var ageing = new AgeingFile(root, files, new MatrixReader.Ages(1, maxAge, false), fitAge);
        List<FleetFile.Fleet> fleets = new FleetFile(root, files, ageing, maxAge, fitAge, step).read();
        ageing.close();
        var surveys = new SurveyFile(root, files);
        List<String> areas = surveys.keepAreas(root, "areas");
        int limit = root.year("last_year", Section.LAST_YEAR);
        surveys.keepUpTo(limit);
        surveys.readCatchability();
        surveys.anchorWhatIsLeft(Objects.requireNonNullElse(root.get(Layers.SCENARIOS), Node.NONE)
                .at(List.of(scenario, "surveys"))
                .orElse(Node.NONE));
        Tuning cvAdd = Objects.requireNonNullElse(tuning("cv_add", 0, 10, false, 0.2), new Tuning(0, null));
        Tuning concentration = concentration(areas.size());
        if (areas.size() < 2) {
            estimated.remove("concentration");
            root.idle("the stock has one area", "concentration");
        }
        if (concentration != null && "sdsr".equals(concentration.quantity()) && cvAdd.quantity() != null) {
            root.problem("cv_add", "and concentration cannot both be solved for sdsr; give one a value");
        }

        Mortality mortality = mortality(maxAge);
        boolean expected = root.flag("expected_catches", false);
        StockRecruitment recruitment = stockRecruitment(maxAge, step);
        Double walk = root.has("recruitment_walk_sd") ? sd(root, "recruitment_walk_sd", 0.3, 0, 100) : null;
        Adjustment adjustment = adjustment();
        if (recruitment != null) {
            root.idle("stock-recruitment gives the earliest cohorts", "adjusted_total");
        }
        if (step == 1) {
            root.idle("block_size is 1", "block_year");
        }
        int blockYear = root.year("block_year", -1);
        var settings = new VpaSpecification(
                maxAge,
                fitAge,
                step,
                blockYear < 0 ? null : blockYear,
                mortality,
                fleets.stream().map(FleetFile.Fleet::use).toList(),
                ageing.readTwice(),
                expected,
                surveys.catchability(),
                cvAdd,
                areas,
                concentration,
                recruitment,
                walk,
                adjustment,
                marginal ? new VpaSpecification.Density(Set.copyOf(estimated)) : null);
        StockData data = StockData.EMPTY
                .withFleets(fleets.stream().map(FleetFile.Fleet::data).toList())
                .withEstimates(surveys.estimates())
                .withPairs(ageing.pairs());
        var checks = new CatchChecks(root, files, VpaProblem.of(settings, data), limit);
        checks.run();
        surveys.checkSizes(checks::caught, areas.size());
        return new Contents(
                settings,
                data.upTo(limit),
                Map.of(),
                null,
                new FittedWhaleFile(root, files).vpa(settings, data, limit, surveys));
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

    private Mortality mortality(int maxAge) {
        Section section = root.section("mortality");
        String form = section.choice("form", "constant", "linear", "piecewise", "siler");
        boolean siler = form.equals("siler");
        List<String> rates = form.equals("constant") || siler
                ? List.of("M")
                : form.equals("linear") ? List.of("M0", "M1") : List.of("M0", "M1", "M1", "M2");
        List<Integer> ages = IntStream.rangeClosed(1, rates.size()).boxed().toList();
        if (rates.size() > 1) {
            section.require("ages", rates.size() + " ages, at which the rate is " + String.join(", ", rates));
            ages = section.rising("ages", ages, rates.size(), 1, maxAge);
        }
        if (rates.size() == 1) {
            section.idle("mortality.form is \"" + form + '"', "ages");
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
        if (siler) {
            fading(section, "young", 3, fixed);
            fading(section, "old", 5, fixed);
            rates = List.of("M", "young", "old");
        } else {
            section.idle("mortality.form is not \"siler\"", "young_years", "old_years");
        }
        for (String rate : List.of("M", "M0", "M1", "M2", "young", "old")) {
            String why = "is not a rate of the " + form + " form, which has " + String.join(", ", new TreeSet<>(rates));
            if (!rates.contains(rate) && section.has(rate) && !section.isText(rate)) {
                // Passing over a fixed rate would free it in silence.
                section.problem(rate, why);
            } else if (!rates.contains(rate)) {
                section.idle("it " + why, rate);
            }
        }
        return new Mortality(knots, siler, fixed);
    }

    /** Notes what is fixed of one of Siler's terms: its rate, and the years in which it fades. */
    private static void fading(Section section, String rate, double usualYears, Map<String, Double> fixed) {
        String span = rate + "_years";
        Double value = section.fixedOrEstimated(rate, null, 0, 3);
        Double years = section.fixedOrEstimated(span, usualYears, Survivorship.LEAST_SPAN, Survivorship.MOST_SPAN);
        if (value != null) {
            fixed.put(rate, value);
        }
        if (value != null && value == 0) {
            section.idle("mortality." + rate + " is 0", span);
            fixed.put(span, usualYears);
        } else if (years != null) {
            fixed.put(span, years);
        }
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
                adultAge(section, firstYear, maxAge, step),
                section.number("compensation", 2.39, 0.01, 100),
                knots.isEmpty() ? List.of(firstYear) : knots,
                sd(section, "capacity_sd", 0.01, 0, 10),
                section.number("unsampled_sd", 0.01, 1e-6, 100),
                sd(section, "sampled_sd", 0.3, 1e-6, 100),
                section.integer("sampled_after", 15, 1, 1000));
    }

    private AdultAge adultAge(Section section, int firstYear, int maxAge, int step) {
        var age = new AdultAge(
                section.byYear(
                        "adult_age",
                        (double) maxAge,
                        (table, key) -> table.number(key, maxAge, step + 1, maxAge - step + 1)),
                section.choice("adult_age_by", "year", "cohort").equals("cohort"));
        if (!age.changes()) {
            section.idle("adult_age does not change", "adult_age_by");
        } else if (age.knots().lastKey() <= firstYear - (age.byCohort() ? maxAge : 0)) {
            section.section("adult_age")
                    .idle(
                            "the age stops changing in " + age.knots().lastKey() + ", and the model starts in "
                                    + firstYear,
                            age.knots().headMap(age.knots().lastKey()).keySet().stream()
                                    .map(String::valueOf)
                                    .toArray(String[]::new));
        }
        return age;
    }

    private @Nullable Adjustment adjustment() {
        if (!root.has("adjusted_total")) {
            return null;
        }
        Section section = root.section("adjusted_total");
        section.require("equilibrium_year", "the year of the unexploited equilibrium");
        section.require("trend_years", "the first and last year of the trend in recruitment");
        List<Integer> years = section.count("trend_years") > 2
                ? section.ends("trend_years", 0, Section.LAST_YEAR)
                : section.rising("trend_years", List.of(0, 1), 2, 0, Section.LAST_YEAR);
        return new Adjustment(
                section.integer("equilibrium_year", 0, years.getFirst() - StockModel.MOST_YEARS, years.getFirst()),
                years.getFirst(),
                years.getLast());
    }
}

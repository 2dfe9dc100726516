package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.baleen.BaleenSpecification;
import org.rorqual.internal.model.baleen.BaleenSpecification.DieOff;
import org.rorqual.internal.model.baleen.BaleenSpecification.Maturity;
import org.rorqual.internal.model.baleen.BaleenSpecification.Msy;
import org.rorqual.internal.model.baleen.BaleenSpecification.Part;
import org.rorqual.internal.model.baleen.BaleenSpecification.Recruits;
import org.rorqual.internal.model.baleen.BaleenSpecification.Setting;
import org.rorqual.internal.model.baleen.BaleenSpecification.Use;
import org.rorqual.internal.modelfile.ModelKind.Contents;
import org.rorqual.internal.stock.IndexSeries;
import org.rorqual.internal.stock.StockData;
import org.rorqual.internal.table.Columns;

/** Reads the model file of BALEEN II. */
record BaleenFile(Section root, TableFiles files, Map<String, Double> fixes, int threads) {
    Contents read() {
        root.require("first_year", "the year of the unexploited equilibrium, or of first_depletion");
        root.require("plus_group", "the age of the oldest class");
        int firstYear = root.year("first_year", 0);
        int lastFitted = root.year("last_year", Section.LAST_YEAR);
        int endYear = root.integer("end_year", -1, firstYear + 1, firstYear + StockModel.MOST_YEARS);
        int plusGroup = root.integer("plus_group", Section.OLDEST, 3, Section.OLDEST);
        root.require("maturity", "a table with age50, age95 and first_age");
        Section maturity = root.section("maturity");
        List.of("age50", "age95").forEach(key -> maturity.require(key, "an age of the ogive"));
        double age50 = maturity.number("age50", 1, 0, plusGroup);
        double age95 = maturity.number("age95", age50 + 1, age50 + 1e-3, 2.0 * Section.OLDEST);
        int firstMature = maturity.integer("first_age", 2, 2, plusGroup);
        boolean capped = root.choice("births", "capped", "standard").equals("capped");
        boolean byAge = maturity.choice("form", "stage", "by-age").equals("by-age");
        Part dependent = YearlyFleets.part(root, "density_dependence");
        var msy = new Msy(
                YearlyFleets.part(root, "msy_on"),
                setting(root, "msyl", "msyl", 0.6, 0.6, 0.37, 0.99),
                root.fixedOrEstimated("msyr", null, 0, 0.9),
                root.number("msyr_max", 0.15, 1e-3, 0.9),
                root.get("births_max") == null || root.has("births_max")
                        ? root.number("births_max", 1, 0.01, 1e6)
                        : Double.POSITIVE_INFINITY);
        List<Integer> knots = root.rising("capacity_years", List.of(), 0, firstYear, Section.LAST_YEAR);
        if (knots.size() == 1 || knots.size() > 20) {
            root.problem("capacity_years", "must list none, or 2 to 20 years between which K changes");
        }
        double beta = root.number("beta", 1, 0.01, 20);
        double mostRatio = root.number("capacity_ratio_max", 15, 1, 1e4);
        Setting cvAdd = setting(root, "cv_add", "cv_add", 0, 0.1, 0, 10);
        if (cvAdd.use() != Use.CONSTANT && !root.has("surveys")) {
            root.problem("cv_add", "belongs to " + Message.section("surveys") + ", which this model lacks");
        }
        var fleets = new YearlyFleets(root, files, this::hasPriorOnScale, fixes);
        boolean chained = root.has("recruitment") && root.section("recruitment").has("from_model");
        if (!chained) {
            root.require("M", "the rate of natural mortality");
        } else if (root.has("M")) {
            root.problem("M", "comes from recruitment.from_model; remove it here");
        }
        Setting mortality = setting(root, "M", "M", 0.1, 0.05, 1e-4, 3);
        var numbers = new TreeMap<Integer, Double>();
        Recruits recruits = root.has("recruitment") ? recruits(firstMature, lastFitted, numbers) : null;
        List<IndexSeries> series = recruits == null || chained
                ? List.of()
                : List.of(IndexSeries.of(
                        BaleenSpecification.RECRUITS,
                        root.section("recruitment").place("file"),
                        numbers.headMap(lastFitted, true)));
        SurveyFile surveyFile = root.has("surveys") ? surveys(lastFitted) : null;
        if (recruits == null && surveyFile == null) {
            root.problem("recruitment", "and surveys are both missing; give at least one to fit to");
        }
        if (surveyFile == null) {
            root.idle("it belongs to " + Message.section("surveys") + ", which this model lacks", "areas", "cv_add");
        }
        if (knots.isEmpty()) {
            root.idle("K is constant without capacity_years", "beta", "capacity_ratio_max");
        }
        if (msy.rate() != null) {
            root.idle("msyr is given", "msyr_max");
        }
        int end = endYear < 0 ? firstYear + StockModel.MOST_YEARS : endYear;
        Setting firstDepletion = setting(root, "first_depletion", "first_depletion", 1, 0.3, 0.02, 1);
        fleets.listUnused(firstYear, end, firstDepletion.use() == Use.ESTIMATED || firstDepletion.value() < 1);
        if (surveyFile != null) {
            fleets.check(surveyFile);
        }
        var records = new RecordsFile(
                root, files, surveyFile, surveyFile == null ? Map.of() : surveyFile.catchability(), true);
        var settings = new BaleenSpecification(
                firstYear,
                endYear < 0 ? null : endYear,
                mortality,
                Maturity.logistic(age50, age95, firstMature, plusGroup, byAge),
                fleets.uses(),
                capped,
                dependent,
                msy,
                knots,
                beta,
                mostRatio,
                recruits,
                surveyFile == null ? null : surveyFile.catchability(),
                cvAdd,
                firstDepletion,
                dieOffs(firstYear),
                records.correlations());
        StockData data = StockData.EMPTY
                .withFleets(fleets.data())
                .withIndices(series)
                .withEstimates(surveyFile == null ? List.of() : surveyFile.estimates());
        return new Contents(
                settings,
                data,
                Map.of(),
                chained ? root.problems.attempt(this::source) : null,
                new FittedWhaleFile(root, files).baleen(settings, data, fleets, records));
    }

    private List<DieOff> dieOffs(int firstYear) {
        Section events = root.section("events");
        List<DieOff> all = new ArrayList<>();
        if (events.has("years") && events.has("survival")) {
            events.allow("years", "survival");
            root.problem(
                    "events", "must name each die-off, as in events.flu = { years = [1999, 2000], survival = 0.8 }");
            return all;
        }
        for (String name : events.keys().stream().filter(events::has).toList()) {
            Section event = events.section(name);
            event.require("survival", "the share of the stock that each of its years leaves, or \"estimate\"");
            List<Integer> years = event.integers("years", List.of(firstYear), firstYear, Section.LAST_YEAR);
            if (!event.has("years") || years.isEmpty()) {
                event.problem("years", "must list each year of the die-off, as in [1999, 2000]");
            }
            Setting survival = setting(event, "survival", "survival." + name, 1, 0.9, 0.01, 1);
            Double fixed = fixes.get("survival." + name);
            all.add(new DieOff(
                    name,
                    years.stream().sorted().toList(),
                    fixed != null && fixed >= 0.01 && fixed <= 1 ? new Setting(fixed, Use.HELD) : survival));
        }
        return all;
    }

    /** TOML reads a bare scale.NAME as nested tables. */
    private boolean hasPriorOnScale(String fleet) {
        Section priors = root.section("priors");
        return priors.has("scale." + fleet)
                || (priors.has("scale") && priors.section("scale").has(fleet));
    }

    /** A number in the file is a constant, and becomes a parameter of some name only if a fix names it. */
    private Setting setting(
            Section section, String key, String name, double fallback, double start, double least, double most) {
        Double given = section.fixedOrEstimated(key, fallback, least, most);
        Double fixed = fixes.get(name);
        if (given == null || fixed == null) {
            return given == null ? new Setting(start, Use.ESTIMATED) : new Setting(given, Use.CONSTANT);
        }
        if (!(fixed >= least && fixed <= most)) {
            section.problem(
                    key,
                    "cannot be fixed at " + Text.number(fixed) + ": it lies between " + Text.number(least) + " and "
                            + Text.number(most));
        }
        return new Setting(fixed, Use.HELD);
    }

    private SurveyFile surveys(int lastFitted) {
        var surveys = new SurveyFile(root, files);
        surveys.keepWholeStock(root);
        surveys.keepUpTo(lastFitted);
        surveys.readCatchability();
        return surveys;
    }

    /** Also fills in the numbers of a table, in all of its years. */
    private Recruits recruits(int firstMature, int lastFitted, NavigableMap<Integer, Double> numbers) {
        Section section = root.section("recruitment");
        section.require("age", "the age of the animals in the series");
        int age = section.integer("age", 1, 1, firstMature - 1);
        int width = section.integer("summed_years", 1, 1, 21);
        if (width % 2 == 0) {
            section.problem("summed_years", "must be odd, so that it centres on each year");
        }
        if (section.has("from_model")) {
            section.require("first_year", "the first year of the series");
            root.require("last_year", "the last year of the series to take from the source model");
            return new Recruits(
                    age,
                    width / 2,
                    IntStream.iterate(section.year("first_year", 0), year -> year <= lastFitted, year -> year + width)
                            .boxed()
                            .toList(),
                    new TreeMap<>());
        }
        numbers.putAll(series(lastFitted));
        return new Recruits(age, width / 2, null, new TreeMap<>(numbers.tailMap(lastFitted, false)));
    }

    private Map<Integer, Double> series(int lastFitted) {
        Section section = root.section("recruitment");
        String column = section.text("column", "estimate");
        Map<Object, String> seen = new HashMap<>();
        var numbers = new TreeMap<Integer, Double>();
        files.one(
                        section,
                        "file",
                        (inputs, name, options) ->
                                Columns.read(inputs, name, options, Columns.Kind.yearly(column), entry -> {
                                    Columns.requireNew(seen, entry.year(), entry.place(), "the year " + entry.year());
                                    var row = Map.entry(entry.year(), entry.positive(column));
                                    if (entry.year() > lastFitted) {
                                        entry.account().leaveOutLine(entry.line(), "after last_year", false);
                                    }
                                    return row;
                                }))
                .ifPresent(entries -> entries.forEach(entry -> numbers.put(entry.getKey(), entry.getValue())));
        return numbers;
    }

    /** Reads the model whose fit will give the series and M. */
    private Reading source() {
        Section section = root.section("recruitment");
        String name = files.resolve(section.text("from_model", ""));
        String scenario = section.text("scenario", "");
        files.open(section, "from_model", name);
        var file = new ModelFile(files.inputs, name);
        if (!file.isOf(ModelKind.VPA)) {
            throw new InputException(section.place("from_model") + " must name an ADAPT-VPA model file");
        }
        return file.read(new ModelFile.Choices(scenario, Map.of(), Map.of()), threads);
    }
}

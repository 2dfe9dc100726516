package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.analysis.resample.ChainedFit;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.SourceModel;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Survey;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.baleen.Baleen;
import org.rorqual.internal.model.baleen.BaleenProblem;
import org.rorqual.internal.model.baleen.BaleenProblem.Maturity;
import org.rorqual.internal.model.baleen.BaleenProblem.Msy;
import org.rorqual.internal.model.baleen.BaleenProblem.Part;
import org.rorqual.internal.model.baleen.BaleenProblem.RecruitmentSeries;
import org.rorqual.internal.model.baleen.BaleenProblem.Setting;
import org.rorqual.internal.model.baleen.BaleenProblem.Use;
import org.rorqual.internal.table.CatchReader;
import org.rorqual.internal.table.CatchReader.Yearly;
import org.rorqual.internal.table.Columns;
import org.rorqual.internal.table.Read;

/** Reads the model file of BALEEN II. */
record BaleenFile(Section root, TableFiles files, Map<String, Double> fixes, RunControl run) {
    /** One fleet's catch in a year, in the layout of {@link BaleenProblem#catches}. */
    private record Take(String file, int year, int column, double animals, boolean inFleetsYears) {}

    /** Returns what builds the model, once the whole file has been found free of problems. */
    Supplier<StockModel> read() {
        root.require("first_year", "the year of the unexploited equilibrium");
        root.require("plus_group", "the age of the oldest class");
        int firstYear = root.year("first_year", 0);
        int lastFitted = root.year("last_year", Section.LAST_YEAR);
        int endYear = root.integer("end_year", -1, firstYear + 1, firstYear + ModelFile.MOST_YEARS);
        int plusGroup = root.integer("plus_group", Section.OLDEST, 3, Section.OLDEST);
        root.require("maturity", "a table with age50, age95 and first_age");
        Section maturity = root.section("maturity");
        List.of("age50", "age95").forEach(key -> maturity.require(key, "an age of the ogive"));
        double age50 = maturity.number("age50", 1, 0, plusGroup);
        double age95 = maturity.number("age95", age50 + 1, age50 + 1e-3, 2.0 * Section.OLDEST);
        int firstMature = maturity.integer("first_age", 2, 2, plusGroup);
        boolean capped = root.choice("births", "capped", "standard").equals("capped");
        boolean byAge = maturity.choice("form", "stage", "by-age").equals("by-age");
        Part dependent = part(root, "density_dependence");
        var msy = new Msy(
                part(root, "msy_on"),
                root.number("msyl", 0.6, 0.37, 0.99),
                root.fixedOrEstimated("msyr", null, 0, 0.9),
                root.number("msyr_max", 0.15, 1e-3, 0.9));
        List<Integer> knots = root.rising("capacity_years", List.of(), 0, firstYear, Section.LAST_YEAR);
        if (knots.size() == 1 || knots.size() > 20) {
            root.problem("capacity_years", "must list none, or 2 to 20 years between which K changes");
        }
        double beta = root.number("beta", 1, 0.01, 20);
        double mostRatio = root.number("capacity_ratio_max", 15, 1, 1e4);
        Setting cvAdd = setting("cv_add", 0, 0.1, 0, 10);
        if (cvAdd.use() != Use.CONSTANT && !root.has("surveys")) {
            root.problem("cv_add", "belongs to [surveys], which this model lacks");
        }
        List<Take> takes = catches();
        boolean chained = root.has("recruitment") && root.section("recruitment").has("from_model");
        if (!chained) {
            root.require("M", "the rate of natural mortality");
        } else if (root.has("M")) {
            root.problem("M", "comes from recruitment.from_model; remove it here");
        }
        Setting mortality = setting("M", 0.1, 0.05, 1e-4, 3);
        Supplier<RecruitmentSeries> recruitment = root.has("recruitment") ? recruitment(firstMature, lastFitted) : null;
        SurveyFile surveyFile = root.has("surveys") ? surveys(lastFitted) : null;
        if (recruitment == null && surveyFile == null) {
            root.problem("recruitment", "and surveys are both missing; give at least one to fit to");
        }
        root.allow("areas");
        return () -> {
            RecruitmentSeries series = recruitment == null ? null : recruitment.get();
            List<Survey> surveys = surveyFile == null ? List.of() : absolute(surveyFile);
            int lastData = Stream.of(
                            takes.stream().filter(Take::inFleetsYears).map(Take::year),
                            surveys.stream().map(Survey::year),
                            Stream.of(
                                    series == null
                                            ? 0
                                            : series.years()[series.years().length - 1] + series.halfWidth()))
                    .flatMap(years -> years)
                    .max(Comparator.naturalOrder())
                    .orElseThrow();
            int end = endYear < 0 ? Math.clamp(lastData, firstYear + 1, firstYear + ModelFile.MOST_YEARS) : endYear;
            checkYears(series, surveyFile, firstYear, end);
            listUnused(takes, firstYear, end);
            double[][] catches = byYear(takes, firstYear, end);
            if (surveyFile != null) {
                surveyFile.warnIfBelow(
                        year -> Arrays.stream(catches[year - firstYear]).sum(), 1);
            }
            SourceModel source = series == null ? null : series.source();
            Setting rate = source == null ? mortality : new Setting(source.mortality(), Use.CONSTANT);
            return Baleen.model(new BaleenProblem(
                    firstYear,
                    end,
                    rate,
                    Maturity.logistic(age50, age95, firstMature, plusGroup, byAge),
                    catches,
                    capped,
                    dependent,
                    msy,
                    knots,
                    beta,
                    mostRatio,
                    series,
                    surveys,
                    surveyFile == null ? Set.of() : surveyFile.relative(),
                    cvAdd));
        };
    }

    private static Part part(Section section, String key) {
        return section.choice(key, "mature", "1+").equals("1+") ? Part.AGES_1_PLUS : Part.MATURE;
    }

    /** A number in the file is a constant, and becomes a parameter only if a fix names it. */
    private Setting setting(String key, double fallback, double start, double least, double most) {
        Double given = root.fixedOrEstimated(key, fallback, least, most);
        Double fixed = fixes.get(key);
        if (given == null || fixed == null) {
            return given == null ? new Setting(start, Use.ESTIMATED) : new Setting(given, Use.CONSTANT);
        }
        if (!(fixed >= least && fixed <= most)) {
            root.problem(
                    key,
                    "cannot be fixed at " + Text.number(fixed) + ": it lies between " + Text.number(least) + " and "
                            + Text.number(most));
        }
        return new Setting(fixed, Use.HELD);
    }

    private void checkYears(
            @Nullable RecruitmentSeries series, @Nullable SurveyFile surveys, int firstYear, int endYear) {
        if (surveys != null) {
            surveys.requireYears(firstYear, endYear);
            if (series == null && surveys.lines().isEmpty()) {
                root.problem("surveys", "has no estimate left after leave_out and last_year");
            }
        }
        if (series != null
                && (series.years()[0] - series.halfWidth() < firstYear
                        || series.years()[series.years().length - 1] + series.halfWidth() > endYear)) {
            root.problem("recruitment", "covers years outside the model's, " + firstYear + " to " + endYear);
        }
        root.problems.throwIfAny();
    }

    private List<Take> catches() {
        Section fleets = root.section("fleets");
        List<Take> takes = new ArrayList<>();
        for (String name : fleets.keys().stream().filter(fleets::has).toList()) {
            Section fleet = fleets.section(name);
            int first = fleet.year("first_year", 0);
            int last = fleet.integer("last_year", Section.LAST_YEAR, first, Section.LAST_YEAR);
            int column = part(fleet, "taken_from") == Part.AGES_1_PLUS ? BaleenProblem.FROM_ALL : 0;
            double female = fleet.number("female_share", 0.5, 0, 1);
            double scale = fleet.number("scale", 1, 0, 1e9);
            TableFiles.Reader<List<Take>> reader = (inputs, file, options) -> {
                Read<List<Yearly>> read = CatchReader.readYearly(inputs, file, options);
                List<Take> own = new ArrayList<>();
                for (Yearly row : read.table()) {
                    boolean within = row.year() >= first && row.year() <= last;
                    double females = scale * (row.females() + female * row.unsexed());
                    double males = scale * (row.males() + (1 - female) * row.unsexed());
                    own.add(new Take(file, row.year(), column + BaleenProblem.FEMALE, females, within));
                    own.add(new Take(file, row.year(), column + BaleenProblem.MALE, males, within));
                }
                return new Read<>(own, read.account());
            };
            files.all(fleet, "catches", reader).forEach(takes::addAll);
            files.claim(fleet, "catches", first, last);
        }
        return takes;
    }

    private double[][] byYear(List<Take> takes, int firstYear, int endYear) {
        double[][] catches = new double[endYear - firstYear + 1][2 * BaleenProblem.FROM_ALL];
        for (Take take : takes) {
            if (take.inFleetsYears && take.year >= firstYear && take.year <= endYear) {
                catches[take.year - firstYear][take.column] += take.animals;
            }
        }
        return catches;
    }

    private void listUnused(List<Take> takes, int firstYear, int endYear) {
        for (String file : takes.stream().map(Take::file).distinct().toList()) {
            List<Take> own = takes.stream()
                    .filter(take -> take.file.equals(file) && take.animals > 0)
                    .toList();
            var taken = new TreeSet<>(
                    own.stream().filter(Take::inFleetsYears).map(Take::year).toList());
            files.leaveOutUntaken(
                    file, own.stream().map(Take::year).distinct().sorted().toList(), taken::contains);
            files.leaveOutYears(file, List.copyOf(taken.tailSet(endYear, false)), "after end_year");
            files.leaveOutYears(file, List.copyOf(taken.headSet(firstYear)), "before first_year");
            if (!taken.headSet(firstYear).isEmpty()) {
                files.warn(files.inputs.display(file) + ": the catches of " + Text.runs(taken.headSet(firstYear))
                        + " are left out: the stock is taken to be unexploited in first_year, " + firstYear + ".");
            }
        }
    }

    private SurveyFile surveys(int lastFitted) {
        var surveys = new SurveyFile(root, files);
        if (surveys.keepAreas(root, "areas").size() > 1) {
            root.problem("areas", "must name the one area of the survey table that holds the whole stock");
        }
        surveys.keepUpTo(lastFitted);
        surveys.readCatchability();
        return surveys;
    }

    private Supplier<RecruitmentSeries> recruitment(int firstMature, int lastFitted) {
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
            int[] years = IntStream.iterate(
                            section.year("first_year", 0), year -> year <= lastFitted, year -> year + width)
                    .toArray();
            String name = section.text("from_model", "");
            String scenario = section.text("scenario", "");
            return () -> chain(section, files.resolve(name), scenario, age, width / 2, requireEnough(years));
        }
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
                .ifPresent(entries -> entries.stream()
                        .filter(entry -> entry.getKey() <= lastFitted)
                        .forEach(entry -> numbers.put(entry.getKey(), entry.getValue())));
        return () -> new RecruitmentSeries(
                age,
                width / 2,
                requireEnough(
                        numbers.keySet().stream().mapToInt(Integer::intValue).toArray()),
                numbers.values().stream().mapToDouble(Double::doubleValue).toArray(),
                null);
    }

    // With as many parameters as values the fit is exact, and the likelihood infinite.
    private int[] requireEnough(int[] years) {
        int needed = 2
                + Math.max(
                        1,
                        root.integers("capacity_years", List.of(), 0, Section.LAST_YEAR)
                                .size())
                + (root.isText("M") ? 1 : 0);
        if (years.length < needed) {
            throw new InputException(root.place("recruitment") + " has " + years.length
                    + " values up to last_year; this model needs at least " + needed);
        }
        return years;
    }

    private RecruitmentSeries chain(
            Section section, String name, String scenario, int age, int halfWidth, int[] years) {
        files.open(section, "from_model", name);
        var file = new ModelFile(files.inputs, name);
        if (!file.kind().equals(ModelFile.VPA)) {
            throw new InputException(section.place("from_model") + " must name an ADAPT-VPA model file");
        }
        Fit source = Fitter.fit(file.formulation(new ModelFile.Choices(scenario, Map.of(), Map.of()), run), run);
        if (!source.best().converged()) {
            throw new NoResultException("the source model " + name + " did not converge: " + source.reason());
        }
        double[] numbers = new double[years.length];
        try {
            var chained = new ChainedFit(source, age, halfWidth, years);
            chained.read(source.refitter(), numbers, 0);
            return new RecruitmentSeries(age, halfWidth, years, numbers, chained);
        } catch (InputException lacking) {
            throw new InputException(section.place("from_model")
                    + " needs a constant M and single ages in every year of the series, but " + lacking.getMessage());
        }
    }

    /** The estimates over any fixed q. */
    private static List<Survey> absolute(SurveyFile file) {
        return file.surveys().stream()
                .map(survey -> new Survey(
                        survey.series(),
                        survey.area(),
                        survey.year(),
                        survey.estimate() / file.catchability().getOrDefault(survey.series(), 1.0),
                        survey.cv()))
                .toList();
    }
}

package org.rorqual.internal.model.baleen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.model.ClosedFormCovariance;
import org.rorqual.internal.model.ClosedForms;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Registry.Formula;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.SolvedOutputs;
import org.rorqual.internal.model.SourceModel;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.baleen.BaleenProblem.RecruitmentSeries;
import org.rorqual.internal.model.baleen.BaleenSpecification.Part;
import org.rorqual.internal.model.baleen.BaleenSpecification.Use;
import org.rorqual.internal.model.capability.BirthsAndSurvival;
import org.rorqual.internal.model.capability.Caveats;
import org.rorqual.internal.model.capability.CurvedOutputs;
import org.rorqual.internal.model.capability.Diagnostics;
import org.rorqual.internal.model.capability.LabelledData;
import org.rorqual.internal.model.capability.LabelledData.Datum;
import org.rorqual.internal.model.capability.LabelledData.Kind;
import org.rorqual.internal.model.capability.OmittedTerms;
import org.rorqual.internal.model.capability.OwnErrors;
import org.rorqual.internal.model.capability.OwnLimits;
import org.rorqual.internal.model.capability.PredictedSurveys;
import org.rorqual.internal.model.capability.Scatter;
import org.rorqual.internal.model.capability.Tabulated;
import org.rorqual.internal.model.capability.Walled;
import org.rorqual.internal.model.survey.SurveyJets;
import org.rorqual.internal.model.survey.SurveyLikelihood;
import org.rorqual.internal.model.survey.SurveyTable;
import org.rorqual.internal.solve.walls.Walls;
import org.rorqual.internal.stock.Survey;
import org.rorqual.model.Quantity;
import org.rorqual.model.Quantity.Range;

/** Assembles BALEEN II from its {@link BaleenParameters}. Its data are M, the series and the estimates. */
final class BaleenWorkspace extends Workspace implements Walled, Diagnostics, Tabulated, OwnErrors {
    /** The range of z outside which a fit warns: MSYL from about 0.41 to 0.86. */
    private static final double LEAST_USUAL_Z = 0.25;

    private static final double MOST_USUAL_Z = 20;

    /** The standard errors by which a trend in the residuals arises by chance in at most one fit in twenty. */
    private static final double CLEAR_TREND = 1.96;

    /** In so many years even a slow stock makes up much of its first depletion. */
    private static final int MEMORY_YEARS = 80;

    private final BaleenProblem problem;
    private final Jet.Space space;
    private final Productivity productivity;
    private final CapacityCurve capacity;
    private final Population population;
    private final @Nullable RecruitmentFit recruitment;
    private final @Nullable SurveyJets abundance;
    private final @Nullable SourceModel chain;
    private SourceModel.@Nullable Redraws redraws;
    private final BaleenParameters parameters;
    private final int seriesLength;
    private final double[] components = new double[2];
    private final Jet objective;
    private final Jet rate;
    private final Jet level;
    private final Jet term;
    private final BaleenWalls walls;
    private final CurvedOutputs outputs;
    // The total of each survey's year.
    private final Jet[] surveyed;
    private double mortality;
    // The last full evaluation. A solver asks for the Hessian and then the gradient at one point.
    private final double[] lastPoint;
    private double lastValue;
    // The last year that carries second derivatives: that of the data, until a later one has been asked for.
    private int lastCurved;

    BaleenWorkspace(BaleenProblem problem, BaleenParameters.MsyrRange msyr, boolean freeScales) {
        this.problem = problem;
        mortality = problem.mortality().value();
        parameters = new BaleenParameters(problem, msyr, freeScales, registry);
        space = new Jet.Space(registry.size());
        productivity = new Productivity(problem, space);
        capacity = new CapacityCurve(problem, space);
        population = new Population(problem, parameters, productivity, capacity, space);
        objective = space.jet();
        rate = space.jet();
        level = space.jet();
        term = space.jet();
        RecruitmentSeries series = problem.recruitment();
        recruitment = series == null
                ? null
                : new RecruitmentFit(series, problem.settings().firstYear(), population, space);
        seriesLength = series == null ? 0 : series.years().length;
        chain = series == null ? null : series.source();
        registerEstimates();
        registerSeries();
        surveyed = problem.surveys().stream()
                .map(survey ->
                        population.total[survey.year() - problem.settings().firstYear()])
                .toArray(Jet[]::new);
        abundance = problem.surveys().isEmpty() ? null : surveyTerm();
        walls = new BaleenWalls(problem, this, parameters, productivity, population, space);
        lastCurved = population.lastObserved();
        lastPoint = new double[registry.size()];
        outputs = registry.curvedOutputs();
        forget();
        offerCapabilities();
    }

    private void offerCapabilities() {
        var closedForms = new BaleenClosedForms(abundance, recruitment);
        offer(Walled.class, this);
        offer(Diagnostics.class, this);
        offer(Tabulated.class, this);
        offer(OwnErrors.class, this);
        offer(BirthsAndSurvival.class, new BaleenDynamics(productivity, capacity, population));
        offer(ClosedForms.class, closedForms);
        offer(LabelledData.class, this::labelled);
        offer(
                SolvedOutputs.class,
                new SolvedOutputs(registry, new ClosedFormCovariance(closedForms, registry.size()), this::forget));
        if (abundance != null) {
            offer(PredictedSurveys.class, abundance);
            offer(OmittedTerms.class, abundance);
        }
        if (chain != null) {
            // A chain always redraws from its source's base fit.
            offer(Caveats.class, Caveats.FIXED_SOURCE);
            offer(OwnLimits.class, _ -> "the objective leaves out the error of the source model; run bootstrap");
        }
    }

    private SurveyJets surveyTerm() {
        // The estimates of an absolute series are already divided by its q.
        Map<String, Double> absolute = problem.surveys().stream()
                .map(Survey::series)
                .distinct()
                .filter(name -> !problem.relativeSeries().contains(name))
                .collect(Collectors.toMap(name -> name, _ -> 1.0));
        var surveys = new SurveyJets(
                new SurveyLikelihood(problem.surveys(), absolute),
                problem.settings().correlations(),
                surveyed,
                problem.settings().cvAdd().use() == Use.ESTIMATED,
                space,
                registry);
        surveys.setCvAdd(term.set(problem.settings().cvAdd().value()));
        return surveys;
    }

    private void registerEstimates() {
        registry.estimate(
                problem.settings().msy().on().other().msyrName,
                Range.NOT_NEGATIVE,
                Formula.of(_ -> productivity.otherMsyr()));
        registry.estimate("A", Range.NOT_NEGATIVE, Formula.of(_ -> productivity.resilience));
        registry.estimate("most_births", Range.NOT_NEGATIVE, Formula.of(_ -> productivity.mostBirths(term)));
        var fastest = new StableAges(problem.settings().maturity(), productivity, space);
        registry.estimate(
                "rmax",
                Range.NOT_NEGATIVE,
                Formula.of(_ ->
                        fastest.set(term.set(productivity.resilience).add(1)).growth(term)));
        registry.estimate(
                "MSY",
                Range.NOT_NEGATIVE,
                Formula.of(_ -> productivity.highestYield(capacity.byYear[problem.years() - 1], term)));
        registry.estimate("lowest", Range.POSITIVE, Formula.of(_ -> population.lowest()));
        if (problem.settings().densityDependence() != problem.settings().msy().on()
                || problem.settings().msy().level().estimated()) {
            registry.estimate("z", Range.NOT_NEGATIVE, Formula.of(_ -> productivity.compensation));
        } else {
            registry.constant(
                    "z",
                    "it follows from msyl, and hardly or not at all from the parameters; use " + Message.option("set")
                            + " msyl",
                    () -> productivity.compensation.value());
        }
        if (chain != null) {
            registry.constant("M", "it comes from the source model", () -> mortality);
        }
        if (recruitment != null) {
            registry.restatement("sigma", recruitment::sigma);
        }
        for (int i = 1; i < problem.levels(); i++) {
            Jet own = capacity.levels[i];
            registry.output(Quantity.scalar("K" + (i + 1)), Role.HIDDEN, Formula.of(_ -> own));
        }
    }

    private void registerSeries() {
        List<Integer> years = IntStream.rangeClosed(problem.settings().firstYear(), problem.endYear())
                .boxed()
                .toList();
        int half = problem.recruitment() == null ? 0 : problem.recruitment().halfWidth();
        registry.series("total", years, Role.TRAJECTORY, Formula.of(y -> population.total[y]));
        registry.series(
                "recruits",
                years.subList(half, years.size() - half),
                Role.TRAJECTORY,
                Formula.of(y -> population.young(y, y + 2 * half, term)));
        registry.series("females", years, Role.TRAJECTORY, Formula.of(y -> population.females[y]));
        registry.series("K", years, Role.TRAJECTORY, Formula.of(y -> capacity.byYear[y]));
        registry.series(
                "depletion",
                years,
                Role.TRAJECTORY,
                Formula.of(y -> term.set(capacity.byYear[y]).invert().times(population.females[y])));
    }

    /** Projects to a year, counted from the first, and returns whether the point is feasible so far. */
    boolean project(double[] x, int order, int lastYear) {
        forget();
        space.setOrder(order);
        if (parameters.mortality.index() < 0) {
            rate.set(mortality);
        } else {
            parameters.mortality.at(x, rate);
        }
        capacity.set(x, BaleenParameters.LOG_K1);
        return productivity.set(
                        term.setVariable(BaleenParameters.MSYR, x[BaleenParameters.MSYR]),
                        parameters.level.at(x, level),
                        rate)
                && population.project(x, lastYear, lastCurved)
                && walls.allowProductivity();
    }

    /** After a Hessian, makes sure of the second derivatives up to a year, counted from the first. */
    void curveUntil(int year) {
        if (year > lastCurved) {
            lastCurved = year;
            lastValue = compute(lastPoint, 2);
        }
    }

    @Override
    public void addQuantityHessian(int index, int element, double weight, double[] hessian) {
        curveUntil(problem.years() - 1);
        outputs.addQuantityHessian(index, element, weight, hessian);
    }

    /** Makes the next evaluation a new one, even at the same point. */
    void forget() {
        lastValue = Double.NaN;
    }

    double evaluate(double[] x, int order) {
        int n = lastPoint.length;
        if (Double.isNaN(lastValue) || order > space.order() || !Arrays.equals(x, 0, n, lastPoint, 0, n)) {
            lastValue = compute(x, order);
            System.arraycopy(x, 0, lastPoint, 0, n);
        }
        return lastValue;
    }

    private double compute(double[] x, int order) {
        return project(x, order, walls.lastYear()) ? likelihood(x) : Double.POSITIVE_INFINITY;
    }

    private double likelihood(double[] x) {
        objective.set(0);
        if (recruitment != null) {
            components[0] = recruitment.addTo(objective);
        }
        return withSurveys(x);
    }

    private double withSurveys(double[] x) {
        if (abundance != null) {
            if (parameters.cvAdd.index() >= 0) {
                abundance.setCvAdd(parameters.cvAdd.at(x, term));
            }
            components[recruitment == null ? 0 : 1] = abundance.addTo(objective);
        }
        return Double.isFinite(objective.value()) ? objective.value() : Double.POSITIVE_INFINITY;
    }

    @Override
    public double objective(double[] x, double[] gradient) {
        double value = evaluate(x, 1);
        for (int i = 0; i < space.variables(); i++) {
            gradient[i] = value < Double.POSITIVE_INFINITY ? objective.first(i) : Double.NaN;
        }
        return value;
    }

    @Override
    public void hessian(double[] x, double[] hessian) {
        int n = space.variables();
        Arrays.fill(hessian, 0, n * n, evaluate(x, 2) < Double.POSITIVE_INFINITY ? 0 : Double.NaN);
        objective.addHessian(1, hessian);
    }

    @Override
    public double[] predictions() {
        return DoubleStream.concat(
                        recruitment == null ? DoubleStream.empty() : Arrays.stream(recruitment.fitted),
                        Arrays.stream(surveyed).mapToDouble(Jet::value))
                .toArray();
    }

    @Override
    public double objectiveFor(double[] predictions, double[] x) {
        forget();
        space.setOrder(0);
        for (int i = 0; i < surveyed.length; i++) {
            surveyed[i].set(predictions[seriesLength + i]);
        }
        objective.set(recruitment == null ? 0 : recruitment.valueFor(predictions));
        return withSurveys(x);
    }

    @Override
    public Walls walls() {
        return walls;
    }

    @Override
    public List<String> componentNames() {
        return Stream.of(recruitment == null ? "" : "recruitment", abundance == null ? "" : "surveys")
                .filter(name -> !name.isEmpty())
                .toList();
    }

    @Override
    public void components(double[] values) {
        System.arraycopy(components, 0, values, 0, recruitment != null && abundance != null ? 2 : 1);
    }

    @Override
    public int observations() {
        return 1 + seriesLength + problem.surveys().size();
    }

    private List<Datum> labelled() {
        List<Datum> all = new ArrayList<>();
        all.add(Datum.of(
                0,
                chain == null ? Kind.SETTING : Kind.AMOUNT,
                "a source model's M",
                0,
                problem.mortality().value()));
        RecruitmentSeries series = problem.recruitment();
        for (int i = 0; series != null && i < seriesLength; i++) {
            String name = "the " + (1 + 2 * series.halfWidth()) + "-year sum of recruits at age " + series.age();
            all.add(Datum.of(1 + i, Kind.AMOUNT, name, series.years()[i], series.numbers()[i]));
        }
        if (abundance != null) {
            all.addAll(abundance.data(1 + seriesLength));
        }
        return all;
    }

    @Override
    public void simulate(RandomGenerator random, double[] observations) {
        if (chain != null && redraws == null) {
            redraws = chain.redraws();
        }
        observations[0] = redraws == null ? mortality : redraws.next(random, observations, 1);
        if (chain == null && recruitment != null) {
            recruitment.simulate(random, observations, 1);
        }
        if (abundance != null) {
            abundance.simulate(random, observations, 1 + seriesLength);
        }
    }

    @Override
    public void observe(double[] observations) {
        forget();
        mortality = observations[0];
        if (recruitment != null) {
            System.arraycopy(observations, 1, recruitment.observed, 0, seriesLength);
        }
        if (abundance != null) {
            abundance.observe(observations, 1 + seriesLength);
        }
    }

    /** What the Hessian would give for sigma, had it not been replaced by its closed form. */
    @Override
    public double ownStandardError(String quantity) {
        return recruitment != null && quantity.equals("sigma")
                ? recruitment.sigma() / Math.sqrt(2 * seriesLength)
                : Double.NaN;
    }

    @Override
    public String objection() {
        return "";
    }

    @Override
    public double sdsr() {
        return abundance == null ? Double.NaN : abundance.sdsr();
    }

    @Override
    public double sourceSdsr() {
        return chain == null ? 1 : chain.sdsr();
    }

    @Override
    public Scatter scatter() {
        int surveys = problem.surveys().size();
        boolean added = surveys > 0 && problem.settings().cvAdd().use() == Use.ESTIMATED;
        int values = seriesLength + (added ? surveys : 0);
        return new Scatter(
                (recruitment == null ? 0 : 1) + (added ? 1 : 0),
                values,
                added ? problem.relativeSeries().size() : 0,
                (double) values / (seriesLength + surveys),
                Set.of("cv_add"));
    }

    @Override
    public String howToWidenErrors() {
        return "Set cv_add = \"estimate\"";
    }

    @Override
    public String corner() {
        return population.cornerYear() < 0
                ? ""
                : "in " + (problem.settings().firstYear() + population.cornerYear())
                        + (problem.settings().cappedBirths() ? " the stock is exactly at K" : " births just reach zero")
                        + ", the corner of the birth function";
    }

    @Override
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        double most = problem.settings().msy().mostBirths();
        if (productivity.mostBirths(term).value() > 0.999 * most) {
            warnings.add(
                    "MSYR is as high as births_max allows: at low density each mature female bears " + Text.number(most)
                            + " a year. The data ask for faster growth than this M and maturity can give, so check those.");
        }
        double z = productivity.compensation.value();
        if (z < LEAST_USUAL_Z || z > MOST_USUAL_Z) {
            warnings.add("z is " + Text.number(z) + ", which is extreme: births "
                    + (z > 1
                            ? "hardly respond to density until the stock is at K. The likelihood is then rugged, so a lower optimum or a wider limit may have been missed"
                            : "per female keep rising steeply as the stock falls")
                    + ". Try another msyl, or put msy_on and density_dependence on the same part of the stock.");
        }
        if (abundance != null) {
            warnOfTrend(abundance.trend(), warnings);
        }
        return warnings;
    }

    /** A stock that must start at K can often do no better than a flat line through a recovery. */
    private void warnOfTrend(SurveyJets.Trend missed, List<String> warnings) {
        if (Math.abs(missed.score()) > CLEAR_TREND) {
            boolean rising = missed.slope() > 0;
            warnings.add(
                    "The fit misses the surveys' trend: they " + (rising ? "gain on it" : "fall behind it") + " by "
                            + Text.number(Math.round(1000 * Math.abs(missed.slope())) / 10.0)
                            + "% a year, so its depletion and MSYR are in doubt. "
                            + remedyForTrend(rising));
        }
    }

    private String remedyForTrend(boolean rising) {
        String later = "first_year at most a few decades before the first survey.";
        if (rising && !problem.settings().startsDepleted()) {
            return "If the stock was below K in first_year, or its early catches or its K are unsure, set first_depletion = \"estimate\", with a "
                    + later;
        }
        int early = problem.settings().firstYear() + MEMORY_YEARS;
        return rising && problem.surveys().stream().allMatch(survey -> survey.year() > early)
                ? "A stock may recover from first_depletion long before it is surveyed, so try a " + later
                : "Check the catches and the settings that are given, or let K change with capacity_years.";
    }

    @Override
    public Set<String> summaryTables() {
        return Set.of();
    }

    @Override
    public Set<String> dataTables() {
        return Set.of(RecruitmentFit.TABLE, SurveyTable.NAME);
    }

    @Override
    public List<Table> tables() {
        Table curve = Table.of("birth-curve", "depletion", "calves_per_K");
        for (int i = 1; i <= 130; i++) {
            double depletion = i / 100.0;
            curve.add(
                    depletion,
                    2
                            * depletion
                            * population
                                    .births
                                    .perFemale(term.set(1 / depletion), rate)
                                    .value()
                            / productivity.perCalf(Part.MATURE).value());
        }
        List<Table> tables = new ArrayList<>(List.of(curve));
        if (recruitment != null) {
            tables.add(recruitment.table());
            var recruits = problem.settings().recruits();
            SortedMap<Integer, Double> later =
                    chain != null ? chain.later() : recruits != null ? recruits.later() : new TreeMap<>();
            if (!later.isEmpty()) {
                tables.add(recruitment.laterTable(later, problem.endYear()));
            }
        }
        if (abundance != null) {
            tables.add(abundance.table());
        }
        return tables;
    }
}

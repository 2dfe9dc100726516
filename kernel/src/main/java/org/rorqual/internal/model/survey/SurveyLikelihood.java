package org.rorqual.internal.model.survey;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.Registry.Formula;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.capability.LabelledData.Datum;
import org.rorqual.internal.model.capability.LabelledData.Kind;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.stock.Survey;
import org.rorqual.model.Parameter;
import org.rorqual.model.Quantity.Range;

/**
 * The lognormal likelihood of abundance estimates, each of a share of the stock:
 *
 * <pre>
 * residual  = ln estimate - ln(q share total)
 * precision = 1 / (cv^2 + cv_add^2)
 * term      = sum precision residual^2 / 2
 * </pre>
 *
 * A series is absolute, with a given q, or relative. There ln q is the mean of the log ratios, weighted by precision,
 * which minimises the term: q then drops out of the gradient, and adds a part of rank one to the Hessian.
 *
 * <p>Reads each estimate's ln share and ln total. Gives the term and its {@link #slope} for either.
 */
public final class SurveyLikelihood {
    /** An infinite precision that a Hessian's factor can still hold. */
    private static final double IMMOVABLE = 1e30;

    private final List<Survey> surveys;
    private final List<String> names;
    private final int[] series;
    private final boolean[] relative;
    private final double[] logEstimate;
    private final double[] precision;
    private final double[] residual;
    private final double[] logQ;
    // NaN unless a profile or a fix holds a relative q.
    private final double[] heldLogQ;
    private final double[] seriesPrecision;
    private final double[] weightedRatios;
    private double cvAdd;
    private double term;
    private boolean solving = true;
    private boolean simulated;

    /** Takes the q of each absolute series. */
    public SurveyLikelihood(List<Survey> surveys, Map<String, Double> catchability) {
        this.surveys = surveys;
        names = surveys.stream().map(Survey::series).distinct().toList();
        series = surveys.stream()
                .mapToInt(survey -> names.indexOf(survey.series()))
                .toArray();
        logEstimate = surveys.stream()
                .mapToDouble(survey -> Elementary.log(survey.estimate()))
                .toArray();
        precision = new double[series.length];
        residual = new double[series.length];
        relative = new boolean[names.size()];
        logQ = new double[names.size()];
        heldLogQ = new double[names.size()];
        Arrays.fill(heldLogQ, Double.NaN);
        seriesPrecision = new double[names.size()];
        weightedRatios = new double[names.size()];
        for (int s = 0; s < relative.length; s++) {
            relative[s] = !catchability.containsKey(names.get(s));
            logQ[s] = Elementary.log(catchability.getOrDefault(names.get(s), 1.0));
        }
        setCvAdd(0);
    }

    /** Registers the q of each relative series, with the formula that the model gives for a series. */
    public void registerCatchabilities(Registry registry, IntFunction<Formula> formula) {
        IntStream.range(0, relative.length).filter(s -> relative[s]).forEach(s -> {
            registry.estimate(qName(s), Range.POSITIVE, formula.apply(s));
            registry.holdable(Parameter.positive(qName(s), 1), value -> heldLogQ[s] = value);
        });
    }

    public String qName(int s) {
        return relativeCount() == 1 ? "q" : "q." + names.get(s);
    }

    /** For a model in which each relative q is a parameter. None is solved from then on. */
    public void setLogQ(int s, double value) {
        solving = false;
        logQ[s] = value;
    }

    /** What makes the term a density of the log estimates: {@code sum ln sd}, without the constant. */
    public double logSds() {
        double sum = 0;
        for (double each : precision) {
            sum -= Elementary.log(each) / 2;
        }
        return sum;
    }

    public void setCvAdd(double value) {
        cvAdd = value;
        Arrays.fill(seriesPrecision, 0);
        for (int i = 0; i < series.length; i++) {
            precision[i] = 1 / (cv(i) * cv(i) + cvAdd * cvAdd);
            seriesPrecision[series[i]] += precision[i];
        }
    }

    /** Sets what an estimate is of. All must be set before each {@link #evaluate}. */
    public void predict(int i, double logTotal, double logShare) {
        residual[i] = logEstimate[i] - logTotal - logShare;
    }

    /** Solves each q and returns the term. */
    public double evaluate() {
        Arrays.fill(weightedRatios, 0);
        for (int i = 0; i < series.length; i++) {
            weightedRatios[series[i]] += precision[i] * residual[i];
        }
        for (int s = 0; s < relative.length; s++) {
            logQ[s] =
                    isHeld(s) ? heldLogQ[s] : solving && relative[s] ? weightedRatios[s] / seriesPrecision[s] : logQ[s];
        }
        double squares = 0;
        for (int i = 0; i < series.length; i++) {
            residual[i] -= logQ[series[i]];
            squares += precision[i] * residual[i] * residual[i];
        }
        term = squares / 2;
        return term;
    }

    /** The term's derivative for an estimate's ln total, and for its ln share. */
    public double slope(int i) {
        return -precision[i] * residual[i];
    }

    /** The root mean square of the standardised residuals. */
    public double sdsr() {
        return Math.sqrt(2 * term / series.length);
    }

    /** Draws the logarithm of an estimate. */
    public double simulate(int i, double logTotal, double logShare, RandomGenerator random) {
        return logQ[series[i]] + logShare + logTotal + random.nextGaussian() / Math.sqrt(precision[i]);
    }

    /** What the places from {@code offset} on stand for, in simulated data. */
    public List<Datum> data(int offset) {
        return IntStream.range(0, surveys.size())
                .mapToObj(i -> {
                    Survey own = surveys.get(i);
                    String name = "the survey " + own.series() + (own.area().equals("all") ? "" : " of " + own.area());
                    return Datum.of(offset + i, Kind.LOGARITHM, name, own.year(), own.estimate());
                })
                .toList();
    }

    public void observe(double[] logEstimates, int offset) {
        simulated = true;
        System.arraycopy(logEstimates, offset, logEstimate, 0, series.length);
    }

    /** The estimates beside their fitted values, with lognormal 95% intervals and standardised residuals. */
    public Table table() {
        Table table = SurveyTable.empty();
        for (int i = 0; i < series.length; i++) {
            Survey given = surveys.get(i);
            SurveyTable.add(
                    table,
                    simulated
                            ? new Survey(
                                    given.series(),
                                    given.area(),
                                    given.year(),
                                    Elementary.exp(logEstimate[i]),
                                    given.cv())
                            : given,
                    q(series[i]),
                    Elementary.exp(logEstimate[i] - residual[i]),
                    residual[i] * Math.sqrt(precision[i]));
        }
        return table;
    }

    List<Survey> surveys() {
        return surveys;
    }

    boolean isRelative(String name) {
        return relative[names.indexOf(name)];
    }

    public Survey survey(int i) {
        return surveys.get(i);
    }

    public int size() {
        return series.length;
    }

    public int seriesCount() {
        return relative.length;
    }

    public int relativeCount() {
        return (int)
                IntStream.range(0, relative.length).filter(s -> relative[s]).count();
    }

    public int series(int i) {
        return series[i];
    }

    public boolean isRelative(int s) {
        return relative[s];
    }

    public double q(int s) {
        return Elementary.exp(logQ[s]);
    }

    /** The variance of the relative q of this name at known totals and shares; 0 if there is none. */
    public double qVariance(String name) {
        return IntStream.range(0, relative.length)
                .filter(s -> relative[s] && qName(s).equals(name))
                .mapToDouble(s -> q(s) * q(s) / seriesPrecision[s])
                .sum();
    }

    public double cvAdd() {
        return cvAdd;
    }

    public double precision(int i) {
        return precision[i];
    }

    public double residual(int i) {
        return residual[i];
    }

    /** How firmly a series' ln q is known at given totals. One that is held does not move with them. */
    public double seriesPrecision(int s) {
        return isHeld(s) ? IMMOVABLE : seriesPrecision[s];
    }

    boolean isHeld(int s) {
        return !Double.isNaN(heldLogQ[s]);
    }

    double heldLogQ(int s) {
        return heldLogQ[s];
    }

    double cv(int i) {
        return surveys.get(i).cv();
    }

    double logEstimate(int i) {
        return logEstimate[i];
    }
}

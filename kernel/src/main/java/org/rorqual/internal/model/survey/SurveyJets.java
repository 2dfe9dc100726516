package org.rorqual.internal.model.survey;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.Registry.Formula;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.capability.LabelledData.Datum;
import org.rorqual.internal.model.capability.OmittedTerms;
import org.rorqual.internal.model.capability.PredictedSurveys;
import org.rorqual.internal.model.survey.CorrelatedErrors.Contrast;
import org.rorqual.internal.simd.Elementary;

/**
 * Carries derivatives through a {@link SurveyLikelihood} for a model that computes its totals as jets, with every share
 * and every given q equal to 1. The sum runs over the independent contrasts of {@link CorrelatedErrors}, so the term is multivariate
 * normal. If cv_add is estimated, it gains {@code sum ln(sd / cv)}, with a contrast's SD with and without cv_add.
 */
public final class SurveyJets implements PredictedSurveys, OmittedTerms {
    private final SurveyLikelihood likelihood;
    private final Contrast[] contrasts;
    private final Jet[] totals;
    private final Jet[] logRatio;
    private final int[] relative;
    private final boolean cvAddEstimated;
    private final Jet[] precision;
    // By series, one over the sum of its precisions.
    private final Jet[] pooledVariance;
    private final Jet logSdOverCv;
    private final Jet[] logQ;
    private final Jet[] residual;
    private final Jet squares;
    private final Jet term;

    /** Takes the jet that will hold each estimate's total. */
    public SurveyJets(
            SurveyLikelihood likelihood,
            List<CorrelatedErrors.Correlation> correlations,
            Jet[] totals,
            boolean cvAddEstimated,
            Jet.Space space,
            Registry registry) {
        this.likelihood = likelihood;
        this.totals = totals;
        contrasts = CorrelatedErrors.contrasts(likelihood.surveys(), likelihood::isRelative, correlations);
        logRatio = space.jets(totals.length);
        relative = IntStream.range(0, likelihood.seriesCount())
                .filter(s -> likelihood.isRelative(s))
                .toArray();
        this.cvAddEstimated = cvAddEstimated;
        precision = space.jets(totals.length);
        pooledVariance = space.jets(likelihood.seriesCount());
        logSdOverCv = space.jet();
        logQ = space.jets(likelihood.seriesCount());
        residual = space.jets(totals.length);
        squares = space.jet();
        term = space.jet();
        likelihood.registerCatchabilities(
                registry, s -> Formula.of(_ -> term.set(logQ[s]).exp()));
        registry.restatement("sdsr", this::sdsr);
    }

    private int series(int contrast) {
        return likelihood.series(contrasts[contrast].anchor());
    }

    /** The root mean square of the standardised contrasts. */
    public double sdsr() {
        return Math.sqrt(squares.value() / totals.length);
    }

    /**
     * The slope of the log residuals on time, within each series.
     *
     * @param score the slope over its standard error, which is widened by any sdsr above 1
     */
    public record Trend(double slope, double score) {}

    /** NaN if no series has two years. */
    public Trend trend() {
        double[] weights = new double[logQ.length];
        double[] years = new double[logQ.length];
        for (int i = 0; i < totals.length; i++) {
            double weight = 1 / (likelihood.cv(i) * likelihood.cv(i) + likelihood.cvAdd() * likelihood.cvAdd());
            weights[likelihood.series(i)] += weight;
            years[likelihood.series(i)] += weight * likelihood.survey(i).year();
        }
        double product = 0;
        double information = 0;
        for (int i = 0; i < totals.length; i++) {
            double time = 0;
            for (int j = 0; j < contrasts[i].estimates().length; j++) {
                int own = contrasts[i].estimates()[j];
                int s = likelihood.series(own);
                time += contrasts[i].weights()[j] * (likelihood.survey(own).year() - years[s] / weights[s]);
            }
            product += precision[i].value() * time * residual[i].value();
            information += precision[i].value() * time * time;
        }
        return information < 1e-9
                ? new Trend(Double.NaN, Double.NaN)
                : new Trend(product / information, product / Math.sqrt(information) / Math.max(1, sdsr()));
    }

    public void setCvAdd(Jet cvAdd) {
        likelihood.setCvAdd(cvAdd.value());
        logSdOverCv.set(0);
        for (Jet variance : pooledVariance) {
            variance.set(0);
        }
        for (int i = 0; i < totals.length; i++) {
            Contrast own = contrasts[i];
            precision[i].set(cvAdd).times(cvAdd).add(own.variance()).invert();
            pooledVariance[series(i)].add(own.loading() * own.loading(), precision[i]);
            if (cvAddEstimated) {
                logSdOverCv.add(
                        -0.5, term.set(precision[i]).times(own.variance()).log());
            }
        }
        for (Jet variance : pooledVariance) {
            variance.invert();
        }
    }

    /** Adds the term to the objective and returns its value. */
    public double addTo(Jet objective) {
        for (int s = 0; s < logQ.length; s++) {
            logQ[s].set(likelihood.isHeld(s) ? likelihood.heldLogQ(s) : 0);
        }
        for (int i = 0; i < totals.length; i++) {
            logRatio[i].setLog(-1, totals[i]).add(likelihood.logEstimate(i));
        }
        for (int i = 0; i < totals.length; i++) {
            int s = series(i);
            Contrast own = contrasts[i];
            residual[i].setScaled(own.weights()[0], logRatio[own.estimates()[0]]);
            for (int j = 1; j < own.estimates().length; j++) {
                residual[i].add(own.weights()[j], logRatio[own.estimates()[j]]);
            }
            if (likelihood.isRelative(s) && !likelihood.isHeld(s)) {
                logQ[s].add(
                        own.loading(), term.set(residual[i]).times(precision[i]).times(pooledVariance[s]));
            }
        }
        squares.set(0);
        for (int i = 0; i < totals.length; i++) {
            residual[i].add(-contrasts[i].loading(), logQ[series(i)]);
            squares.add(1, term.set(residual[i]).times(term).times(precision[i]));
        }
        objective.add(0.5, squares).add(1, logSdOverCv);
        return squares.value() / 2 + logSdOverCv.value();
    }

    /** What the term lacks of {@code ln det(covariance) / 2 - sum ln cv}, so that AIC can compare it with any other of these estimates. */
    @Override
    public double omittedTerms() {
        return IntStream.range(0, totals.length)
                .mapToDouble(i -> Elementary.log((cvAddEstimated ? contrasts[i].variance() : 1 / precision[i].value())
                                / (likelihood.cv(i) * likelihood.cv(i)))
                        / 2)
                .sum();
    }

    public List<String> qNames() {
        return Arrays.stream(relative).mapToObj(likelihood::qName).toList();
    }

    /** Fills the ln q of each relative series. */
    public void solve(double[] logQs) {
        for (int k = 0; k < relative.length; k++) {
            logQs[k] = logQ[relative[k]].value();
        }
    }

    /** What other values of ln q add: their squared distances from the closed forms, over twice the pooled variances. */
    public double excess(double[] logQs, double[] byLogQs, double[] gradient) {
        double sum = 0;
        for (int k = 0; k < relative.length; k++) {
            Jet variance = pooledVariance[relative[k]];
            double distance = logQs[k] - logQ[relative[k]].value();
            byLogQs[k] = distance / variance.value();
            logQ[relative[k]].report(-byLogQs[k], gradient);
            variance.report(-byLogQs[k] * byLogQs[k] / 2, gradient);
            sum += byLogQs[k] * distance / 2;
        }
        return sum;
    }

    @Override
    public int size() {
        return totals.length;
    }

    @Override
    public Table table() {
        return values().table();
    }

    /** Draws the logarithm of each estimate at these values of ln q. */
    @Override
    public void predict(RandomGenerator random, double[] logQs, double[] logEstimates) {
        simulate(random, logEstimates, 0);
        for (int i = 0; i < totals.length; i++) {
            int k = Arrays.binarySearch(relative, likelihood.series(i));
            logEstimates[i] += k < 0 ? 0 : logQs[k] - logQ[relative[k]].value();
        }
    }

    /** The likelihood at the current totals and q. */
    private SurveyLikelihood values() {
        for (int i = 0; i < totals.length; i++) {
            likelihood.predict(i, Elementary.log(totals[i].value()), 0);
        }
        for (int s : relative) {
            likelihood.setLogQ(s, logQ[s].value());
        }
        likelihood.evaluate();
        return likelihood;
    }

    public void simulate(RandomGenerator random, double[] observations, int offset) {
        for (int i = 0; i < totals.length; i++) {
            observations[offset + i] = logQ[likelihood.series(i)].value() + Elementary.log(totals[i].value());
        }
        for (int i = 0; i < totals.length; i++) {
            double error = random.nextGaussian() / Math.sqrt(precision[i].value());
            for (int j = 0; j < contrasts[i].estimates().length; j++) {
                observations[offset + contrasts[i].estimates()[j]] +=
                        contrasts[i].weights()[j] * error;
            }
        }
    }

    public List<Datum> data(int offset) {
        return likelihood.data(offset);
    }

    public void observe(double[] observations, int offset) {
        likelihood.observe(observations, offset);
    }
}

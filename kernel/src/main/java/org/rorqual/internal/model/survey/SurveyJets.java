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
import org.rorqual.internal.simd.Elementary;

/**
 * Carries derivatives through a {@link SurveyLikelihood} for a model that computes its totals as jets, with every share
 * and every given q equal to 1. If cv_add is estimated, the term gains {@code sum ln(sd / cv)}, with
 * {@code sd^2 = 1 / precision}.
 */
public final class SurveyJets implements PredictedSurveys, OmittedTerms {
    private final SurveyLikelihood likelihood;
    private final Jet[] totals;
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
            SurveyLikelihood likelihood, Jet[] totals, boolean cvAddEstimated, Jet.Space space, Registry registry) {
        this.likelihood = likelihood;
        this.totals = totals;
        relative = IntStream.range(0, likelihood.seriesCount())
                .filter(likelihood::isRelative)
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
        registry.restatement("sdsr", () -> values().sdsr());
    }

    public void setCvAdd(Jet cvAdd) {
        likelihood.setCvAdd(cvAdd.value());
        logSdOverCv.set(0);
        for (Jet variance : pooledVariance) {
            variance.set(0);
        }
        for (int i = 0; i < totals.length; i++) {
            double cv = likelihood.cv(i);
            precision[i].set(cvAdd).times(cvAdd).add(cv * cv).invert();
            pooledVariance[likelihood.series(i)].add(1, precision[i]);
            if (cvAddEstimated) {
                logSdOverCv.add(-0.5, term.set(precision[i]).times(cv * cv).log());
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
            int s = likelihood.series(i);
            residual[i].set(totals[i]).log().times(-1).add(likelihood.logEstimate(i));
            if (likelihood.isRelative(s) && !likelihood.isHeld(s)) {
                logQ[s].add(1, term.set(residual[i]).times(precision[i]).times(pooledVariance[s]));
            }
        }
        squares.set(0);
        for (int i = 0; i < totals.length; i++) {
            residual[i].add(-1, logQ[likelihood.series(i)]);
            squares.add(1, term.set(residual[i]).times(term).times(precision[i]));
        }
        objective.add(0.5, squares).add(1, logSdOverCv);
        return squares.value() / 2 + logSdOverCv.value();
    }

    /** The sum of {@code ln(sd / cv)}, where cv_add is given and the term therefore lacks it. */
    @Override
    public double omittedTerms() {
        return cvAddEstimated
                ? 0
                : likelihood.logSds()
                        - IntStream.range(0, totals.length)
                                .mapToDouble(i -> Elementary.log(likelihood.cv(i)))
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

    /** The likelihood at the current totals, for all that needs no derivative. */
    public SurveyLikelihood values() {
        for (int i = 0; i < totals.length; i++) {
            likelihood.predict(i, Elementary.log(totals[i].value()), 0);
        }
        likelihood.evaluate();
        return likelihood;
    }

    public void simulate(RandomGenerator random, double[] observations, int offset) {
        SurveyLikelihood fitted = values();
        for (int i = 0; i < totals.length; i++) {
            observations[offset + i] = fitted.simulate(i, Elementary.log(totals[i].value()), 0, random);
        }
    }

    public List<Datum> data(int offset) {
        return likelihood.data(offset);
    }

    public void observe(double[] observations, int offset) {
        likelihood.observe(observations, offset);
    }
}

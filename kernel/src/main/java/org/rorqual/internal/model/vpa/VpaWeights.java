package org.rorqual.internal.model.vpa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.Registry.Calibration;
import org.rorqual.internal.model.capability.Weights;
import org.rorqual.internal.model.vpa.VpaSpecification.Tuning;
import org.rorqual.internal.model.vpa.terms.AreaShares;
import org.rorqual.internal.model.vpa.terms.Compositions;
import org.rorqual.internal.model.vpa.terms.Dispersion;
import org.rorqual.internal.model.vpa.terms.ExpectedCatches;
import org.rorqual.internal.model.vpa.terms.Surveys;

/**
 * The constants of the objective that a fit iterates or solves for: the concentration, cv_add, each fleet's lambda, and any
 * expected catches. Analyses see them as one array, whose layout only this class knows.
 */
final class VpaWeights implements Weights {
    private static final String CONCENTRATION = "concentration";
    private static final String CV_ADD = "cv_add";
    private static final double MOST_CV_ADD = 10;

    private record Weight(String name, DoubleSupplier getter, DoubleConsumer setter) {
        /** One that is estimated is a parameter, and as a weight is always 0. */
        static Weight of(String name, Dispersion dispersion, DoubleConsumer setter) {
            return dispersion.estimated()
                    ? new Weight(name, () -> 0, _ -> {})
                    : new Weight(name, () -> dispersion.value, setter);
        }
    }

    private final List<Weight> scalars = new ArrayList<>();
    private final Compositions[] fleets;
    private final @Nullable ExpectedCatches catches;
    private boolean lambdasHeld;
    private boolean catchesHeld;

    /** Also registers those that are reported or solved for. */
    VpaWeights(
            VpaProblem problem,
            AreaShares shares,
            Surveys surveys,
            Compositions[] fleets,
            @Nullable ExpectedCatches catches,
            Registry registry) {
        this.fleets = fleets;
        this.catches = catches;
        scalars.add(Weight.of(CONCENTRATION, shares.concentration, shares::setConcentration));
        scalars.add(Weight.of(CV_ADD, surveys.cvAdd, surveys::setCvAdd));
        for (Compositions fleet : fleets) {
            var lambda = new Weight("lambda." + fleet.data.name(), () -> fleet.lambda, value -> fleet.lambda = value);
            scalars.add(lambda);
            registry.weight(
                    lambda.name, "overdispersion is a weight, which a profile holds at the fit's value", lambda.getter);
        }
        Tuning concentration = shares.varying ? problem.settings().concentration() : null;
        if (concentration != null && concentration.quantity() != null) {
            registry.calibrate(new Calibration(
                    CONCENTRATION,
                    position(CONCENTRATION),
                    1,
                    AreaShares.MOST_CONCENTRATION,
                    concentration.quantity(),
                    concentration.value(),
                    concentration.quantity().equals("sdsr")));
        }
        Tuning cvAdd = problem.settings().cvAdd();
        if (cvAdd.quantity() != null) {
            registry.weight(
                    CV_ADD,
                    "it is a weight, which a profile holds at the fit's value; use " + Message.option("set"),
                    surveys.likelihood::cvAdd);
            registry.calibrate(
                    new Calibration(CV_ADD, position(CV_ADD), 0, MOST_CV_ADD, cvAdd.quantity(), cvAdd.value(), false));
        }
    }

    private int position(String name) {
        return scalars.stream().map(Weight::name).toList().indexOf(name);
    }

    @Override
    public double[] values() {
        double[] values = new double[scalars.size() + (catches == null ? 0 : catches.removals.length)];
        for (int i = 0; i < scalars.size(); i++) {
            values[i] = scalars.get(i).getter.getAsDouble();
        }
        if (catches != null) {
            System.arraycopy(catches.removals, 0, values, scalars.size(), catches.removals.length);
        }
        return values;
    }

    @Override
    public void set(double[] values) {
        for (int i = 0; i < scalars.size(); i++) {
            scalars.get(i).setter.accept(values[i]);
        }
        if (catches != null) {
            catches.set(values, scalars.size());
        }
    }

    /** Updates those that are iterated and not held, and returns the largest change. */
    @Override
    public double update() {
        double change = 0;
        for (int f = 0; !lambdasHeld && f < fleets.length; f++) {
            change = Math.max(change, fleets[f].reweight());
        }
        return catches == null || catchesHeld ? change : Math.max(change, catches.update());
    }

    @Override
    public double[] ofData() {
        return Arrays.stream(fleets).mapToDouble(fleet -> fleet.lambda).toArray();
    }

    @Override
    public void holdOfData(double[] lambdas) {
        lambdasHeld = true;
        for (int f = 0; f < fleets.length; f++) {
            fleets[f].lambda = lambdas[f];
        }
    }

    void holdExpectedCatches() {
        catchesHeld = true;
    }
}

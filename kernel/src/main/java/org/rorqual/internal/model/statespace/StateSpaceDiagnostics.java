package org.rorqual.internal.model.statespace;

import java.util.List;
import org.rorqual.internal.model.capability.Diagnostics;
import org.rorqual.internal.model.capability.Scatter;
import org.rorqual.internal.model.fish.FishOutputs;

/** The model estimates all its errors, and its standard errors allow for that, so only its scale and its reference points can be amiss. */
record StateSpaceDiagnostics(FishOutputs outputs, StatePopulation population) implements Diagnostics {
    /** Below this the catches take nothing that could be seen, and a stock of any greater size fits as well. */
    private static final double VANISHED_F = 1e-4;

    @Override
    public String objection() {
        return population.hasFAbove(VANISHED_F)
                ? ""
                : "F has run to zero at every age and in every year, so nothing sets the size of the stock";
    }

    @Override
    public List<String> warnings() {
        return outputs.warnings();
    }

    @Override
    public double sdsr() {
        return Double.NaN;
    }

    @Override
    public Scatter scatter() {
        return Scatter.NONE;
    }

    @Override
    public String howToWidenErrors() {
        return "Set known_variances to false";
    }
}

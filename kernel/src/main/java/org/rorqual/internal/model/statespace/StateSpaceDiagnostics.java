package org.rorqual.internal.model.statespace;

import java.util.List;
import org.rorqual.internal.model.capability.Diagnostics;
import org.rorqual.internal.model.capability.Scatter;
import org.rorqual.internal.model.fish.FishOutputs;

/** The model estimates all its errors, and its standard errors allow for that, so only its reference points can be amiss. */
record StateSpaceDiagnostics(FishOutputs outputs) implements Diagnostics {
    @Override
    public String objection() {
        return "";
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

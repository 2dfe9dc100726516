package org.rorqual.internal.model.capability;

import java.util.ArrayList;
import java.util.List;
import org.rorqual.internal.model.Text;

/** What is amiss at the current point, that only the model can tell. */
public interface Diagnostics {
    double POOR_SDSR = 1.5;

    /** Why an optimum here should yield to any optimum without such a fault; empty if there is none. */
    String objection();

    List<String> warnings();

    /** The root mean square of the standardised residuals of the data whose errors are given; NaN if there are none. */
    double sdsr();

    /** The factor by which the surveys of a chained model's source widen its limits. */
    default double sourceSdsr() {
        return 1;
    }

    Scatter scatter();

    /** The corner of the objective on which the current point lies, as in "the stock is exactly at K"; empty if there is none. */
    default String corner() {
        return "";
    }

    /** How a model file allows for more error than the data state. */
    String howToWidenErrors();

    /** The model's own warnings, and that of a poor sdsr. */
    default List<String> allWarnings() {
        List<String> all = new ArrayList<>(warnings());
        if (sdsr() > POOR_SDSR) {
            all.add("The survey sdsr is " + Text.number(sdsr())
                    + ", far above 1: the estimates stray from the fit by more than their CVs allow, so the standard errors are too"
                    + " small. Calibrated limits are widened by that factor, but may still be too narrow. "
                    + howToWidenErrors() + ", or question the model.");
        }
        return all;
    }
}

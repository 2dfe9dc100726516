package org.rorqual.internal.model.vpa.outputs;

import java.util.ArrayList;
import java.util.List;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.capability.Diagnostics;
import org.rorqual.internal.model.capability.Scatter;
import org.rorqual.internal.model.vpa.VpaParts;

/** What is amiss at the current point: floors that are active, cohorts that are used up, and spreads on their bounds. */
public record VpaDiagnostics(VpaParts parts, List<String> biasedCvs) implements Diagnostics {
    /** In a density the Jacobian keeps survivors from zero. */
    private boolean exhausted() {
        return parts.jacobian == null && parts.exhaustion.any();
    }

    private boolean recruitmentFloored() {
        return parts.recruitment != null && parts.recruitment.floored();
    }

    @Override
    public String objection() {
        if (recruitmentFloored()) {
            return "its curve predicts recruitment under the floor";
        }
        return parts.shares.degenerate()
                ? "an area's u is at its bound of 1, where its share can vanish at no cost"
                : "";
    }

    @Override
    public double sdsr() {
        return parts.surveys.likelihood.sdsr();
    }

    @Override
    public Scatter scatter() {
        return parts.surveys.scatter();
    }

    @Override
    public String howToWidenErrors() {
        return parts.jacobian != null ? "Set cv_add = \"estimate\"" : "Set cv_add = \"sdsr = 1\"";
    }

    @Override
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (recruitmentFloored()) {
            warnings.add(
                    "The floor on predicted recruitment is active: in some year adult females far exceed the carrying capacity. K and MSYR then rest on the floor; let the capacity vary more, or add a knot.");
        }
        if (parts.cohorts.initial != null && parts.cohorts.initial.floored()) {
            warnings.add(
                    "The floor on survivors is active: a catch takes almost all of a cohort of the initial equilibrium, or more. The floor is one animal, so numbers in thousands reach it too soon unless numbers_aged is given.");
        }
        if (exhausted()) {
            warnings.add("The catches take all of the cohorts recruited in " + Text.some(parts.exhaustion.years())
                    + ": their survivors are at the limit of zero, and standard errors hold them there.");
        }
        if (!biasedCvs.isEmpty()) {
            warnings.add("Do not rely on " + Text.some(biasedCvs) + ": " + AgeingLimits.CAUSE + ".");
        }
        warnings.addAll(parts.terms.warnings());
        return warnings;
    }
}

package org.rorqual.internal.future.fish;

import org.rorqual.internal.future.Streams;
import org.rorqual.internal.model.Text;

/**
 * Stands in for a trial's assessment: the true numbers times {@code exp(u)}, where u has one SD in every year and
 * {@code u = rho u + sd sqrt(1 - rho^2) z}. With an SD of 0 it is the truth.
 */
public record Shortcut(double sd, double rho) {
    public static final Shortcut PERFECT = new Shortcut(0, 0);

    /** Takes the year before's u, or NaN in the first year. */
    double next(double u, int year, Streams streams) {
        double z = sd == 0 || streams.deterministic()
                ? 0
                : streams.of(0, year, Streams.Purpose.SURVEY).nextGaussian();
        return Double.isNaN(u) ? sd * z : rho * u + sd * Math.sqrt(1 - rho * rho) * z;
    }

    String words() {
        return "the true state"
                + (sd == 0
                        ? ""
                        : " times a lognormal error of SD " + Text.number(sd) + " and autocorrelation "
                                + Text.number(rho));
    }
}

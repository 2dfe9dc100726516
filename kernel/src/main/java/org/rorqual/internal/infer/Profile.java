package org.rorqual.internal.infer;

import java.util.List;
import org.apache.commons.math3.special.Erf;

/**
 * A profile of one quantity, or a surface of two.
 *
 * @param fitted the fit that the rises are measured from, which is a new one if the profile found a better optimum
 * @param points in rising order of the first quantity, then the second
 */
public record Profile(Fitted fitted, List<Interval> intervals, List<Point> points, List<String> warnings) {
    /** What ends one side of an interval. Checkpoints store the code. */
    public enum End {
        LEVEL(0, "the profile crosses the level at"),
        BOUND(1, "the profile is still under the level at the bound,"),
        FLAT(2, "the profile runs along a flat ridge, under the level as far as"),
        UNREACHABLE(3, "a bound or the model's own range ends the profile, still under the level, near"),
        FAILED(4, "a fit failed while the limit was being located, beyond");

        final int code;
        final String reason;

        End(int code, String reason) {
            this.code = code;
            this.reason = reason;
        }
    }

    /** One end of an interval: its limit if it ends at the level, else as far as the profile was followed. */
    public record Side(End end, double value) {
        public double limit() {
            return end == End.LEVEL ? value : Double.NaN;
        }
    }

    public record Interval(String name, double estimate, Side lower, Side upper) {}

    /** A point whose minimisation failed has NaN for its objective and components. */
    public record Point(double[] values, double objective, double[] components) {}

    /** The rise in the objective at the edge of a confidence region for one or two quantities. */
    public static double rise(double level, int quantities) {
        double z = Erf.erfInv(level);
        return quantities == 1 ? z * z : -StrictMath.log1p(-level);
    }
}

package org.rorqual.internal.analysis.profile;

import java.util.Arrays;
import java.util.List;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.model.Text;

/**
 * A profile of one quantity, or a surface of two.
 *
 * @param fitted the fit that the rises are measured from, which is a new one if the profile found a better optimum
 * @param points in rising order of the first quantity, then the second
 */
public record Profile(Fit fitted, List<Interval> intervals, List<Point> points, List<String> warnings) {
    /** What ends one side of an interval. Checkpoints store the code, and results the label. */
    public enum End {
        LEVEL(0, "level", "the profile crosses the level at"),
        BOUND(1, "bound", "the profile is still under the level at the bound,"),
        FLAT(2, "flat", "the profile runs along a flat ridge, under the level as far as"),
        UNREACHABLE(3, "unreachable", "a bound or the model's own range ends the profile, still under the level, near"),
        FAILED(4, "failed", "a fit failed while the limit was being located, beyond"),
        SET_ASIDE(
                9,
                "unreachable",
                "the profile runs on through points that a fit would set aside, under the level as far as"),
        JUMP(5, "unreachable", "the profile jumps over the level without crossing it, where a branch ends at"),
        CONTRADICTED(6, "failed", "points under the level keep turning up beyond each crossing, the last of them at"),
        NO_LIKELIHOOD(
                7,
                "no_likelihood",
                "the objective is not a likelihood, so its rise gives no confidence limit; the table ends at"),
        BIASED(
                8,
                "no_likelihood",
                "the objective is biased for it, so its rise gives no limit that covers; the table ends at");

        public final String label;
        final int code;
        final String reason;

        End(int code, String label, String reason) {
            this.code = code;
            this.label = label;
            this.reason = reason;
        }

        static End of(double code) {
            return Arrays.stream(values())
                    .filter(end -> end.code == code)
                    .findFirst()
                    .orElseThrow();
        }
    }

    /** One end of an interval: its limit if it ends at the level, else as far as the profile was followed. */
    public record Side(End end, double value) {
        public double limit() {
            return end == End.LEVEL ? value : Double.NaN;
        }

        /** Whether it is unknown how far the interval reaches. */
        public boolean failed() {
            return end == End.FAILED || end == End.CONTRADICTED;
        }

        /** The limit, or else the end of the quantity's range; NaN if it has none. */
        public double furthest() {
            return end == End.FLAT ? Double.NaN : value;
        }

        public String reason() {
            return end.reason + " " + Text.number(value);
        }
    }

    public record Interval(String name, double estimate, Side lower, Side upper) {}

    /** A point whose minimisation failed has NaN for its objective and components. */
    public record Point(double[] values, double objective, double[] components) {}
}

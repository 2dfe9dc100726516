package org.rorqual.internal.model.statespace;

import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.rorqual.internal.math.Normal;
import org.rorqual.internal.math.yearly.Formula;
import org.rorqual.internal.math.yearly.Machine;
import org.rorqual.internal.math.yearly.Stage;
import org.rorqual.internal.model.statespace.Innovation.Source;
import org.rorqual.internal.simd.Elementary;

/**
 * The one density of the model: in each year, some jointly normal values. With c and v from their {@link Correlation}:
 *
 * <pre>
 * z[i]    = (value[i] - mean[i]) / sd[i]
 * e[i]    = (z[i] - sum c[i][j] z[j]) / sqrt(v[i])
 * density = sum e[i]^2 / 2 + ln sd[i] + ln(v[i]) / 2 + ln(2 pi) / 2
 * </pre>
 */
final class Normals {
    /**
     * One of the values.
     *
     * @param present 1 in the years that have it, and 0 in the others
     * @param level a fixed effect that is added to the mean, or zero
     * @param places by year, where the value is among the states or among the observations; negative where it is absent
     */
    record Member(int age, Formula value, Formula mean, Formula logSd, Formula present, Formula level, int[] places) {}

    final Source source;
    final int fleet;
    final List<Member> members;

    /** Each e, and the logarithm of its whole SD. */
    final Formula[] residuals;

    final Formula[] logSds;
    final Formula density;
    private final Correlation correlation;

    Normals(Source source, int fleet, List<Member> members, Correlation correlation) {
        this.source = source;
        this.fleet = fleet;
        this.members = members;
        this.correlation = correlation;
        var z = new Formula[members.size()];
        residuals = new Formula[z.length];
        logSds = new Formula[z.length];
        Formula squares = members.getFirst().value.times(0);
        Formula logs = squares;
        for (int i = 0; i < z.length; i++) {
            Member member = members.get(i);
            Formula logRest = correlation.variances()[i].log().times(0.5);
            z[i] = member.value
                    .minus(member.mean)
                    .times(member.logSd.times(-1).exp().times(member.present));
            Formula rest = z[i];
            boolean alone = true;
            for (int j = 0; j < i; j++) {
                rest = rest.minus(z[j].times(correlation.slopes()[i][j]));
                alone &= correlation.slopes()[i][j].isZero();
            }
            residuals[i] = alone ? z[i] : rest.times(logRest.times(-1).exp().times(member.present));
            logSds[i] = member.logSd.plus(logRest);
            squares = squares.plus(residuals[i].squared());
            logs = logs.plus(logSds[i].plus(Normal.HALF_LOG_TWO_PI).times(member.present));
        }
        density = squares.times(0.5).plus(logs);
    }

    static Normals independent(Source source, int fleet, List<Member> members) {
        return new Normals(
                source,
                fleet,
                members,
                Correlation.compound(members.size(), members.getFirst().value.times(0)));
    }

    /** Those of the year that has the most members, with NaN for any that it lacks. */
    double[][] correlations(Machine moments) {
        int size = members.size();
        int year = IntStream.range(0, members.getFirst().places.length)
                .boxed()
                .max(Comparator.comparingLong(y ->
                        members.stream().filter(member -> member.places[y] >= 0).count()))
                .orElseThrow();
        double[][] matrix = new double[size][size];
        for (int i = 0; i < size; i++) {
            matrix[i][i] = 1;
            for (int j = 0; j < i; j++) {
                for (int k = 0; k < i; k++) {
                    matrix[i][j] += members.get(k).places[year] < 0
                            ? 0
                            : moments.at(correlation.slopes()[i][k], year) * matrix[k][j];
                }
                matrix[i][j] =
                        members.get(i).places[year] < 0 || members.get(j).places[year] < 0 ? Double.NaN : matrix[i][j];
                matrix[j][i] = matrix[i][j];
            }
        }
        return matrix;
    }

    /** Keeps all that a draw reads. */
    void keepMoments(Stage stage) {
        for (int i = 0; i < members.size(); i++) {
            stage.keep(members.get(i).mean);
            stage.keep(members.get(i).logSd);
            stage.keep(correlation.variances()[i]);
            List.of(correlation.slopes()[i]).forEach(stage::keep);
        }
    }

    /**
     * Draws one year's values into their places, after an offset.
     *
     * @param z room for all the members
     */
    void draw(Machine moments, int year, RandomGenerator random, double[] z, double[] into, int offset) {
        for (int i = 0; i < members.size(); i++) {
            Member member = members.get(i);
            z[i] = 0;
            if (member.places[year] >= 0) {
                z[i] = Math.sqrt(moments.at(correlation.variances()[i], year)) * random.nextGaussian();
                for (int j = 0; j < i; j++) {
                    z[i] += moments.at(correlation.slopes()[i][j], year) * z[j];
                }
                into[offset + member.places[year]] =
                        moments.at(member.mean, year) + Elementary.exp(moments.at(member.logSd, year)) * z[i];
            }
        }
    }
}

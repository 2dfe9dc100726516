package org.rorqual.internal.future.fish;

import java.util.Arrays;
import org.rorqual.internal.fishery.Curve;
import org.rorqual.internal.fishery.FishState;
import org.rorqual.internal.fishery.Recruiting;
import org.rorqual.internal.fishery.StockRecruit;
import org.rorqual.internal.future.Streams;
import org.rorqual.internal.simd.Kernels;

/** The recruits of a batch of simulations, each lane with a curve of its own: {@code g(S) exp(d - k)}, with {@code d = rho d + e}. */
final class Recruitments {
    private static final int NO_SIMULATION = Integer.MIN_VALUE;

    private final Recruiting settings;
    // Each lane's fit to all its pairs, and the curve that it follows. They differ in a mixture.
    private final StockRecruit[] fitted;
    private final StockRecruit[] curves;
    // Each lane's last recruits, their parents, and its recruits of the first year or 0.
    private final double[] lastRecruits;
    private final double[] lastParents;
    private final double[] known;
    private final double[] a;
    private final double[] b;
    private final double[] sigma;
    private final double[] rho;
    private final double[] bias;
    private final double[] firstDeviation;
    private final double[] deviation;
    private final double[] exponent;
    private final double[] work;
    private final int[] givenYears;
    private final double[] givenNumbers;
    private double given;
    private int firstYear;
    private boolean isFirstYear;
    private int chosenFor = NO_SIMULATION;

    Recruitments(Recruiting settings, StockRecruit curve, int width) {
        this.settings = settings;
        curves = new StockRecruit[width];
        Arrays.fill(curves, curve);
        fitted = curves.clone();
        lastRecruits = new double[width];
        lastParents = new double[width];
        known = new double[width];
        a = new double[width];
        b = new double[width];
        sigma = new double[width];
        rho = new double[width];
        bias = new double[width];
        firstDeviation = new double[width];
        deviation = new double[width];
        exponent = new double[width];
        work = new double[width];
        givenYears = settings.given().keySet().stream()
                .mapToInt(Integer::intValue)
                .sorted()
                .toArray();
        givenNumbers = Arrays.stream(givenYears)
                .mapToDouble(year -> settings.given().getOrDefault(year, Double.NaN))
                .toArray();
    }

    void set(int lane, StockRecruit curve, FishState state) {
        fitted[lane] = curve;
        lastRecruits[lane] = state.lastRecruits;
        lastParents[lane] = state.ssb[settings.lag()];
        known[lane] = state.survivors[0];
        firstYear = state.lastYear + 1;
        chosenFor = NO_SIMULATION;
        follow(lane, curve);
    }

    /** The first d is the residual of the state's last year, fitted or not. */
    private void follow(int lane, StockRecruit curve) {
        curves[lane] = curve;
        a[lane] = curve.a();
        b[lane] = curve.b();
        sigma[lane] = curve.sigma();
        rho[lane] = curve.rho();
        bias[lane] = curve.bias();
        firstDeviation[lane] = curve.residual(lastRecruits[lane], lastParents[lane]);
    }

    void restart() {
        System.arraycopy(firstDeviation, 0, deviation, 0, deviation.length);
    }

    private void chooseCurves(Streams streams) {
        for (int lane = 0; lane < curves.length; lane++) {
            follow(
                    lane,
                    streams.deterministic()
                            ? fitted[lane]
                            : settings.resample(fitted[lane], streams.of(lane, firstYear, Streams.Purpose.CURVE)));
        }
        chosenFor = streams.simulation();
        restart();
    }

    void draw(int year, Streams streams) {
        isFirstYear = year == firstYear;
        if (isFirstYear && !settings.mixture().isEmpty() && chosenFor != streams.simulation()) {
            chooseCurves(streams);
        }
        int place = Arrays.binarySearch(givenYears, year);
        given = place < 0 ? Double.NaN : givenNumbers[place];
        if (settings.resampled() && !streams.deterministic()) {
            for (int lane = 0; lane < deviation.length; lane++) {
                double[] residuals = curves[lane].residuals();
                double uniform =
                        streams.of(lane, year, Streams.Purpose.RECRUITMENT).nextDouble();
                deviation[lane] = residuals[(int) (uniform * residuals.length)];
            }
        } else {
            double[] normals = streams.normals(year, Streams.Purpose.RECRUITMENT);
            for (int lane = 0; lane < deviation.length; lane++) {
                deviation[lane] = rho[lane] * deviation[lane] + sigma[lane] * normals[lane];
            }
        }
        double corrected = streams.deterministic() ? 0 : 1;
        for (int lane = 0; lane < deviation.length; lane++) {
            exponent[lane] = deviation[lane] - corrected * bias[lane];
        }
    }

    /** Fills the first lanes of {@code numbers}. It may be called again in the same year, with other spawners. */
    void recruit(double[] ssb, double[] numbers, Kernels kernels) {
        int width = deviation.length;
        kernels.likelihood.exp(exponent, work, width);
        Curve all = settings.mixture().isEmpty() ? settings.curve() : null;
        for (int lane = 0; lane < width; lane++) {
            numbers[lane] = a[lane] * (all == null ? curves[lane].curve() : all).shape(b[lane], ssb[lane]) * work[lane];
        }
        for (int lane = 0; (isFirstYear || given > 0) && lane < width; lane++) {
            double recruits = given > 0 ? given : known[lane];
            if (recruits > 0) {
                numbers[lane] = recruits;
                deviation[lane] = curves[lane].residual(recruits, ssb[lane]);
            }
        }
    }
}

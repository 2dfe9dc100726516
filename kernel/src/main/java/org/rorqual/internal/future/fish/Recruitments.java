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
    private final Recruiting settings;
    private final StockRecruit[] curves;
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

    Recruitments(Recruiting settings, StockRecruit curve, int width) {
        this.settings = settings;
        curves = new StockRecruit[width];
        Arrays.fill(curves, curve);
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

    /** The first d is the residual of the state's last year, fitted or not. */
    void set(int lane, StockRecruit curve, FishState state) {
        curves[lane] = curve;
        a[lane] = curve.a();
        b[lane] = curve.b();
        sigma[lane] = curve.sigma();
        rho[lane] = curve.rho();
        bias[lane] = curve.bias();
        firstDeviation[lane] = curve.residual(state.lastRecruits, state.ssb[settings.lag()]);
    }

    void restart() {
        System.arraycopy(firstDeviation, 0, deviation, 0, deviation.length);
    }

    void draw(int year, Streams streams) {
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
        if (!Double.isNaN(given)) {
            for (int lane = 0; lane < width; lane++) {
                numbers[lane] = given;
                deviation[lane] = curves[lane].residual(given, ssb[lane]);
            }
            return;
        }
        Curve curve = settings.curve();
        kernels.likelihood.exp(exponent, work, width);
        for (int lane = 0; lane < width; lane++) {
            numbers[lane] = a[lane] * curve.shape(b[lane], ssb[lane]) * work[lane];
        }
    }
}

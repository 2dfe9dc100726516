package org.rorqual.internal.model.tuned;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.rorqual.internal.fishery.CatchEquation;
import org.rorqual.internal.fishery.FishPopulation;
import org.rorqual.internal.math.Largest;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.simd.Backcast.Row;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;

/**
 * N and F by age and year, solved backwards from the last year's F through {@code N[y + 1, a + 1] = N[y, a] exp(-Z)}. The year
 * after the last holds the survivors, with no F. Whatever reads the rows adds its derivatives for ln N and F to them, and
 * {@link #backward} carries those to the last year's ln F and the ratios.
 */
final class Stock implements FishPopulation {
    final Row[] rows;
    final int ages;
    final int last;

    /** By year. */
    final double[] ratio;

    final double[] byLogRatio;

    /** By age below the oldest, for the last year. */
    final double[] logF;

    final double[] byLogF;

    /** Every maximum that the objective takes. */
    final List<Largest> maxima = new ArrayList<>();

    private final TunedProblem problem;
    private final OldestAges oldest;
    // The F of a given recruitment, or NaN.
    private double recruitsF = Double.NaN;
    private final double[] survivors;

    Stock(TunedProblem problem) {
        this.problem = problem;
        ages = problem.ages();
        last = problem.years() - 1;
        rows = new Row[ages];
        for (int a = 0; a < ages; a++) {
            Row row = Row.of(problem.width());
            System.arraycopy(problem.biology().m()[a], 0, row.m(), 0, last + 2);
            Arrays.setAll(row.escape(), y -> Elementary.exp(row.m()[y]));
            Arrays.fill(row.growth(), 1);
            rows[a] = row;
            for (int y = 0; y <= last; y++) {
                setCatch(a, y, problem.catches()[a][y]);
            }
        }
        oldest = new OldestAges(problem, rows[ages - 2], rows[ages - 1]);

        InputException.require(
                problem.recruitment() == null || !Double.isNaN(recruitsF),
                "last_recruitment is less than the last year's catch of that age needs");
        ratio = new double[last + 1];
        byLogRatio = new double[last + 1];
        logF = new double[ages - 1];
        byLogF = new double[ages - 1];
        survivors = new double[ages];
    }

    /** So many new {@link #maxima} over the ages. Each must serve one place in the objective. */
    Largest[] newMaxima(int count) {
        Largest[] own = Stream.generate(() -> new Largest(ages)).limit(count).toArray(Largest[]::new);
        maxima.addAll(List.of(own));
        return own;
    }

    void setCatch(int age, int year, double caught) {
        rows[age].catches()[year] = caught;
        rows[age].lifted()[year] = caught * Elementary.exp(rows[age].m()[year] / 2);
        Double recruits = problem.recruitment();
        if (recruits != null && age == 0 && year == last) {
            recruitsF = new CatchEquation(problem.baranov()).solve(caught / recruits, rows[0].m()[last]);
        }
    }

    /** Whether an index meets the last year's F in the year after it. */
    boolean carriesF(TunedProblem.Index index) {
        return problem.carriesF(index);
    }

    @Override
    public double n(int age, int year) {
        return rows[age].n()[year];
    }

    @Override
    public double caught(int age, int year) {
        return rows[age].catches()[year];
    }

    @Override
    public void addByLogN(int age, int year, double derivative) {
        rows[age].byLogN()[year] += derivative;
    }

    @Override
    public void addByF(int age, int year, double derivative) {
        rows[age].byF()[year] += derivative;
    }

    @Override
    public double f(int age, int year) {
        return rows[age].f()[year];
    }

    void forward(Kernels kernels) {
        setLastYear(ages - 2);
        oldest.fromCatch(rows[ages - 1], last, ratio[last] * f(ages - 2, last));
        oldest.forward(ratio, kernels);
        for (int a = ages - 3; a >= 0; a--) {
            // Lanes from the last year on are not used, but must stay finite.
            Arrays.fill(rows[a + 1].n(), last + 1, rows[a + 1].n().length, n(a + 1, last));
            solve(rows[a], rows[a + 1].n(), kernels);
            setLastYear(a);
        }
        for (int a = 0; a < ages; a++) {
            survivors[a] = n(a, last) * Elementary.exp(-f(a, last)) / rows[a].escape()[last];
            rows[a].n()[last + 1] =
                    a == 0 ? 0 : survivors[a - 1] + (a == ages - 1 && problem.plusGroup() ? survivors[a] : 0);
            rows[a].f()[last + 1] = 0;
        }
    }

    private void setLastYear(int age) {
        oldest.fromCatch(
                rows[age], last, age == 0 && problem.recruitment() != null ? recruitsF : Elementary.exp(logF[age]));
    }

    private void solve(Row row, double[] older, Kernels kernels) {
        int width = row.f().length;
        kernels.backcast.pope(row, older);
        kernels.likelihood.log(row.growth(), row.f(), width);
        for (int i = 0; problem.baranov() && i < 60; i++) {
            System.arraycopy(row.f(), 0, row.work(), 0, width);
            kernels.algebra.addScaled(1, row.m(), 0, row.work(), 0, width);
            kernels.likelihood.exp(row.work(), row.growth(), width);
            kernels.backcast.baranov(row, older);
            if (!(kernels.algebra.dot(row.work(), row.work(), width) > 1e-27)) {
                break;
            }
        }
    }

    /** Forgets the derivatives that have been added. */
    void clear() {
        for (Row row : rows) {
            Arrays.fill(row.byLogN(), 0);
            Arrays.fill(row.byF(), 0);
        }
    }

    /** Fills {@link #byLogF} and {@link #byLogRatio}, and uses up the rows' derivatives. */
    void backward(Kernels kernels) {
        Arrays.fill(byLogRatio, 0);
        for (int a = 1; a < ages; a++) {
            double bySurvivors = rows[a].byLogN()[last + 1] / n(a, last + 1);
            for (int from = a - 1; from <= (a == ages - 1 && problem.plusGroup() ? a : a - 1); from++) {
                rows[from].byLogN()[last] += bySurvivors * survivors[from];
                rows[from].byF()[last] -= bySurvivors * survivors[from];
            }
        }
        for (int a = 0; a < ages - 2; a++) {
            byLogF[a] = takeLastYear(rows[a]);
            kernels.backcast.adjoint(rows[a], rows[a + 1].byLogN());
        }
        oldest.backward(ratio, byLogRatio);
        double byOldest = takeLastYear(rows[ages - 1]);
        byLogRatio[last] = byOldest;
        byLogF[ages - 2] = takeLastYear(rows[ages - 2]) + byOldest;
        byLogF[0] = Double.isNaN(recruitsF) ? byLogF[0] : 0;
    }

    /** Returns a row's derivative for its last ln F, and clears all that it has from that year on. */
    private double takeLastYear(Row row) {
        double own = row.f()[last] * (row.byF()[last] + row.byLogN()[last] * (1 - 1 / row.thinning()[last]));
        Arrays.fill(row.byLogN(), last, row.byLogN().length, 0);
        Arrays.fill(row.byF(), last, row.byF().length, 0);
        return own;
    }

    /** The largest F of a year, up to an age. */
    double largestF(Largest largest, int year, int lastAge) {
        for (int a = 0; a <= lastAge; a++) {
            largest.values[a] = f(a, year);
        }
        return largest.of(0, lastAge);
    }

    /** Straight after that, takes a derivative for it. */
    void addByLargestF(Largest largest, int year, int lastAge, double derivative) {
        for (int a = 0; a <= lastAge; a++) {
            addByF(a, year, derivative * largest.slopes[a]);
        }
    }
}

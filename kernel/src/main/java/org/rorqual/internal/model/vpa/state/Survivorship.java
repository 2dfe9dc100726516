package org.rorqual.internal.model.vpa.state;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.vpa.Calendar;
import org.rorqual.internal.model.vpa.VpaSpecification.Knot;
import org.rorqual.internal.model.vpa.VpaSpecification.Mortality;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.model.Parameter;

/**
 * Survival from the first age class, {@code l[a] = exp(-sum of M over the younger ages)}. M is linear in age between its
 * knots, so {@code ln l[a] = sum rates[k] exposure[k][a]}.
 */
public final class Survivorship extends AgeCurve {
    private static final double MOST = 3;

    public final double[] inverse;
    private final List<Knot> knots;
    private final List<String> names;
    private final double[] ones;
    private final double[] rates;
    // By rate and age: minus the years of exposure to that rate before the age.
    private final double[][] exposure;
    private final boolean logarithmic;

    /** Takes whether the search for optima should move the rates, which it need not where other parameters tell optima apart. */
    public Survivorship(Mortality mortality, Calendar calendar, boolean searched, Registry registry) {
        super(calendar.ages(), register(mortality, calendar, searched, registry));
        knots = mortality.knots();
        names = names(mortality);
        logarithmic = names.size() > 1;
        inverse = new double[value.length];
        ones = Lanes.ones(value.length);
        rates = new double[names.size()];
        exposure = new double[names.size()][value.length];
        for (int k = 0; k < names.size(); k++) {
            for (int a = 1; a < ages; a++) {
                exposure[k][a] = exposure[k][a - 1];
                for (int year = 0; year < calendar.step(); year++) {
                    exposure[k][a] -= share(k, calendar.age(a - 1) + year);
                }
            }
            System.arraycopy(exposure[k], 0, slope[k], 0, ages);
        }
        registry.series(
                "mortality",
                calendar.ageLabels(),
                Role.DETAIL,
                (a, weight, gradient) -> rate(calendar.age(a), weight, gradient));
    }

    private static List<String> names(Mortality mortality) {
        return mortality.knots().stream().map(Knot::rate).distinct().toList();
    }

    /** The start of every rate: one in twenty recruits reaches the oldest age. */
    public static double startingRate(Calendar calendar) {
        return 3.0 / (calendar.ages() * calendar.step());
    }

    // Log abundance is linear in a constant M, so on its own scale the ridge between them is straight.
    private static int[] register(Mortality mortality, Calendar calendar, boolean searched, Registry registry) {
        List<String> names = names(mortality);
        double start = startingRate(calendar);
        return names.stream()
                .map(name -> names.size() > 1 ? Parameter.positive(name, start) : Parameter.real(name, start))
                .map(parameter -> searched ? parameter.searchedOver(start / 3, 2 * start) : parameter)
                .mapToInt(parameter -> registry.add(
                        parameter.within(0, MOST), mortality.fixed().get(parameter.name())))
                .toArray();
    }

    /** The weight of rate k in the mortality at an age. */
    private double share(int k, double age) {
        int next = 0;
        while (next < knots.size() - 1 && knots.get(next).age() < age) {
            next++;
        }
        Knot after = knots.get(next);
        Knot before = knots.get(Math.max(0, next - 1));
        double along = next == 0 ? 1 : Math.min(1, (age - before.age()) / (after.age() - before.age()));
        return (after.rate().equals(names.get(k)) ? along : 0) + (before.rate().equals(names.get(k)) ? 1 - along : 0);
    }

    private double rate(double age, double weight, double @Nullable [] gradient) {
        double sum = 0;
        for (int k = 0; k < rates.length; k++) {
            sum += share(k, age) * rates[k];
            if (gradient != null) {
                gradient[parameters[k]] += weight * share(k, age) * (logarithmic ? rates[k] : 1);
            }
        }
        return sum;
    }

    @Override
    public void update(double[] x, Kernels kernels) {
        Algebra algebra = kernels.algebra;
        for (int k = 0; k < rates.length; k++) {
            rates[k] = logarithmic ? Elementary.exp(x[parameters[k]]) : x[parameters[k]];
            if (k == 0) {
                algebra.scale(rates[k], 0, exposure[k], 0, value, value.length);
            } else {
                algebra.addScaled(rates[k], exposure[k], 0, value, 0, value.length);
            }
            if (logarithmic) {
                algebra.scale(rates[k], 0, exposure[k], 0, slope[k], value.length);
            }
        }
        kernels.likelihood.exp(value, value, value.length);
        algebra.divide(ones, value, inverse, value.length);
    }

    @Override
    public double curvature(int i, int j, int age) {
        return logarithmic && i == j ? slope[i][age] : 0;
    }

    /** Sets a jet, whose first variables are the rates, to the survivorship at an age. */
    public Jet at(int age, Jet.Space space, Jet jet) {
        jet.set(value[age]);
        for (int i = 0; i < rates.length; i++) {
            jet.setTerm(1 + i, value[age] * slope[i][age]);
            for (int j = 0; space.order() == 2 && j <= i; j++) {
                jet.setTerm(space.term(i, j), value[age] * relativeSecond(i, j, age));
            }
        }
        return jet;
    }
}

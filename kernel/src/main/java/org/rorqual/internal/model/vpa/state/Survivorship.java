package org.rorqual.internal.model.vpa.state;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
 * knots, and Siler's form adds {@code young exp(-(a - 1) / young_years) + old exp((a - oldest) / old_years)}. Either way
 * {@code ln l[a] = sum rates[k] exposure[k][a]}. The parameters are the rates, and then the log of any span that is estimated.
 */
public final class Survivorship extends AgeCurve {
    public static final double LEAST_SPAN = 0.5;
    public static final double MOST_SPAN = 50;
    private static final double MOST = 3;

    /** Siler's terms, which fade with the distance from the youngest and from the oldest age. */
    private static final List<String> FADING = List.of("young", "old");

    /** One of those, whose rate and span are the curve's parameters of these numbers; -1 for a span that is given. */
    private static final class Fading {
        final int rate;
        final int parameter;
        final int from;
        // The exposure's first and second derivatives for the log of the span.
        final double[] first;
        final double[] second;
        double span;

        Fading(int rate, int parameter, int from, double span, int ages) {
            this.rate = rate;
            this.parameter = parameter;
            this.from = from;
            this.span = span;
            first = new double[ages];
            second = new double[ages];
        }

        double distance(double age) {
            return Math.abs(age - from) / span;
        }
    }

    public final double[] inverse;
    private final Calendar calendar;
    private final Fading[] fading;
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
        logarithmic = knots.size() > 1;
        this.calendar = calendar;
        fading = new Fading[mortality.siler() ? 2 : 0];
        for (int i = 0, next = names.size(); i < fading.length; i++) {
            Double span = mortality.fixed().get(FADING.get(i) + "_years");
            fading[i] = new Fading(
                    names.indexOf(FADING.get(i)),
                    span == null ? next++ : -1,
                    i == 0 ? 1 : ages * calendar.step(),
                    span == null ? 1 : span,
                    ages);
        }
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
        return Stream.concat(
                        mortality.knots().stream().map(Knot::rate).distinct(),
                        FADING.stream().filter(_ -> mortality.siler()))
                .toList();
    }

    /** The start of every rate: one in twenty recruits reaches the oldest age. */
    public static double startingRate(Calendar calendar) {
        return 3.0 / (calendar.ages() * calendar.step());
    }

    // Log abundance is linear in a constant M, so on its own scale the ridge between them is straight.
    private static int[] register(Mortality mortality, Calendar calendar, boolean searched, Registry registry) {
        List<String> names = names(mortality);
        double start = startingRate(calendar);
        IntStream rates = names.stream()
                .map(name -> mortality.knots().size() > 1
                        ? Parameter.positive(name, start)
                        : Parameter.real(name, FADING.contains(name) ? start / 4 : start))
                .map(parameter -> searched ? parameter.searchedOver(start / 3, 2 * start) : parameter)
                .mapToInt(parameter -> registry.add(
                        parameter.within(0, MOST), mortality.fixed().get(parameter.name())));
        IntStream spans = FADING.stream()
                .map(name -> name + "_years")
                .filter(name -> mortality.siler() && !mortality.fixed().containsKey(name))
                .mapToInt(name -> registry.add(Parameter.positive(name, 4).within(LEAST_SPAN, MOST_SPAN)));
        return IntStream.concat(rates, spans).toArray();
    }

    /** The weight of rate k in the mortality at an age. */
    private double share(int k, double age) {
        for (Fading term : fading) {
            if (term.rate == k) {
                return Elementary.exp(-term.distance(age));
            }
        }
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
        for (Fading term : fading) {
            if (gradient != null && term.parameter >= 0) {
                gradient[parameters[term.parameter]] +=
                        weight * rates[term.rate] * share(term.rate, age) * term.distance(age);
            }
        }
        return sum;
    }

    /** Works out the exposure of a term whose span is estimated. */
    private void expose(Fading term, double[] x) {
        term.span = Elementary.exp(x[parameters[term.parameter]]);
        double years = 0;
        double first = 0;
        double second = 0;
        for (int a = 1; a < ages; a++) {
            for (int year = 0; year < calendar.step(); year++) {
                double distance = term.distance(calendar.age(a - 1) + year);
                double share = Elementary.exp(-distance);
                years -= share;
                first -= share * distance;
                second -= share * distance * (distance - 1);
            }
            exposure[term.rate][a] = years;
            slope[term.rate][a] = years;
            slope[term.parameter][a] = x[parameters[term.rate]] * first;
            term.first[a] = first;
            term.second[a] = second;
        }
    }

    @Override
    public void update(double[] x, Kernels kernels) {
        Algebra algebra = kernels.algebra;
        for (Fading term : fading) {
            if (term.parameter >= 0) {
                expose(term, x);
            }
        }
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
        for (Fading term : fading) {
            if (term.parameter == Math.max(i, j)) {
                return i == j ? rates[term.rate] * term.second[age] : term.rate == Math.min(i, j) ? term.first[age] : 0;
            }
        }
        return logarithmic && i == j ? slope[i][age] : 0;
    }

    /** Sets a jet, whose first variables are its parameters, to the survivorship at an age. */
    public Jet at(int age, Jet.Space space, Jet jet) {
        jet.set(value[age]);
        for (int i = 0; i < parameters.length; i++) {
            jet.setTerm(1 + i, value[age] * slope[i][age]);
            for (int j = 0; space.order() == 2 && j <= i; j++) {
                jet.setTerm(space.term(i, j), value[age] * relativeSecond(i, j, age));
            }
        }
        return jet;
    }
}

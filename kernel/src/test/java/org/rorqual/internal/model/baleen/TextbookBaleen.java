package org.rorqual.internal.model.baleen;

import static java.lang.Math.exp;
import static java.lang.Math.pow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** BALEEN II by sex, age and maturity, as docs/models.md writes it, sharing no code with the engine. */
record TextbookBaleen(
        BaleenProblem problem, double mortality, double resilience, double compensation, double firstDepletion) {
    /** One sex, as numbers at age. */
    record Herd(double[] immature, double[] mature) {
        double adults() {
            return Arrays.stream(mature).sum();
        }

        Herd times(double factor) {
            return new Herd(
                    Arrays.stream(immature).map(n -> factor * n).toArray(),
                    Arrays.stream(mature).map(n -> factor * n).toArray());
        }

        double fromAgeOne() {
            return adults() + Arrays.stream(immature).skip(1).sum();
        }
    }

    /** A year on, without calves, after these shares of the mature and of all aged 1+ are caught. */
    private Herd next(Herd herd, double ofMature, double ofAll) {
        double[] ogive = problem.settings().maturity().ogive();
        int plus = ogive.length - 1;
        var next = new Herd(new double[plus + 1], new double[plus + 1]);
        for (int a = 0; a <= plus; a++) {
            int older = Math.min(plus, a + 1);
            double young = herd.immature[a] * (a > 0 ? 1 - ofAll : 1) * exp(-mortality);
            double maturing = a == plus ? 1 : (ogive[older] - ogive[a]) / (1 - ogive[a]);
            next.immature[older] += young * (1 - maturing);
            next.mature[older] += young * maturing + herd.mature[a] * (1 - ofAll - ofMature) * exp(-mortality);
        }
        for (int a = 0; problem.settings().maturity().byAge() && a <= plus; a++) {
            double all = next.immature[a] + next.mature[a];
            next.mature[a] = ogive[a] * all;
            next.immature[a] = (1 - ogive[a]) * all;
        }
        return next;
    }

    /** The equilibrium with this many calves a year. */
    Herd steady(double calves, double ofMature, double ofAll) {
        var herd = new Herd(
                new double[problem.settings().maturity().ogive().length],
                new double[problem.settings().maturity().ogive().length]);
        for (int year = 0; year < 1200; year++) {
            herd = next(herd, ofMature, ofAll);
            herd.immature[0] = calves;
        }
        return herd;
    }

    /** Calves at equilibrium under a harvest, over those at K. */
    double equilibriumCalves(Herd unfished, Herd fished) {
        double depletion =
                pow(Math.max(0, 1 - (unfished.adults() / fished.adults() - 1) / resilience), 1 / compensation);
        return depletion
                * (problem.settings().densityDependence() == BaleenSpecification.Part.AGES_1_PLUS
                        ? unfished.fromAgeOne() / fished.fromAgeOne()
                        : unfished.adults() / fished.adults());
    }

    /** The ages that a stock settles to at a depletion's birth rate, with one calf. */
    Herd growing(double depletion) {
        double perMother = (1 + resilience * (1 - pow(depletion, compensation)))
                / steady(1, 0, 0).adults();
        Herd herd = steady(1, 0, 0);
        for (int year = 0; year < 600 && depletion < 1; year++) {
            herd = next(herd, 0, 0);
            herd.immature[0] = perMother * herd.adults();
            herd = herd.times(1 / herd.immature[0]);
        }
        return herd;
    }

    private Herd first(double capacity, Herd unit) {
        Herd shape = growing(firstDepletion);
        return shape.times(firstDepletion
                * capacity
                / unit.adults()
                * (problem.settings().densityDependence() == BaleenSpecification.Part.AGES_1_PLUS
                        ? unit.fromAgeOne() / shape.fromAgeOne()
                        : unit.adults() / shape.adults()));
    }

    /** Females and males at the start of each year, given K by year. */
    List<Herd[]> project(double[] capacity) {
        return project(capacity, _ -> 1, _ -> 1);
    }

    /** Also takes, by year from the first, a factor on A and one on the survival of every age. */
    List<Herd[]> project(double[] capacity, IntToDoubleFunction productivity, IntToDoubleFunction spared) {
        Herd unit = steady(1, 0, 0);
        Herd[] sexes = {first(capacity[0], unit), first(capacity[0], unit)};
        List<Herd[]> years = new ArrayList<>();
        for (int y = 0; y < capacity.length; y++) {
            double mothers = sexes[0].adults();
            double depletion = problem.settings().densityDependence() == BaleenSpecification.Part.AGES_1_PLUS
                    ? (sexes[0].fromAgeOne() + sexes[1].fromAgeOne())
                            / (2 * capacity[y] * unit.fromAgeOne() / unit.adults())
                    : mothers / capacity[y];
            double perMother = problem.settings().cappedBirths() && depletion >= 1
                    ? 1 / depletion
                    : Math.max(0, 1 + productivity.applyAsDouble(y) * resilience * (1 - pow(depletion, compensation)));
            years.add(sexes.clone());
            for (int sex = 0; sex < 2; sex++) {
                sexes[sex].immature[0] = mothers * perMother / unit.adults();
                sexes[sex] = next(
                                sexes[sex],
                                problem.catches()[y][sex] / sexes[sex].adults(),
                                problem.catches()[y][2 + sex] / sexes[sex].fromAgeOne())
                        .times(spared.applyAsDouble(y));
            }
        }
        return years;
    }
}

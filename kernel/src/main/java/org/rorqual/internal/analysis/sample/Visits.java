package org.rorqual.internal.analysis.sample;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.ScenarioFits;
import org.rorqual.internal.math.Spread;

/**
 * How the draws fall to one optimum of the fit. A draw belongs to the nearest, with each listed parameter on its working scale
 * and in units of its posterior SD.
 *
 * @param expected the share that was foreseen before the chains ran; NaN if all optima lead to one mode
 * @param arrivals how often a chain came to it from another
 */
public record Visits(Solution optimum, boolean setAside, double share, double expected, int arrivals) {
    /** One parameter of all the draws, with its unit. */
    private record Axis(Unknown unknown, double[] draws, double sd) {
        double scaled(double[] x) {
            return Math.clamp(x[unknown.index()], unknown.lower(), unknown.upper()) / sd;
        }
    }

    /** One for each optimum that the fit lists, and then for each that it sets aside. */
    public static List<Visits> of(Fit fitted, Chains chains) {
        List<Solution> optima = Stream.concat(fitted.optima().stream(), fitted.setAside().stream())
                .toList();
        List<Axis> axes = axes(chains);
        List<double[]> places = optima.stream()
                .map(optimum -> scaled(
                        axes, ScenarioFits.startFrom(fitted.formulation(), optimum, chains.unknowns().formulation)))
                .toList();
        int[] counts = new int[optima.size()];
        int[] arrivals = new int[optima.size()];
        double[] place = new double[axes.size()];
        for (int draw = 0, last = 0; draw < chains.size(); draw++) {
            for (int i = 0; i < place.length; i++) {
                place[i] = axes.get(i).draws[draw] / axes.get(i).sd;
            }
            int own = nearest(places, place);
            counts[own]++;
            arrivals[own] += own != last && draw % chains.request().draws() > 0 ? 1 : 0;
            last = own;
        }
        double[] masses = new double[optima.size()];
        chains.modes().expected().stream()
                .filter(point -> point.weight() > 0)
                .forEach(point -> masses[nearest(places, scaled(axes, point.x()))] += point.weight());
        double mass = Arrays.stream(masses).reduce(0, Double::sum);
        return IntStream.range(0, optima.size())
                .mapToObj(k -> new Visits(
                        optima.get(k),
                        k >= fitted.optima().size(),
                        counts[k] / (double) chains.size(),
                        masses[k] / mass,
                        arrivals[k]))
                .toList();
    }

    private static List<Axis> axes(Chains chains) {
        List<String> names = chains.reported().stream().map(NamedQuantity::name).toList();
        int parameters = chains.unknowns().formulation.model().parameters().size();
        return chains.unknowns().all.stream()
                .filter(unknown -> unknown.index() < parameters && names.contains(unknown.name()))
                .map(unknown -> {
                    double[] draws = Arrays.stream(chains.values(Sampler.FIELDS + names.indexOf(unknown.name())))
                            .map(unknown.parameter()::toWorking)
                            .toArray();
                    return new Axis(unknown, draws, new Spread(draws).sd());
                })
                .filter(axis -> axis.sd > 0)
                .toList();
    }

    private static double[] scaled(List<Axis> axes, double[] x) {
        return axes.stream().mapToDouble(axis -> axis.scaled(x)).toArray();
    }

    private static int nearest(List<double[]> places, double[] place) {
        int nearest = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int k = 0; k < places.size(); k++) {
            double sum = 0;
            for (int i = 0; i < place.length; i++) {
                sum += (place[i] - places.get(k)[i]) * (place[i] - places.get(k)[i]);
            }
            nearest = sum < least ? k : nearest;
            least = sum < least ? sum : least;
        }
        return nearest;
    }
}

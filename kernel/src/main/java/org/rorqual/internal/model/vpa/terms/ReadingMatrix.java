package org.rorqual.internal.model.vpa.terms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.math.Chebyshev;
import org.rorqual.internal.model.vpa.state.AgeCurve;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.simd.Stencil;

/** The probability that each true age is read into each group, as stencils whose targets are the rows of a fleet's tables. */
sealed class ReadingMatrix {
    final double[][] shares;
    /** By group: the true ages that can be read into it. */
    final int[] youngest;

    final int[] end;
    Stencil all;
    final Stencil transposed;
    /** By selectivity parameter, the terms that it acts on. */
    final Stencil[] bySelectivity;

    /** Takes the width of the tables, and by age the cell of their first column. */
    ReadingMatrix(double[][] shares, int width, IntUnaryOperator cell, AgeCurve selectivity) {
        this.shares = shares;
        youngest = new int[shares.length];
        end = new int[shares.length];
        List<Stencil.Term> terms = new ArrayList<>();
        for (int g = 0; g < shares.length; g++) {
            youngest[g] = selectivity.ages;
            for (int a = 0; a < selectivity.ages; a++) {
                if (shares[g][a] > 0) {
                    terms.add(new Stencil.Term(g * width, cell.applyAsInt(a), a, shares[g][a]));
                    youngest[g] = Math.min(youngest[g], a);
                    end[g] = a + 1;
                }
            }
        }
        all = Stencil.of(terms);
        transposed = Stencil.transposed(terms);
        bySelectivity = IntStream.range(0, selectivity.parameters.length)
                .mapToObj(k -> Stencil.of(terms.stream()
                        .filter(term -> selectivity.dependsOn(k, term.age()))
                        .toList()))
                .toArray(Stencil[]::new);
    }

    /**
     * The matrix under an estimated CV, on one piece of its series. A convolution is linear in its shares, so its derivatives for
     * ln cv are the same convolution with the shares' derivatives.
     */
    static final class Estimated extends ReadingMatrix {
        /** The terms of {@link #all}, with the first and the second derivatives of their shares. */
        final Stencil slope;

        final Stencil curvature;
        // A row of the terms' coefficients for each degree, and the stencil that sums those rows.
        private final double[] coefficients;
        private final Stencil overDegrees;
        private final double[] values;
        // For each other stencil of the shares, the number of each of its terms.
        private final Stencil[] stencils;
        private final int[][] terms;
        // By group and age, the same; -1 for none.
        private final int[][] places;

        /** Takes the coefficients by degree, group and age. */
        Estimated(double[][][] series, int width, IntUnaryOperator cell, AgeCurve selectivity) {
            // With each term's number for its share, every stencil shows where its terms come from.
            super(numbered(series[0]), width, cell, selectivity);
            stencils = Stream.concat(Stream.of(transposed), Stream.of(bySelectivity))
                    .toArray(Stencil[]::new);
            terms = Stream.of(stencils).map(each -> numbers(each.share())).toArray(int[][]::new);
            places = Stream.of(shares).map(Estimated::numbers).toArray(int[][]::new);
            int length = Lanes.width(all.share().length);
            values = new double[length];
            all = new Stencil(all.source(), all.age(), values, all.target());
            slope = new Stencil(all.source(), all.age(), new double[length], all.target());
            curvature = new Stencil(all.source(), all.age(), new double[length], all.target());
            overDegrees = Stencil.of(IntStream.range(0, series.length)
                    .mapToObj(k -> new Stencil.Term(0, k * length, k, 1))
                    .toList());
            coefficients = new double[series.length * length];
            for (int g = 0; g < places.length; g++) {
                for (int a = 0; a < places[g].length; a++) {
                    for (int k = 0; places[g][a] >= 0 && k < series.length; k++) {
                        coefficients[k * length + places[g][a]] = series[k][g][a];
                    }
                }
            }
        }

        /** Counts from 1 the shares that can change their group's sum, and puts 0 for the rest. */
        private static double[][] numbered(double[][] means) {
            double[][] numbers = new double[means.length][means[0].length];
            int count = 0;
            for (int g = 0; g < means.length; g++) {
                double least = 1e-16 * Arrays.stream(means[g]).max().orElseThrow();
                for (int a = 0; a < means[g].length; a++) {
                    numbers[g][a] = means[g][a] >= least ? ++count : 0;
                }
            }
            return numbers;
        }

        private static int[] numbers(double[] counted) {
            return Arrays.stream(counted).mapToInt(each -> (int) each - 1).toArray();
        }

        void update(Chebyshev at, Kernels kernels) {
            sum(at.polynomials[0], values, kernels);
            sum(at.polynomials[1], slope.share(), kernels);
            for (int s = 0; s < stencils.length; s++) {
                double[] share = stencils[s].share();
                int[] own = terms[s];
                for (int i = 0; i < own.length; i++) {
                    share[i] = values[own[i]];
                }
            }
        }

        /** Also fills what only a Hessian reads. */
        void updateForHessian(Chebyshev at, Kernels kernels) {
            sum(at.polynomials[2], curvature.share(), kernels);
            for (int g = 0; g < places.length; g++) {
                for (int a = youngest[g]; a < end[g]; a++) {
                    shares[g][a] = places[g][a] < 0 ? 0 : values[places[g][a]];
                }
            }
        }

        private void sum(double[] polynomials, double[] out, Kernels kernels) {
            kernels.convolution.apply(overDegrees, polynomials, coefficients, 0, out, out.length, false);
        }
    }
}

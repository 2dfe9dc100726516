package org.rorqual.internal.analysis;

import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.rorqual.internal.model.Capabilities;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.Breaks;
import org.rorqual.internal.solve.Minimiser;
import org.rorqual.internal.solve.Solver;
import org.rorqual.internal.solve.StraightMinimiser;
import org.rorqual.internal.solve.Straightening;
import org.rorqual.internal.solve.marginal.ChainedDensity;
import org.rorqual.internal.solve.marginal.Laplace;
import org.rorqual.internal.solve.marginal.MarginalMinimiser;
import org.rorqual.internal.solve.marginal.ScoringMinimiser;
import org.rorqual.internal.solve.walls.WallMinimiser;
import org.rorqual.internal.solve.walls.Walls;

/** The kind of surface that one workspace's objective is. This alone picks the solver and the search. */
public sealed interface Terrain {
    /**
     * A wall that a point lies on.
     *
     * @param name as in "the catch of 1958"
     * @param description what holds there
     */
    record Wall(String name, String description) {}

    static Terrain of(Workspace workspace, Formulation formulation) {
        Capabilities capabilities = workspace.capabilities();
        return capabilities
                .marginal()
                .<Terrain>map(marginal -> integrated(new JointDensity(workspace, marginal), formulation.model()))
                .or(() -> capabilities.walled().map(walled -> new Rugged(walled.walls())))
                .orElseGet(() -> smooth(workspace));
    }

    private static Terrain integrated(JointDensity joint, StockModel model) {
        return joint.workspace()
                .capabilities()
                .find(ChainedDensity.class)
                .<Terrain>map(density -> new Scored(new Laplace(joint, density)))
                .orElseGet(() ->
                        new Integrated(new Laplace(joint, model.parameters().size(), model.fixedEffects())));
    }

    /** The workspace's objective as it is, with any random effects as plain parameters. */
    static Terrain smooth(Workspace workspace) {
        return new Smooth(workspace.capabilities().straightening());
    }

    /**
     * A solver that reads these bounds at each call.
     *
     * @param weights updates the model's weights, if the solver must do that itself, and returns the largest change
     */
    Solver solver(double[] lower, double[] upper, DoubleSupplier weights);

    /** The same surface in the model's own parameters, if the solver steps in other coordinates. */
    default Optional<Terrain> unstraightened() {
        return Optional.empty();
    }

    default OptimumSearch search(Refitter refitter) {
        return new DispersedSearch(refitter);
    }

    /** Whether it has knife edges and corners. Straight lines then predict little, and standard errors say little. */
    default boolean isRugged() {
        return false;
    }

    /** The wall on which the point last evaluated lies. */
    default Optional<Wall> touched() {
        return Optional.empty();
    }

    /** Why the point last evaluated is infeasible, if the model can tell. */
    default Optional<String> breach() {
        return Optional.empty();
    }

    /** The approximation that integrates out the random effects, if there are any. */
    default Optional<Laplace> integral() {
        return Optional.empty();
    }

    /** The model's objective alone, by the cheapest way. May overwrite {@code spare}. */
    default double value(Workspace workspace, double[] x, double[] spare) {
        return workspace.objective(x, spare);
    }

    /** Smooth within its bounds. */
    record Smooth(Optional<Straightening> straightening) implements Terrain {
        @Override
        public Solver solver(double[] lower, double[] upper, DoubleSupplier weights) {
            return straightening
                    .<Solver>map(own -> new StraightMinimiser(own, lower, upper))
                    .orElseGet(() -> new Minimiser(lower, upper));
        }

        @Override
        public Optional<Terrain> unstraightened() {
            return straightening.map(_ -> new Smooth(Optional.empty()));
        }
    }

    /** A marginal likelihood. */
    record Integrated(Laplace laplace) implements Terrain {
        @Override
        public Solver solver(double[] lower, double[] upper, DoubleSupplier weights) {
            return new MarginalMinimiser(laplace, weights, lower, upper);
        }

        @Override
        public OptimumSearch search(Refitter refitter) {
            return new MarginalSearch(refitter);
        }

        @Override
        public Optional<Laplace> integral() {
            return Optional.of(laplace);
        }
    }

    /** A marginal likelihood with exact slopes, which is cheap enough to search as it is. */
    record Scored(Laplace laplace) implements Terrain {
        @Override
        public Solver solver(double[] lower, double[] upper, DoubleSupplier weights) {
            return new ScoringMinimiser(laplace, lower, upper);
        }

        @Override
        public OptimumSearch search(Refitter refitter) {
            return refitter.capabilities
                    .find(Breaks.class)
                    .<OptimumSearch>map(breaks -> new GapSearch(refitter, breaks))
                    .orElseGet(() -> Terrain.super.search(refitter));
        }

        @Override
        public Optional<Laplace> integral() {
            return Optional.of(laplace);
        }
    }

    /** Cut off by walls. */
    record Rugged(Walls walls) implements Terrain {
        @Override
        public Solver solver(double[] lower, double[] upper, DoubleSupplier weights) {
            return new WallMinimiser(walls, lower, upper);
        }

        @Override
        public OptimumSearch search(Refitter refitter) {
            return new WallSearch(refitter);
        }

        @Override
        public boolean isRugged() {
            return true;
        }

        @Override
        public Optional<Wall> touched() {
            int wall = walls.touched();
            return wall < 0 ? Optional.empty() : Optional.of(new Wall(walls.name(wall), walls.describe(wall)));
        }

        @Override
        public Optional<String> breach() {
            return Optional.of(walls.breach());
        }

        @Override
        public double value(Workspace workspace, double[] x, double[] spare) {
            return walls.value(x);
        }
    }
}

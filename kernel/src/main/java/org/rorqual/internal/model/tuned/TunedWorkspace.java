package org.rorqual.internal.model.tuned;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.ClosedForms;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.tuned.TunedProblem.Fitting;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.model.Parameter;

/**
 * Assembles the tuned VPA. With J the fit to the {@link Indices}:
 *
 * <pre>
 * objective = (1 - lambda) J + lambda sum k F^2 + links
 * </pre>
 *
 * The ridge's sum is over the parameters for F. The gradient is an adjoint. With so few parameters, the Hessian is had from
 * central differences of it.
 */
final class TunedWorkspace extends Workspace {
    /** Well inside the rounding of a {@link Largest}. */
    private static final double STEP = 3e-7;

    /** Self-tests show a bias from a lifetime F of 0.2 down, and such a stock's own estimate may be nearly twice that. */
    private static final double LIGHT_F = 0.35;

    private static final double HIGH_F = 3;
    private static final double RUNAWAY_F = 5 * (1 - 1e-9);

    private boolean settled;

    private final TunedProblem problem;
    private final Fitting fitting;
    private final Stock stock;
    private final Fishing fishing;
    private final Summaries summaries;
    private final ReferencePoints referencePoints;
    private final Indices indices;
    private final Links links;
    private final List<String> names;
    private final double[] components;
    private final double[] moved;
    private final double[] spare;
    // A ratio that is given needs no second derivatives.
    private final boolean[] given;

    TunedWorkspace(TunedProblem problem) {
        this.problem = problem;
        fitting = problem.fitting();
        stock = new Stock(problem);
        fishing = new Fishing(problem, stock, registry);
        summaries = new Summaries(problem, stock);
        referencePoints = new ReferencePoints(problem, stock, summaries);
        referencePoints.register(fishing, registry);
        indices = new Indices(problem, stock, fishing, registry);
        Arrays.stream(indices.all).forEach(own -> own.registerHolds(registry));
        summaries.register(fishing, registry);
        links = new Links(stock);
        names = Stream.of(
                        "indices",
                        fitting.ridge() > 0 ? "ridge" : "",
                        fitting.recruitmentLink() == null ? "" : "recruitment_link",
                        fitting.selectivityLink() == null ? "" : "selectivity_link")
                .filter(name -> !name.isEmpty())
                .toList();
        components = new double[names.size()];
        moved = new double[registry.size()];
        spare = new double[moved.length];
        given = new boolean[moved.length];
        List<Parameter> parameters = registry.parameters();
        for (int i = 0; i < given.length; i++) {
            given[i] = parameters.get(i).lower() == parameters.get(i).upper();
        }
    }

    @Override
    public double objective(double[] x, double[] gradient) {
        Kernels kernels = Dispatch.kernelsFor(4 * (stock.ages + indices.all.length) * problem.width());
        Arrays.fill(gradient, 0, moved.length, 0);
        settled = fishing.forward(x, kernels);
        if (!settled) {
            return Double.POSITIVE_INFINITY;
        }
        stock.clear();
        int next = 0;
        components[next++] = (1 - fitting.ridge()) * indices.forward(kernels);
        indices.backward(1 - fitting.ridge(), kernels);
        if (fitting.ridge() > 0) {
            components[next++] = ridge(x, gradient);
        }
        if (fitting.recruitmentLink() != null) {
            components[next++] = links.recruitment(fitting.recruitmentLink());
        }
        if (fitting.selectivityLink() != null) {
            components[next] = links.selectivity(fitting.selectivityLink());
        }
        fishing.backward(gradient);
        double total = 0;
        for (double component : components) {
            total += component;
        }
        indices.noteObjective(total);
        return Double.isFinite(total + gradient[0]) ? total : Double.POSITIVE_INFINITY;
    }

    private double ridge(double[] x, double[] gradient) {
        double sum = 0;
        for (int i = 0; i < fishing.freeAges.length; i++) {
            double term = fitting.ridge() * fitting.ridgeFactors()[fishing.freeAges[i]] * Elementary.exp(2 * x[i]);
            gradient[i] += 2 * term;
            sum += term;
        }
        return sum;
    }

    @Override
    public void hessian(double[] x, double[] hessian) {
        int n = moved.length;
        Arrays.fill(hessian, 0, n * n, 0);
        System.arraycopy(x, 0, moved, 0, n);
        for (int i = 0; i < n; i++) {
            for (int sign = -1; sign <= 1 && !given[i]; sign += 2) {
                moved[i] = x[i] + sign * STEP;
                double scale = Double.isFinite(objective(moved, spare)) ? sign / (4 * STEP) : Double.NaN;
                for (int j = 0; j < n; j++) {
                    hessian[i * n + j] += (given[j] ? 2 : 1) * scale * spare[j];
                    hessian[j * n + i] += (given[j] ? 2 : 1) * scale * spare[j];
                }
            }
            moved[i] = x[i];
        }
        objective(x, spare);
    }

    @Override
    public List<String> componentNames() {
        return names;
    }

    @Override
    public void components(double[] values) {
        System.arraycopy(components, 0, values, 0, components.length);
    }

    @Override
    public ClosedForms closedForms() {
        return indices;
    }

    @Override
    public String whyNoLikelihood() {
        if (problem.indices().isEmpty()) {
            return "an untuned VPA is fitted to no data";
        }
        return fitting.leastSquares()
                ? "a sum of squares is not a likelihood"
                : fitting.ridge() > 0 ? "an objective with a ridge is not a likelihood" : "";
    }

    @Override
    public int observations() {
        return indices.size();
    }

    @Override
    public void simulate(RandomGenerator random, double[] observations) {
        indices.simulate(random, observations);
    }

    @Override
    public void observe(double[] observations) {
        indices.observe(observations);
    }

    @Override
    public int predictedSurveys() {
        return indices.size();
    }

    @Override
    public void predictSurveys(RandomGenerator random, double[] closedForms, double[] logEstimates) {
        indices.predict(random, closedForms, logEstimates);
    }

    /** A sigma's is what the Hessian would give, had it not been replaced by its closed form. */
    @Override
    public double ownStandardError(String quantity) {
        return indices.sigmaError(quantity);
    }

    @Override
    public List<Table> tables() {
        return Stream.concat(
                        new TunedTables(problem, stock, indices, summaries).all().stream(),
                        Stream.of(referencePoints.curves()))
                .toList();
    }

    @Override
    public Set<String> summaryTables() {
        return Set.of("index-fit");
    }

    @Override
    public Optional<String> asOf(String scalar, int lastYear) {
        return scalar.startsWith("F_last.")
                ? Optional.of("F" + scalar.substring("F_last.".length()) + "[" + lastYear + "]")
                : Optional.of(scalar).filter(name -> !name.equals("F_last") && !name.equals("Fcurrent"));
    }

    private List<String> agesAbove(double limit) {
        return IntStream.range(0, stock.ages)
                .filter(a -> stock.f(a, stock.last) > limit)
                .mapToObj(a -> Integer.toString(problem.firstAge() + a))
                .toList();
    }

    /** The mean over the years of the sum of F over all ages but the oldest. An error in a cohort's survivors shrinks by exp of it. */
    private double lifetimeF() {
        double sum = 0;
        for (int y = 0; y <= stock.last; y++) {
            for (int a = 0; a < stock.ages - 1; a++) {
                sum += stock.f(a, y);
            }
        }
        return sum / (stock.last + 1);
    }

    @Override
    public String objection() {
        return agesAbove(RUNAWAY_F).isEmpty() ? "" : "the last year's F has run away to 5 or more";
    }

    /** An estimated sigma makes its own residuals' sdsr 1, so only the indices with a given one count. */
    @Override
    protected double sdsr() {
        double squares = 0;
        int count = 0;
        for (int i = 0; i < indices.all.length && !fitting.leastSquares(); i++) {
            if (fitting.sigmas().containsKey(indices.all[i].index.group())) {
                squares += indices.all[i].squares / (indices.sigmaOf(i) * indices.sigmaOf(i));
                count += indices.all[i].years.length;
            }
        }
        return Math.sqrt(squares / count);
    }

    @Override
    protected String howToWidenErrors() {
        return "Raise the given sigma, or leave it to be estimated";
    }

    @Override
    public List<String> warnings() {
        if (!settled) {
            return List.of(
                    "The rule for the last year's F does not settle: each round takes F further towards 0 or infinity. Tune F to an index, or change f_ratio or last_f.reference_years.");
        }
        List<String> warnings = new ArrayList<>(referencePoints.warnings());
        if (lifetimeF() < LIGHT_F) {
            warnings.add(
                    "Fishing is very light: a cohort meets an F of only " + Text.number(lifetimeF())
                            + " in all before the oldest age. The past then does not converge, so the catches say little about"
                            + " the size of the stock. Estimates of it may be biased, and their intervals too narrow. Rely on trends, and run selftest.");
        }
        if (!agesAbove(HIGH_F).isEmpty()) {
            warnings.add(
                    "The last year's F has run away, to over 3 at age " + Text.some(agesAbove(HIGH_F))
                            + ", so that the catch takes nearly all of those fish. The recent"
                            + " numbers cannot be trusted. Tie such ages to another with last_f.tied, or add a link or a ridge.");
        }
        return warnings;
    }
}

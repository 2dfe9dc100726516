package org.rorqual.internal.model.statespace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.rorqual.internal.math.yearly.Calculus;
import org.rorqual.internal.math.yearly.Calculus.Element;
import org.rorqual.internal.math.yearly.Calculus.Slope;
import org.rorqual.internal.math.yearly.Formula;
import org.rorqual.internal.math.yearly.Graph;
import org.rorqual.internal.math.yearly.Program;
import org.rorqual.internal.math.yearly.Stage;
import org.rorqual.internal.solve.linear.ChainShape;

/**
 * The program for a joint density and all that the Laplace approximation needs of it, and where each result belongs.
 *
 * <p>The information is {@code sum r r'} over the terms, with {@code r = grad e - (sqrt 2 - 1) e grad ln sd}. That is the
 * Gauss-Newton matrix for a mean, and for an SD it leaves the average information of Gilmour, Thompson and Cullis (1995).
 */
final class Compiled {
    /** A formula that belongs to one parameter in each year. It is steady if that is always the same. */
    record Placed(Formula value, int[] index, boolean steady) {}

    /** A matrix's formulas: among the states, between a state and a fixed effect, and among the fixed effects. */
    record Matrix(ChainShape shape, Formula[] links, Formula[] edges, Placed[] corner) {}

    /** One term of the density, with the slopes of its residual in the states. */
    record Term(Normals normals, Normals.Member member, Formula residual, Placed[] slopes) {}

    final Stage constants = new Stage();
    final Stage value = constants.then(true);
    final Stage moments = value.then(false);
    final Stage links = value.then(true);
    final Stage edges = links.then(false);
    final Stage trace = edges.then(false);
    final Stage informed = edges.then(false);
    final Stage linear = edges.then(false);

    final int effects;
    final Effect[] kinds;
    final Placed[] fixed;
    final Placed[] states;
    final Formula[] sums;
    final Placed[] gradient;
    final Matrix hessian;

    /** For each of the Hessian's links, the input that takes the inverse there. */
    final Formula[] inverse;

    final Placed[] traceGradient;
    final Matrix information;
    final List<Term> terms = new ArrayList<>();
    final Program program;

    private final StateSpaceProblem problem;
    private final Map<Integer, Placed> variables = new HashMap<>();

    /** Half the square of each tie joins the sum over N. */
    Compiled(StateSpaceProblem problem, Variables all, List<List<Normals>> threeSums, List<Formula> ties) {
        this.problem = problem;
        effects = all.fixed.size();
        kinds = all.fixed.stream().map(Variables.Fixed::effect).toArray(Effect[]::new);
        Graph graph = all.graph;
        List<Placed> ordered = new ArrayList<>();
        all.all.forEach((id, variable) -> {
            int[] index = variable.index().clone();
            Arrays.setAll(index, y -> index[y] + (variable.state() ? effects : 0));
            ordered.add(placed(variable.series(), index));
            variables.put(id, ordered.getLast());
        });
        fixed = ordered.stream().filter(each -> !isState(each)).toArray(Placed[]::new);
        states = ordered.stream().filter(this::isState).toArray(Placed[]::new);
        sums = threeSums.stream()
                .map(sum -> sum.stream().map(each -> each.density).reduce(graph.constant(0), Formula::plus))
                .toArray(Formula[]::new);
        ties.forEach(tie -> sums[1] = sums[1].plus(tie.squared().times(0.5)));
        List.of(sums).forEach(value::keep);
        var calculus = new Calculus(graph);
        List<Formula> ones = Collections.nCopies(sums.length, graph.constant(1));
        gradient = place(calculus.gradient(List.of(sums), ones), value);
        hessian = matrix(calculus.hessian(List.of(sums), ones), links, edges);
        inverse = new Formula[hessian.links.length];
        Arrays.setAll(inverse, _ -> graph.input());
        traceGradient = place(calculus.gradient(List.of(hessian.links), List.of(inverse)), trace);
        List<List<Slope>> rows = new ArrayList<>();
        threeSums.forEach(sum -> sum.forEach(normals -> addTerms(normals, calculus, rows)));
        ties.forEach(tie -> rows.add(calculus.slopes(tie)));
        information = matrix(calculus.squares(rows), informed, informed);
        program = new Program(graph, constants);
    }

    private static Placed placed(Formula value, int[] index) {
        boolean steady = true;
        for (int each : index) {
            steady &= each == index[0];
        }
        return new Placed(value, index, steady);
    }

    private Placed variable(int id) {
        return Objects.requireNonNull(variables.get(id));
    }

    private boolean isState(Placed variable) {
        return variable.index[0] >= effects;
    }

    /** By year, the parameter that a formula is; empty if it is no plain parameter. */
    int[] indexOf(Formula formula) {
        Placed variable = variables.get(formula.id());
        return variable == null ? new int[0] : variable.index;
    }

    private Placed[] place(List<Slope> slopes, Stage stage) {
        var placed = new Placed[slopes.size()];
        for (int k = 0; k < placed.length; k++) {
            Placed variable = variable(slopes.get(k).variable());
            placed[k] = new Placed(stage.keep(slopes.get(k).value()), variable.index, variable.steady);
        }
        return placed;
    }

    private void addTerms(Normals normals, Calculus calculus, List<List<Slope>> rows) {
        normals.keepMoments(moments);
        for (int i = 0; i < normals.residuals.length; i++) {
            Formula e = linear.keep(normals.residuals[i]);
            Map<Integer, Formula> row = new TreeMap<>();
            List<Slope> inStates = new ArrayList<>();
            for (Slope slope : calculus.slopes(e)) {
                row.put(slope.variable(), slope.value());
                if (isState(variable(slope.variable()))) {
                    inStates.add(slope);
                }
            }
            for (Slope slope : calculus.slopes(normals.logSds[i])) {
                row.merge(slope.variable(), e.times(slope.value()).times(1 - Math.sqrt(2)), Formula::plus);
            }
            List<Slope> whole = new ArrayList<>();
            row.forEach((variable, slope) -> whole.add(new Slope(variable, slope)));
            rows.add(whole);
            terms.add(new Term(normals, normals.members.get(i), e, place(inStates, linear)));
        }
    }

    private Matrix matrix(List<Element> elements, Stage ofLinks, Stage ofOthers) {
        List<Element> within = new ArrayList<>();
        List<Element> across = new ArrayList<>();
        List<Placed> corner = new ArrayList<>();
        for (Element each : elements) {
            Placed first = variable(each.first());
            Placed second = variable(each.second());
            if (isState(first) && isState(second)) {
                within.add(each);
            } else if (isState(first) || isState(second)) {
                across.add(isState(first) ? each : each.transposed());
            } else {
                int[] index = new int[problem.years()];
                Arrays.setAll(index, y -> first.index[y] * effects + second.index[y]);
                corner.add(placed(ofOthers.keep(each.value()), index));
            }
        }
        var shape = new ChainShape(
                effects,
                problem.years(),
                problem.statesPerYear(),
                Processes.lag(problem),
                pairs(within),
                pairs(across));
        return new Matrix(shape, keep(within, ofLinks), keep(across, ofOthers), corner.toArray(Placed[]::new));
    }

    private static Formula[] keep(List<Element> elements, Stage stage) {
        return elements.stream().map(each -> stage.keep(each.value())).toArray(Formula[]::new);
    }

    private ChainShape.Pairs pairs(List<Element> elements) {
        int years = problem.years();
        var pairs = new ChainShape.Pairs(new int[elements.size() * years], new int[elements.size() * years]);
        for (int k = 0; k < elements.size(); k++) {
            System.arraycopy(variable(elements.get(k).first()).index, 0, pairs.first(), k * years, years);
            System.arraycopy(variable(elements.get(k).second()).index, 0, pairs.second(), k * years, years);
        }
        return pairs;
    }
}

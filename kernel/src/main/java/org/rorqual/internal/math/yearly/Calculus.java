package org.rorqual.internal.math.yearly;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.rorqual.internal.math.yearly.Operation.Kind;

/**
 * The derivatives of a graph's formulas, as formulas. Variables are known by their {@link Formula#id}.
 *
 * <pre>
 * gradient = the adjoints of the variables
 * Hessian  = sum over nodes of adjoint * (second derivative for its operands a and b) * grad(a) grad(b)'
 * </pre>
 */
public final class Calculus {
    /** A matrix adds up {@code value (e[first] e[second]' + e[second] e[first]')} over these, so a diagonal one is halved. */
    public record Element(int first, int second, Formula value) {
        public Element transposed() {
            return new Element(/* first= */ second, /* second= */ first, value);
        }
    }

    /** The derivative of a formula for one variable. */
    public record Slope(int variable, Formula value) {}

    private final Graph graph;
    private final Map<Integer, List<Slope>> slopes = new HashMap<>();

    public Calculus(Graph graph) {
        this.graph = graph;
    }

    /** The derivative of a node for one of its operands. */
    private Formula partial(Operation node, boolean forB) {
        var own = new Formula(1, node);
        var a = new Formula(1, node.a);
        return switch (node.kind) {
            case SUM -> graph.constant(forB ? node.factor : 1);
            case PRODUCT -> new Formula(node.factor, forB ? node.a : node.b);
            case EXP -> own;
            case LOG -> a.inverse();
            case INVERSE -> own.squared().times(-1);
            case RAMP -> a.apply(Kind.STEP, node.factor);
            default -> graph.constant(0);
        };
    }

    /** Half the second derivative of a function of a; for a product, that for a and b. */
    private Formula bend(Operation node) {
        var own = new Formula(1, node);
        return switch (node.kind) {
            case PRODUCT -> graph.constant(node.factor);
            case EXP -> own.times(0.5);
            case LOG -> new Formula(1, node.a).inverse().squared().times(-0.5);
            case INVERSE -> own.squared().times(own);
            default -> graph.constant(0);
        };
    }

    /** The derivatives of a formula in a few variables, carried forward. */
    public List<Slope> slopes(Formula formula) {
        List<Slope> scaled = new ArrayList<>();
        for (Slope slope : slopes(formula.node)) {
            scaled.add(new Slope(slope.variable, slope.value.times(formula.scale)));
        }
        return scaled;
    }

    private List<Slope> slopes(Operation node) {
        List<Slope> known = node.active ? slopes.get(node.id) : List.of();
        if (known != null) {
            return known;
        }
        Map<Integer, Formula> sums = new TreeMap<>();
        if (node.kind == Kind.VARIABLE) {
            sums.put(node.id, graph.constant(1));
        }
        for (int side = 0; side < 2; side++) {
            for (Slope slope : slopes(side == 0 ? node.a : node.b)) {
                sums.merge(slope.variable, slope.value.times(partial(node, side == 1)), Formula::plus);
            }
        }
        List<Slope> own = new ArrayList<>();
        sums.forEach((variable, value) -> {
            if (!value.isZero()) {
                own.add(new Slope(variable, value));
            }
        });
        slopes.put(node.id, own);
        return own;
    }

    /** By node, the derivative of {@code sum weight formula} with the weights constant; null where it is zero. */
    private Formula[] adjoints(List<Formula> formulas, List<Formula> weights) {
        var adjoints = new Formula[graph.nodes.size()];
        for (int k = 0; k < formulas.size(); k++) {
            add(adjoints, formulas.get(k).node, weights.get(k).times(formulas.get(k).scale));
        }
        for (int id = adjoints.length - 1; id > 0; id--) {
            Operation node = graph.nodes.get(id);
            if (adjoints[id] != null && node.a.active) {
                add(adjoints, node.a, adjoints[id].times(partial(node, false)));
            }
            if (adjoints[id] != null && node.b.active) {
                add(adjoints, node.b, adjoints[id].times(partial(node, true)));
            }
        }
        return adjoints;
    }

    private static void add(Formula[] adjoints, Operation node, Formula value) {
        adjoints[node.id] = adjoints[node.id] == null ? value : adjoints[node.id].plus(value);
    }

    /** The gradient of {@code sum weight formula} with the weights constant, carried backward. */
    public List<Slope> gradient(List<Formula> formulas, List<Formula> weights) {
        Formula[] adjoints = adjoints(formulas, weights);
        List<Slope> gradient = new ArrayList<>();
        for (int id = 0; id < adjoints.length; id++) {
            if (graph.nodes.get(id).kind == Kind.VARIABLE && adjoints[id] != null && !adjoints[id].isZero()) {
                gradient.add(new Slope(id, adjoints[id]));
            }
        }
        return gradient;
    }

    /** The elements of that sum's Hessian that have a quick variable. */
    public List<Element> hessian(List<Formula> formulas, List<Formula> weights) {
        Formula[] adjoints = adjoints(formulas, weights);
        Map<Long, Formula> sums = new LinkedHashMap<>();
        for (int id = 1; id < adjoints.length; id++) {
            Operation node = graph.nodes.get(id);
            Operation other = node.kind == Kind.PRODUCT ? node.b : node.a;
            if (adjoints[id] != null
                    && node.quick
                    && node.a.active
                    && other.active
                    && !bend(node).isZero()) {
                addProduct(
                        adjoints[id].times(bend(node)),
                        slopes(node.a),
                        slopes(other),
                        node.a.id == other.id,
                        false,
                        sums);
            }
        }
        return elements(sums);
    }

    /** The elements of {@code sum row row'}. */
    public List<Element> squares(List<List<Slope>> rows) {
        Map<Long, Formula> sums = new LinkedHashMap<>();
        rows.forEach(row -> addProduct(graph.constant(0.5), row, row, true, true, sums));
        return elements(sums);
    }

    /** Adds {@code weight (a b' + b a')}. */
    private void addProduct(
            Formula weight, List<Slope> a, List<Slope> b, boolean same, boolean slowToo, Map<Long, Formula> sums) {
        for (int i = 0; i < a.size(); i++) {
            Slope first = a.get(i);
            Formula part = weight.times(first.value);
            for (int j = same ? i : 0; j < b.size(); j++) {
                Slope second = b.get(j);
                if (slowToo || graph.nodes.get(first.variable).quick || graph.nodes.get(second.variable).quick) {
                    long pair = (long) Math.min(first.variable, second.variable) * Integer.MAX_VALUE
                            + Math.max(first.variable, second.variable);
                    sums.merge(pair, part.times(second.value).times(same && j > i ? 2 : 1), Formula::plus);
                }
            }
        }
    }

    private static List<Element> elements(Map<Long, Formula> sums) {
        List<Element> elements = new ArrayList<>();
        sums.forEach((pair, value) -> {
            if (!value.isZero()) {
                elements.add(new Element((int) (pair / Integer.MAX_VALUE), (int) (pair % Integer.MAX_VALUE), value));
            }
        });
        return elements;
    }
}

package org.rorqual.internal.math.yearly;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.rorqual.internal.math.yearly.Operation.Kind;

/** The formulas of one model. An operation that is asked for twice is made once. */
public final class Graph {
    public final int years;
    final List<Operation> nodes = new ArrayList<>();
    final Operation one;
    private final Map<Operation, Operation> known = new HashMap<>();

    public Graph(int years) {
        this.years = years;
        one = new Operation(this, 0, Kind.ONE, null, null, 0, Operation.NO_DATA);
        nodes.add(one);
    }

    public Formula constant(double value) {
        return new Formula(value, one);
    }

    /** Known values. NaN marks a year in which any would do, so that more of them are constants. */
    public Formula data(IntToDoubleFunction byYear) {
        double[] values = new double[years];
        double first = Double.NaN;
        boolean varies = false;
        for (int y = 0; y < years; y++) {
            values[y] = byYear.applyAsDouble(y);
            first = Double.isNaN(first) ? values[y] : first;
            varies |= !Double.isNaN(values[y]) && values[y] != first;
        }
        if (!varies) {
            return constant(Double.isNaN(first) ? 0 : first);
        }
        for (int y = 0; y < years; y++) {
            values[y] = Double.isNaN(values[y]) ? first : values[y];
        }
        return new Formula(1, shared(new Operation(this, nodes.size(), Kind.DATA, one, one, 0, values)));
    }

    /** Values that the caller gives each {@link Machine}. */
    public Formula input() {
        return leaf(Kind.INPUT, true);
    }

    /** An input with derivatives. Unless it is quick, what depends on it alone is kept from run to run. */
    public Formula variable(boolean quick) {
        return leaf(Kind.VARIABLE, quick);
    }

    private Formula leaf(Kind kind, boolean quick) {
        var node = new Operation(this, nodes.size(), kind, one, one, 0, Operation.NO_DATA);
        node.active = kind == Kind.VARIABLE;
        node.quick = quick;
        nodes.add(node);
        return new Formula(1, node);
    }

    Operation node(Kind kind, Operation a, Operation b, double factor) {
        return shared(new Operation(this, nodes.size(), kind, a, b, factor, Operation.NO_DATA));
    }

    private Operation shared(Operation made) {
        Operation earlier = known.putIfAbsent(made, made);
        if (earlier != null) {
            return earlier;
        }
        nodes.add(made);
        return made;
    }
}

package org.rorqual.internal.math.yearly;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A node of a {@link Graph}, on earlier nodes a and b. An operand that it lacks is the node ONE. */
final class Operation {
    enum Kind {
        ONE,
        DATA,
        /** A row that the caller fills. */
        INPUT,
        /** An input that formulas are differentiated for. */
        VARIABLE,
        /** {@code a + factor b}. */
        SUM,
        /** {@code factor a b}. */
        PRODUCT,
        EXP,
        LOG,
        INVERSE,
        /** {@code max(a, 0)}, with its corner rounded within {@code factor} of zero. */
        RAMP,
        /** The ramp's slope, which counts as a constant. */
        STEP
    }

    static final double[] NO_DATA = {};

    final Graph graph;
    final int id;
    final Kind kind;
    final Operation a;
    final Operation b;
    final double factor;
    final double[] data;

    /** Whether it depends on a variable. */
    boolean active;

    /** Whether it depends on an input or a variable that changes between most runs. */
    boolean quick;

    Operation(
            Graph graph,
            int id,
            Kind kind,
            @Nullable Operation a,
            @Nullable Operation b,
            double factor,
            double[] data) {
        this.graph = graph;
        this.id = id;
        this.kind = kind;
        this.a = a == null ? this : a;
        this.b = b == null ? this : b;
        this.factor = factor;
        this.data = data;
        active = this.a.active || this.b.active;
        quick = this.a.quick || this.b.quick;
    }

    boolean isComputed() {
        return kind.compareTo(Kind.SUM) >= 0;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Operation node
                && kind == node.kind
                && a.id == node.a.id
                && b.id == node.b.id
                && factor == node.factor
                && Arrays.equals(data, node.data);
    }

    @Override
    public int hashCode() {
        return ((a.id * 8191 + b.id) * 31 + kind.hashCode()) * 31 + Double.hashCode(factor) + Arrays.hashCode(data);
    }
}

package org.rorqual.internal.math.yearly;

import org.rorqual.internal.math.yearly.Node.Kind;
import org.rorqual.internal.simd.Elementary;

/** A formula with a value in each year: a number times a node. Constants, signs and zeros therefore cost no step. */
public final class Series {
    final double scale;
    final Node node;

    Series(double scale, Node node) {
        this.scale = scale;
        this.node = scale == 0 ? node.graph.one : node;
    }

    public boolean isZero() {
        return scale == 0;
    }

    private boolean isConstant() {
        return node.kind == Kind.ONE;
    }

    /** The same for two series that differ by a factor at most. A variable is known by it. */
    public int id() {
        return node.id;
    }

    public Series plus(Series other) {
        if (isZero() || other.isZero()) {
            return isZero() ? other : this;
        }
        if (node.id == other.node.id) {
            return new Series(scale + other.scale, node);
        }
        return node.id > other.node.id
                ? other.plus(this)
                : new Series(scale, node.graph.node(Kind.SUM, node, other.node, other.scale / scale));
    }

    public Series plus(double value) {
        return plus(node.graph.constant(value));
    }

    public Series minus(Series other) {
        return plus(other.times(-1));
    }

    /** One less this. */
    public Series complement() {
        return times(-1).plus(1);
    }

    public Series times(double factor) {
        return new Series(scale * factor, node);
    }

    public Series times(Series other) {
        if (node.id > other.node.id) {
            return other.times(this);
        }
        return isConstant()
                ? other.times(scale)
                : new Series(scale * other.scale, node.graph.node(Kind.PRODUCT, node, other.node, 1));
    }

    public Series squared() {
        return times(this);
    }

    public Series over(Series other) {
        return times(other.inverse());
    }

    public Series inverse() {
        return new Series(1 / scale, isConstant() ? node : node.graph.node(Kind.INVERSE, node, node.graph.one, 0));
    }

    public Series exp() {
        return isConstant() ? new Series(Elementary.exp(scale), node) : apply(Kind.EXP, 0);
    }

    public Series log() {
        if (node.kind == Kind.EXP && scale == 1) {
            return new Series(1, node.a);
        }
        return isConstant() ? new Series(Elementary.log(scale), node) : apply(Kind.LOG, 0);
    }

    /** The lesser of two, with the corner rounded where they are within {@code width}. Second derivatives leave the corner out. */
    public Series min(Series other, double width) {
        return minus(minus(other).apply(Kind.RAMP, width));
    }

    Series apply(Kind kind, double factor) {
        Graph graph = node.graph;
        Node argument = scale == 1 ? node : graph.node(Kind.PRODUCT, graph.one, node, scale);
        return new Series(1, graph.node(kind, argument, graph.one, factor));
    }
}

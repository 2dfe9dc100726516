package org.rorqual.internal.math.yearly;

import org.rorqual.internal.math.yearly.Operation.Kind;
import org.rorqual.internal.simd.Elementary;

/** A value in each year: a number times a node. Constants, signs and zeros therefore cost no step. */
public final class Formula {
    final double scale;
    final Operation node;

    Formula(double scale, Operation node) {
        this.scale = scale;
        this.node = scale == 0 ? node.graph.one : node;
    }

    public boolean isZero() {
        return scale == 0;
    }

    private boolean isConstant() {
        return node.kind == Kind.ONE;
    }

    /** The same for two formulas that differ by a factor at most. A variable is known by it. */
    public int id() {
        return node.id;
    }

    public Formula plus(Formula other) {
        if (isZero() || other.isZero()) {
            return isZero() ? other : this;
        }
        if (node.id == other.node.id) {
            return new Formula(scale + other.scale, node);
        }
        return node.id > other.node.id
                ? other.plus(this)
                : new Formula(scale, node.graph.node(Kind.SUM, node, other.node, other.scale / scale));
    }

    public Formula plus(double value) {
        return plus(node.graph.constant(value));
    }

    public Formula minus(Formula other) {
        return plus(other.times(-1));
    }

    /** One less this. */
    public Formula complement() {
        return times(-1).plus(1);
    }

    public Formula times(double factor) {
        return new Formula(scale * factor, node);
    }

    public Formula times(Formula other) {
        if (node.id > other.node.id) {
            return other.times(this);
        }
        return isConstant()
                ? other.times(scale)
                : new Formula(scale * other.scale, node.graph.node(Kind.PRODUCT, node, other.node, 1));
    }

    public Formula squared() {
        return times(this);
    }

    public Formula over(Formula other) {
        return times(other.inverse());
    }

    public Formula inverse() {
        return new Formula(1 / scale, isConstant() ? node : node.graph.node(Kind.INVERSE, node, node.graph.one, 0));
    }

    public Formula exp() {
        return isConstant() ? new Formula(Elementary.exp(scale), node) : apply(Kind.EXP, 0);
    }

    public Formula log() {
        if (node.kind == Kind.EXP && scale == 1) {
            return new Formula(1, node.a);
        }
        return isConstant() ? new Formula(Elementary.log(scale), node) : apply(Kind.LOG, 0);
    }

    /** The lesser of two, with the corner rounded where they are within {@code width}. Second derivatives leave the corner out. */
    public Formula min(Formula other, double width) {
        return minus(minus(other).apply(Kind.RAMP, width));
    }

    Formula apply(Kind kind, double factor) {
        Graph graph = node.graph;
        Operation argument = scale == 1 ? node : graph.node(Kind.PRODUCT, graph.one, node, scale);
        return new Formula(1, graph.node(kind, argument, graph.one, factor));
    }
}

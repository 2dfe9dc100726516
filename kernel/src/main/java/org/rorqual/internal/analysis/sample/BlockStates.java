package org.rorqual.internal.analysis.sample;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.model.StockModel;
import org.rorqual.model.Parameter;

/**
 * Where things lie in the states of one block of draws: the chain's last position, then each draw's parameters and closed
 * forms on the working scale, then the weights. The position ties the states to the block's own row.
 */
record BlockStates(Block block, List<Parameter> parameters, List<Parameter> closed) {
    static BlockStates of(Unknowns unknowns, List<NamedQuantity> reported) {
        StockModel model = unknowns.formulation.model();
        return new BlockStates(
                new Block(unknowns, reported),
                model.parameters(),
                model.evaluator().capabilities().closedForms().parameters());
    }

    List<String> names() {
        return Stream.concat(parameters.stream(), closed.stream())
                .map(Parameter::name)
                .toList();
    }

    private int place(int draw) {
        return block.size() + draw * (parameters.size() + closed.size());
    }

    /** Room for the draws, before these weights. */
    double[] blank(double[] weights) {
        double[] states = new double[place(Block.DRAWS) + weights.length];
        System.arraycopy(weights, 0, states, place(Block.DRAWS), weights.length);
        return states;
    }

    void write(double[] states, int draw, double[] x, double[] closedForms) {
        System.arraycopy(x, 0, states, place(draw), x.length);
        System.arraycopy(closedForms, 0, states, place(draw) + x.length, closedForms.length);
    }

    Row finish(int key, double[] states, double[] position) {
        System.arraycopy(position, 0, states, 0, block.size());
        return Row.of(key, states);
    }

    void read(Row states, int draw, double[] x, double[] closedForms, double[] weights) {
        System.arraycopy(states.values(), place(draw), x, 0, x.length);
        System.arraycopy(states.values(), place(draw) + x.length, closedForms, 0, closedForms.length);
        System.arraycopy(states.values(), place(Block.DRAWS), weights, 0, weights.length);
    }

    /** Whether these are the states of that row, and not of one that another release computed under its key. */
    boolean belong(Row states, Row draws) {
        return Arrays.equals(
                states.values(), 0, block.size(), draws.values(), block.position(), block.position() + block.size());
    }
}

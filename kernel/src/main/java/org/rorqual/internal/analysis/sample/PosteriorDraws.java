package org.rorqual.internal.analysis.sample;

import java.util.List;
import java.util.Objects;
import org.rorqual.internal.analysis.Ensemble;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.model.Workspace;
import org.rorqual.model.Parameter;

/**
 * A posterior as an ensemble, numbered chain after chain. Moving allocates nothing.
 *
 * @param blocks the states of each block, or why it has none
 */
record PosteriorDraws(Formulation formulation, Sampler.Request request, BlockStates places, List<Row> blocks)
        implements Ensemble {
    @Override
    public int size() {
        return request.chains() * request.draws();
    }

    @Override
    public Cursor cursor() {
        return new AtDraw();
    }

    private final class AtDraw implements Cursor {
        private final Workspace workspace = formulation.model().evaluator();
        private final double[] x = new double[places.parameters().size()];
        private final double[] gradient = new double[x.length];
        private final double[] closed = new double[places.closed().size()];
        private final double[] weights = workspace.capabilities().weights().values();

        @Override
        public String moveTo(int member) {
            Row states = blocks.get(request.blockOf(Objects.checkIndex(member, size())));
            if (!states.failed()) {
                places.read(states, request.placeInBlock(member), x, closed, weights);
                workspace.capabilities().weights().set(weights);
                workspace.objective(x, gradient);
            }
            return states.failure();
        }

        @Override
        public Workspace workspace() {
            return workspace;
        }

        @Override
        public double[] parameters() {
            return x;
        }

        @Override
        public double value(NamedQuantity quantity) {
            for (int k = 0; k < closed.length; k++) {
                Parameter form = places.closed().get(k);
                if (form.name().equals(quantity.name())) {
                    return form.toNatural(closed[k]);
                }
            }
            return quantity.at(workspace, x);
        }
    }
}

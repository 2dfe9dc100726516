package org.rorqual.internal.analysis;

import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.Iterations;

/** The stocks of a model that fits nothing, and has its own {@link Iterations}. */
public record GivenStocks(Formulation formulation, long seed, int size) implements Ensemble {
    @Override
    public Cursor cursor() {
        Workspace workspace = formulation.model().evaluator();
        Iterations iterations = workspace.capabilities().find(Iterations.class).orElseThrow();
        var random = new RandomStream();
        return new Cursor() {
            @Override
            public String moveTo(int member) {
                iterations.moveTo(member, random.seek(seed, member));
                return "";
            }

            @Override
            public Workspace workspace() {
                return workspace;
            }

            @Override
            public double[] parameters() {
                return new double[0];
            }

            @Override
            public double value(NamedQuantity quantity) {
                return quantity.at(workspace, parameters());
            }
        };
    }
}

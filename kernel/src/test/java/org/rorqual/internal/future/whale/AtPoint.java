package org.rorqual.internal.future.whale;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import org.rorqual.internal.analysis.QuantityCatalog;
import org.rorqual.internal.future.Amount;
import org.rorqual.internal.future.Assessor;
import org.rorqual.internal.future.Basis;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Outlook;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Workspace;
import org.rorqual.model.CatchRule;

/** A model at any point, as if that were its fit. */
public record AtPoint(StockModel model, double[] x, Workspace best, QuantityCatalog catalog) implements Basis {
    public static AtPoint of(StockModel model, double[] x) {
        Workspace workspace = model.evaluator();
        workspace.objective(x, new double[x.length]);
        return new AtPoint(model, x, workspace, new QuantityCatalog(model));
    }

    /** The one option's projection. */
    @SuppressWarnings("unchecked")
    public Outlook<Pod> outlook(WhaleStock stock, WhaleOption option, int adviceYear, int lastYear) {
        var advice = new WhaleAdvice(
                new Horizon(adviceYear, lastYear, 0, Horizon.FIT, List.of(), Amount.NONE, Amount.NONE, ""),
                stock,
                Map.of("a", option),
                new Records(new TreeMap<>(), List.of(), Map.of()),
                null,
                Sightings.Lognormal.DEFAULT,
                Optional.empty());
        return (Outlook<Pod>) Objects.requireNonNull(advice.advise(this).outlook);
    }

    @Override
    public double quantity(String name) {
        return catalog.find(name).at(best, x);
    }

    @Override
    public long seed() {
        return 1;
    }

    @Override
    public void each(int count, IntConsumer task) {
        throw new UnsupportedOperationException();
    }

    @Override
    public Map<String, CatchRule> ownRules() {
        return Map.of();
    }

    @Override
    public Assessor assessor(String scenario) {
        throw new UnsupportedOperationException();
    }
}

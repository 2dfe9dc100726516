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
import org.rorqual.internal.math.Polyline;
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
    public Outlook<Pod> outlook(WhaleStock stock, WhaleOption option, int adviceYear, int lastYear) {
        return outlook(stock, option, adviceYear, lastYear, Sightings.Lognormal.DEFAULT, null);
    }

    /** Its trial, unless the robustness is null. */
    @SuppressWarnings("unchecked")
    public Outlook<Pod> outlook(
            WhaleStock stock,
            WhaleOption option,
            int adviceYear,
            int lastYear,
            Sightings sightings,
            Robustness robustness) {
        var advice = new WhaleAdvice(
                new Horizon(adviceYear, lastYear, 0, Horizon.FIT, List.of(), Amount.NONE, Amount.NONE, ""),
                stock,
                Map.of("a", option),
                new Records(new TreeMap<>(), List.of(), Map.of()),
                null,
                sightings,
                Objects.requireNonNullElse(robustness, Robustness.NONE),
                Optional.empty());
        return (Outlook<Pod>)
                Objects.requireNonNull((robustness == null ? advice.advise(this) : advice.trial(this)).outlook);
    }

    /** K falls by 2% of itself a year and A rises by 3%, a catastrophe leaves 0.7 in one year of five, and a quarter more is caught. */
    public static Robustness troubles(int from) {
        return new Robustness(
                from,
                new Polyline(new int[] {from, from + 30}, new double[] {1, 0.4}),
                new Polyline(new int[] {from, from + 30}, new double[] {1, 1.9}),
                Polyline.constant(0.2),
                Polyline.constant(0.7),
                Polyline.constant(0.25),
                Polyline.constant(0));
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

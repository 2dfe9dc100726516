package org.rorqual.internal.analysis.resample;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.fit.ScenarioFits.Variant;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.capability.LabelledData;
import org.rorqual.internal.model.capability.LabelledData.Datum;

/** Which formulations can be fitted to each one's simulated data. That needs no fit, so it can be told before any. */
public final class Pairing {
    /** How one truth's data reach one formulation, or why they cannot. */
    record Route(@Nullable DataTransfer transfer, String refusal) {}

    private final List<Variant> variants;
    private final List<Route> routes = new ArrayList<>();

    public Pairing(List<Variant> variants) {
        this.variants = variants;
        List<List<Datum>> data = variants.stream()
                .map(variant -> Optional.ofNullable(variant.formulation())
                        .flatMap(own -> own.model().evaluator().capabilities().labelledData())
                        .map(LabelledData::data)
                        .orElse(List.of()))
                .toList();
        for (int truth = 0; truth < variants.size(); truth++) {
            for (int fitted = 0; fitted < variants.size(); fitted++) {
                routes.add(route(variants.get(truth), data.get(truth), variants.get(fitted), data.get(fitted)));
            }
        }
    }

    private static Route route(Variant truth, List<Datum> simulated, Variant fitted, List<Datum> needed) {
        for (Variant variant : List.of(truth, fitted)) {
            if (variant.formulation() == null) {
                return new Route(
                        null,
                        "'" + variant.name() + "' cannot be built: "
                                + variant.failure().replace("\n", "; "));
            }
        }
        if (simulated.isEmpty() || needed.isEmpty()) {
            return new Route(
                    null,
                    "'" + (simulated.isEmpty() ? truth : fitted).name()
                            + "' is fitted to no data that can be simulated");
        }
        try {
            return new Route(
                    new DataTransfer(
                            simulated, needed, new TrueStock(Objects.requireNonNull(truth.formulation())).isRedrawn()),
                    "");
        } catch (InputException lacking) {
            return new Route(null, lacking.template());
        }
    }

    public List<Variant> variants() {
        return variants;
    }

    Route route(int truth, int fitted) {
        return routes.get(truth * variants.size() + fitted);
    }

    /** Why the first formulation cannot be fitted even to its own data; empty if it can. */
    public String firstRefusal() {
        return routes.getFirst().refusal;
    }

    /** The fitted formulation of each pair that can be tested. */
    public List<Formulation> refitted() {
        List<Formulation> all = new ArrayList<>();
        for (int pair = 0; pair < routes.size(); pair++) {
            Formulation fitted = variants.get(pair % variants.size()).formulation();
            if (fitted != null && routes.get(pair).transfer != null) {
                all.add(fitted);
            }
        }
        return all;
    }
}

package org.rorqual.internal.ffi;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.interval.Intervals;
import org.rorqual.internal.analysis.resample.BootstrapLimits;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.math.Spread;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.result.Json;

/** Replicates or draws as a host has kept them. Their limits at any level are percentiles, or with their model a bootstrap's own. */
record KeptReplicates(Optional<Subject> model, Map<String, Object> byQuantity) {
    static final String COMMAND = "limits";
    private static final String MODEL = "model";
    private static final String VALUES = "values";
    static final List<String> OPTIONS = List.of(MODEL, VALUES);

    static KeptReplicates of(Settings settings) {
        return new KeptReplicates(
                Optional.ofNullable(settings.json.get(MODEL)).map(KeptReplicates::subject), settings.object(VALUES));
    }

    private static Subject subject(Object model) {
        return switch (model) {
            case Number open -> Bridge.handle(open.longValue()).subject;
            case String saved -> Source.restore(saved).open();
            default ->
                throw new InputException("the option '" + MODEL + "' must be an open model's number, or a saved model");
        };
    }

    /** Each quantity's lower and upper limit, as JSON. */
    String limits(double level, RunControl run) {
        Optional<BootstrapLimits> rule = model.map(subject -> {
            Fit fitted = subject.fitted(run);
            fitted.requireConverged();
            return new BootstrapLimits(fitted.refitter(), Intervals.of(fitted, level, run));
        });
        Map<String, Object> limits = new LinkedHashMap<>();
        byQuantity.forEach((name, given) -> {
            double[] values = Json.asList(given).stream()
                    .mapToDouble(Json::asNumber)
                    .filter(value -> !Double.isNaN(value))
                    .toArray();
            var spread = new Spread(values);
            limits.put(
                    name,
                    rule.map(own -> own.of(name, values))
                            .map(found -> List.of(found.lower(), found.upper()))
                            .orElseGet(
                                    () -> List.of(spread.quantile((1 - level) / 2), spread.quantile((1 + level) / 2))));
        });
        return Json.write(Json.object(COMMAND, limits, "warnings", List.of()));
    }
}

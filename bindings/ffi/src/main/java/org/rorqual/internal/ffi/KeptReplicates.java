package org.rorqual.internal.ffi;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.interval.Intervals;
import org.rorqual.internal.analysis.resample.BootstrapLimits;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.result.Json;

/** A bootstrap's replicates as a host has kept them, with their model. They give limits at any level, and are not refitted. */
record KeptReplicates(Subject subject, Map<String, Object> byQuantity) {
    static final String COMMAND = "limits";
    private static final String MODEL = "model";
    private static final String VALUES = "values";
    static final List<String> OPTIONS = List.of(MODEL, VALUES);

    static KeptReplicates of(Settings settings) {
        return new KeptReplicates(subject(settings.json.get(MODEL)), settings.object(VALUES));
    }

    private static Subject subject(@Nullable Object model) {
        return switch (model) {
            case Number open -> Bridge.handle(open.longValue()).subject;
            case String saved -> Source.restore(saved).open();
            case null, default ->
                throw new InputException("the option '" + MODEL + "' must be an open model's number, or a saved model");
        };
    }

    /** Each quantity's lower and upper limit, as JSON. */
    String limits(double level, RunControl run) {
        Fit fitted = subject.fitted(run);
        fitted.requireConverged();
        var rule = new BootstrapLimits(fitted.refitter(), Intervals.of(fitted, level, run));
        Map<String, Object> limits = new LinkedHashMap<>();
        byQuantity.forEach((name, values) -> {
            BootstrapLimits.Limits found = rule.of(
                    name,
                    Json.asList(values).stream().mapToDouble(Json::asNumber).toArray());
            limits.put(name, List.of(found.lower(), found.upper()));
        });
        return Json.write(Json.object(COMMAND, limits, "warnings", List.of()));
    }
}

package org.rorqual.internal.job;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.rorqual.internal.result.Json;

/** An open model in a comparison, under the name that its caller gives it. Unlike further files, each has its own choices. */
public record Rival(String name, Subject subject) {
    /** Holds the rivals, the job's own subject first. Only a front end that keeps models open offers it. */
    public static final Option OPTION = new Option("models", "", Option.Kind.NAMES, List.of(), false, "");

    public static List<Rival> of(Arguments arguments) {
        return Json.asList(arguments.given().get(OPTION.key())).stream()
                .map(Rival.class::cast)
                .toList();
    }

    /** Its name and choices as a file, by which a result folder knows whether it holds the same comparison. */
    public byte[] identity() {
        return subject.relocated(Json.write(Json.object("name", name, "settings", subject.settings())))
                .getBytes(StandardCharsets.UTF_8);
    }
}

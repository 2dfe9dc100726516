package org.rorqual.internal.bench.sweep;

import java.nio.file.Path;
import java.util.Map;

/**
 * One command on one formulation.
 *
 * @param options numbers and names, by the key that all front ends share
 * @param refits how many warm refits its result is made of, or is worth
 */
record Work(String stock, Path file, String scenario, String command, Map<String, Object> options, long refits) {
    String name() {
        return command + " " + stock + (scenario.isEmpty() ? "" : ":" + scenario)
                + (options.containsKey("of") ? " " + options.get("of") : "");
    }
}

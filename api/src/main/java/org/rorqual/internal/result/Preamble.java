package org.rorqual.internal.result;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rorqual.internal.model.StockModel;

/**
 * The keys that every result starts with.
 *
 * @param settings the model's choices and the command's options
 * @param inputs the SHA-256 of each input file
 * @param refitted why a steadier form of the model was fitted
 */
public record Preamble(
        String command,
        String model,
        String title,
        String version,
        Map<String, Object> settings,
        Map<String, Object> inputs,
        Scope scope,
        Optional<Map<String, Double>> weightsDividedBy,
        Meanings labels,
        Optional<String> refitted,
        List<String> assumed,
        Optional<String> shard) {
    /** What a model's series leave out or lump together, where they do. */
    public record Scope(Optional<Integer> totalsFrom, Optional<Integer> step) implements Mapper.Inline {
        static final Scope WHOLE = new Scope(Optional.empty(), Optional.empty());

        public static Scope of(StockModel model) {
            return new Scope(
                    model.coverage().totalsFrom().stream().boxed().findFirst(),
                    Optional.of(model.coverage().step()).filter(step -> step > 1));
        }
    }

    /** The settings that a summary speaks of. */
    public record Chosen(
            String scenario, Map<String, Object> set, Map<String, Object> fix, long seed, List<String> profile) {}

    public Chosen chosen() {
        return Mapper.read(Chosen.class, settings);
    }
}

package org.rorqual.internal.job;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.rorqual.internal.infer.Study;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.store.Manifest;

/**
 * A command with the settings that shape its result.
 *
 * @param count the replicates or peels
 * @param inner the size of the bootstrap inside each simulation of a self-test
 * @param search whether each replicate searches for optima
 */
public record Request(
        Command command,
        List<String> of,
        int points,
        double level,
        int count,
        long seed,
        int inner,
        boolean search,
        int shard,
        int shards)
        implements Serializable {
    public static final int MOST_REPLICATES = 100_000_000;

    public enum Command {
        CHECK,
        FIT,
        PROFILE,
        BOOTSTRAP,
        SELFTEST,
        RETRO,
        COMPARE;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }

        public boolean hasReplicates() {
            return this == BOOTSTRAP || this == SELFTEST;
        }
    }

    public Request {
        of = List.copyOf(of);
        if (command == Command.PROFILE) {
            require(
                    !of.isEmpty() && of.size() <= 2 && Set.copyOf(of).size() == of.size(),
                    "a profile takes one quantity, or two different ones for a surface");
            int most = of.size() == 1 ? 100_000 : 1000;
            require(points >= 3 && points <= most, "points must be from 3 to " + most + ", not " + points);
        }
        require(
                level > 0 && level < 1,
                "level must be a proportion between 0 and 1, such as 0.95, not " + Text.number(level));
        require(
                !command.hasReplicates() || (count >= 1 && count <= MOST_REPLICATES),
                "the number of replicates must be from 1 to " + MOST_REPLICATES + ", not " + count);
        require(command != Command.RETRO || count >= 1, "the number of peels must be at least 1, not " + count);
        require(
                inner >= 0 && inner <= 100_000,
                "the nested bootstrap must have from 0 to 100000 replicates, not " + inner);
        require(shard >= 1 && shard <= shards, "a shard is I/N with I from 1 to N, not " + shard + "/" + shards);
        require(
                shards == 1 || (command.hasReplicates() && shards <= count),
                "only a bootstrap or a self-test can be sharded, into at most as many shards as replicates");
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new InputException(message);
        }
    }

    /** The replicates of this shard, which are dealt out in turn so that raising their number moves none. */
    public int[] keys() {
        return IntStream.iterate(shard - 1, key -> key < count, key -> key + shards)
                .toArray();
    }

    /** Roughly how many minimisations one replicate takes. */
    public int refitsPerReplicate() {
        return (command == Command.SELFTEST ? 20 + inner : 1) + (search ? 2 * Study.DEFAULT_STARTS : 0);
    }

    /** The settings that this command uses, apart from the number of replicates and the shard. */
    Map<String, Object> settings() {
        return switch (command) {
            case PROFILE -> Json.object("of", of, "points", points, "level", level);
            case BOOTSTRAP -> Json.object("seed", seed, "search", search, "level", level);
            case SELFTEST -> Json.object("seed", seed, "search", search, "inner", inner);
            case RETRO -> Json.object("peels", count);
            case CHECK, FIT, COMPARE -> Map.of();
        };
    }

    /** The request behind a stored run with replicates, as the given shard. */
    static Request of(Manifest manifest, int shard, int shards) {
        Map<String, Object> settings = manifest.settings();
        Command command = Arrays.stream(Command.values())
                .filter(each -> each.hasReplicates() && each.label().equals(manifest.command()))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "only bootstraps and self-tests can be merged, not '" + manifest.command() + "'"));
        return new Request(
                command,
                List.of(),
                0,
                Json.asNumber(settings.getOrDefault("level", 0.95)),
                manifest.replicates(),
                settings.get("seed") instanceof Long seed ? seed : 0,
                (int) Json.asNumber(settings.get("inner")),
                Objects.equals(settings.get("search"), true),
                shard,
                shards);
    }
}

package org.rorqual.internal.simd;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Chooses the kernels. Vector code is very slow until C2 has compiled it, so work starts on the scalar twins, and a long
 * run pauses to warm those of its {@link Workload}. The twins give the same bits, so the change does not show in any result.
 * Warming up in the background is far slower: the busy threads' own methods keep the compiler occupied.
 *
 * <p>RORQUAL_KERNELS, or the property rorqual.kernels, may force {@code scalar}.
 */
@SuppressWarnings("EnumOrdinal") // Every evaluation looks up its workload, and no ordinal is stored.
public final class Dispatch {
    /** Cells evaluated, some three fits of the I-stock, after which a run counts as long. */
    private static final long LONG_RUN = 100_000_000;

    private static final String CHOICE =
            System.getProperty("rorqual.kernels", Objects.requireNonNullElse(System.getenv("RORQUAL_KERNELS"), "auto"));
    private static volatile Kernels current = Kernels.SCALAR;
    private static volatile Optional<String> knownObstacle = Optional.empty();
    private static volatile Runnable beforeLongRun = () -> {};
    private static volatile long shortRun = LONG_RUN;
    private static volatile boolean isLong;
    private static volatile boolean expected;
    private static final Set<Class<? extends Kernel>> WARM = new HashSet<>();
    // By workload, and unsynchronised: a lost update only delays the warm-up, and a stale flag only asks for it again.
    private static final boolean[] SETTLED = new boolean[Workload.values().length];
    private static final long[] WORK = new long[SETTLED.length];

    private Dispatch() {}

    public static Kernels kernels() {
        return current;
    }

    /** The kernels for an evaluation of this many cells, which counts towards a long run. */
    public static Kernels kernelsFor(Workload workload, int cells) {
        if (!SETTLED[workload.ordinal()]) {
            count(workload, cells);
        }
        return current;
    }

    private static void count(Workload workload, int cells) {
        WORK[workload.ordinal()] += cells;
        long done = WORK[workload.ordinal()];
        if (done >= shortRun) {
            turnLong();
        }
        if (expected || done >= workload.patience() * shortRun) {
            warmUp(workload);
        }
    }

    /** If this many minimisations of a model would make a long run, has each workload warmed at its first use, which saves compiling the scalar twins. */
    public static void expect(long minimisations, int parameters) {
        // A minimisation touches about as many cells as fifteen Hessians have.
        if (15.0 * minimisations * parameters * parameters >= shortRun) {
            turnLong();
            expected = true;
        }
    }

    /** Sets what happens once, when a run turns out to be long. That loses the work so far, so three times as much counts as short. */
    public static void beforeLongRun(Runnable action) {
        beforeLongRun = action;
        shortRun = 3 * LONG_RUN;
    }

    private static void turnLong() {
        if (!isLong) {
            synchronized (Dispatch.class) {
                if (!isLong) {
                    beforeLongRun.run();
                    isLong = true;
                }
            }
        }
    }

    /** Returns once the best kernels for this machine are all compiled and in use. */
    public static void warmUp() {
        turnLong();
        Arrays.stream(Workload.values()).forEach(Dispatch::warmUp);
    }

    private static synchronized void warmUp(Workload workload) {
        if (SETTLED[workload.ordinal()]) {
            return;
        }
        knownObstacle = knownObstacle.or(Dispatch::obstacle);
        if (knownObstacle.isEmpty()) {
            List<Kernel> vector = workload.kernels().stream()
                    .filter(WARM::add)
                    .<Kernel>map(Kernels::vectorTwin)
                    .toList();
            if (WarmUp.untilCompiled(vector)) {
                current = current.with(vector);
            } else {
                knownObstacle = Optional.of("this JVM does not compile the vector kernels");
            }
        }
        for (Workload each : Workload.values()) {
            SETTLED[each.ordinal()] = knownObstacle.isPresent() || WARM.containsAll(each.kernels());
        }
    }

    /** Whether any vector kernels are in use at this moment. */
    public static boolean isVector() {
        return !current.equals(Kernels.SCALAR);
    }

    /** Names the kernels that a long run uses, and for the scalar ones the reason. */
    public static String describe() {
        return obstacle()
                .map(reason -> "scalar (" + reason + ")")
                .orElseGet(() ->
                        "SIMD, " + 64 * Species.LANES + "-bit Vector API (a short run stays on the scalar twins)");
    }

    /** Why a long run has stayed on the scalar kernels, if it has. */
    public static Optional<String> knownObstacle() {
        return knownObstacle;
    }

    /** Why the vector kernels cannot be used, if so. */
    private static Optional<String> obstacle() {
        if (CHOICE.equals("scalar")) {
            return Optional.of("as RORQUAL_KERNELS asks");
        }
        if (!VectorModule.PRESENT) {
            return Optional.of("the JVM was started without --add-modules jdk.incubator.vector");
        }
        if (!hasOptimisingCompiler()) {
            return Optional.of("this JVM runs without the C2 compiler");
        }
        return !Fused.IN_HARDWARE || Species.LANES < 2
                ? Optional.of("no SIMD hardware with fused multiply-add is available")
                : Optional.empty();
    }

    private static boolean hasOptimisingCompiler() {
        return JvmOptions.value("UseCompiler").equals("true")
                && !System.getProperty("java.vm.info", "").contains("emulated-client")
                && (JvmOptions.value("TieredCompilation").equals("false")
                        || JvmOptions.value("TieredStopAtLevel").equals("4"));
    }
}

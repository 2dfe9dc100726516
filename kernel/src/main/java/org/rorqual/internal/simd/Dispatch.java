package org.rorqual.internal.simd;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;

/**
 * Chooses the kernels. Vector code is very slow until C2 has compiled it, so work starts on the scalar twins, and a long
 * run changes over once a background thread has warmed the vector kernels. The twins give the same bits, so the moment
 * of the change does not show in any result.
 *
 * <p>RORQUAL_KERNELS, or the property rorqual.kernels, may force {@code scalar} or {@code simd}.
 */
public final class Dispatch {
    /** Cells evaluated, about half a second of scalar work, after which a run counts as long. */
    private static final long LONG_RUN = 40_000_000;

    private static final String CHOICE =
            System.getProperty("rorqual.kernels", Objects.requireNonNullElse(System.getenv("RORQUAL_KERNELS"), "auto"));
    private static final AtomicBoolean WARMING = new AtomicBoolean();
    private static volatile Kernels current =
            CHOICE.equals("simd") && obstacle().isEmpty() ? Kernels.vector() : Kernels.SCALAR;
    private static volatile Optional<String> knownObstacle = Optional.empty();
    // Unsynchronised: a lost update only delays the warm-up.
    private static long work;

    private Dispatch() {}

    public static Kernels kernels() {
        return current;
    }

    /** The kernels for an evaluation of this many cells, which counts towards a long run. */
    public static Kernels kernelsFor(int cells) {
        if (work < LONG_RUN) {
            work += cells;
            if (work >= LONG_RUN) {
                expectLongRun();
            }
        }
        return current;
    }

    /** Starts the warm-up now, in the background. */
    public static void expectLongRun() {
        if (WARMING.compareAndSet(false, true)) {
            Thread.ofPlatform().daemon().name("rorqual-warm-up").start(Dispatch::warmUp);
        }
    }

    /** Returns once the best kernels for this machine are compiled and in use. */
    public static synchronized void warmUp() {
        WARMING.set(true);
        knownObstacle = obstacle();
        if (!isVector() && knownObstacle.isEmpty()) {
            Kernels vector = Kernels.vector();
            if (new WarmUp().untilCompiled(vector)) {
                current = vector;
            } else {
                knownObstacle = Optional.of("this JVM does not compile the vector kernels");
            }
        }
    }

    /** Whether the vector kernels are in use at this moment. */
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
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return Optional.of("the JVM was started without --add-modules jdk.incubator.vector");
        }
        if (!hasOptimisingCompiler()) {
            return Optional.of("this JVM runs without the C2 compiler");
        }
        return Species.LANES < 2 ? Optional.of("no SIMD hardware is available") : Optional.empty();
    }

    private static boolean hasOptimisingCompiler() {
        try {
            var options = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            Function<String, String> option = name -> options.getVMOption(name).getValue();
            return option.apply("UseCompiler").equals("true")
                    && !System.getProperty("java.vm.info", "").contains("emulated-client")
                    && (option.apply("TieredCompilation").equals("false")
                            || option.apply("TieredStopAtLevel").equals("4"));
        } catch (IllegalArgumentException | LinkageError notHotSpot) {
            return false;
        }
    }
}

package org.rorqual.internal.model;

/** What fits in memory, and how a user gives the JVM more memory, which depends on what started it. */
public final class Heap {
    /** The property that holds the option, less its size. */
    public static final String OPTION = "rorqual.heapOption";

    private Heap() {}

    /** Refuses results that would not fit in memory. */
    public static void require(String what, long bytes) {
        long megabytes = bytes >> 20;
        InputException.require(
                megabytes <= 0.8 * (Runtime.getRuntime().maxMemory() >> 20),
                what + " need about " + megabytes + " MB, more than this JVM's heap; ask for fewer, or "
                        + advice(2 * megabytes));
    }

    /** Whether what can be made again is worth keeping. */
    public static boolean isRoomy() {
        Runtime java = Runtime.getRuntime();
        return java.totalMemory() - java.freeMemory() < java.maxMemory() / 4;
    }

    public static String advice(long megabytes) {
        return "raise it with " + System.getProperty(OPTION, "RORQUAL_JAVA_OPTS=-Xmx") + megabytes + "m";
    }
}

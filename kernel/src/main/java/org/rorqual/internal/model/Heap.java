package org.rorqual.internal.model;

/** How a user gives the JVM more memory, which depends on what started it. */
public final class Heap {
    /** The property that holds the option, less its size. */
    public static final String OPTION = "rorqual.heapOption";

    private Heap() {}

    public static String advice(long megabytes) {
        return "raise it with " + System.getProperty(OPTION, "RORQUAL_JAVA_OPTS=-Xmx") + megabytes + "m";
    }
}

package org.rorqual.internal.report.figures;

/** One part of a figure. */
public sealed interface Drawing permits Panel, Heatmap {
    /** Whether it has nothing to show, and is left out. */
    boolean isEmpty();

    Chart chart();
}

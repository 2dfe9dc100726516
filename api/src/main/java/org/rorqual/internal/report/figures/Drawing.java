package org.rorqual.internal.report.figures;

import java.awt.Graphics2D;

/** One part of a figure. */
public sealed interface Drawing permits Panel, Heatmap {
    /** Whether it has nothing to show, and is left out. */
    boolean isEmpty();

    void paint(Graphics2D graphics, int width, int height);
}

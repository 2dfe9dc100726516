package org.rorqual.internal.analysis.profile;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rorqual.internal.analysis.QuantityAxis;

/** The positions that a profile or a surface tabulates, in short lines along its last axis. */
record ProfileGrid(List<double[]> ticks) {
    private static final int LINE = 64;

    /** Positions from one edge to the other, evenly spaced on each side of the estimate. */
    static double[] ticks(QuantityAxis axis, double lowerEdge, double upperEdge, int points) {
        double down = lowerEdge - axis.centre();
        double up = upperEdge - axis.centre();
        int last = points - 1;
        int middle = down == 0 ? 0 : up == 0 ? last : Math.clamp(Math.round(last * down / (down - up)), 1, last - 1);
        return IntStream.rangeClosed(0, last)
                .mapToDouble(i -> i == middle
                        ? axis.centre()
                        : i < middle ? lowerEdge - down * i / middle : upperEdge - up * (last - i) / (last - middle))
                .toArray();
    }

    private int linesPerRow() {
        return Math.ceilDiv(ticks.getLast().length, LINE);
    }

    int lines() {
        return linesPerRow() * (ticks.size() == 1 ? 1 : ticks.getFirst().length);
    }

    List<double[]> positions(int line) {
        int from = line % linesPerRow() * LINE;
        return Arrays.stream(ticks.getLast(), from, Math.min(from + LINE, ticks.getLast().length))
                .mapToObj(last -> ticks.size() == 1
                        ? new double[] {last}
                        : new double[] {ticks.getFirst()[line / linesPerRow()], last})
                .toList();
    }
}

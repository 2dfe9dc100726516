package org.rorqual.internal.analysis.profile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Contour lines of a surface on a rectangular grid, by marching squares. */
public final class Contours {
    private record Corner(double x, double y) {}

    private Contours() {}

    /**
     * The lines at one height, each a list of (x, y) pairs. Cells with a NaN corner are skipped.
     *
     * @param heights by x, then y
     */
    public static List<List<double[]>> at(double level, double[] xs, double[] ys, double[][] heights) {
        Map<Corner, List<Corner>> links = new LinkedHashMap<>();
        int[][] edges = {{0, 0, 1, 0}, {1, 0, 1, 1}, {0, 1, 1, 1}, {0, 0, 0, 1}};
        for (int i = 0; i + 1 < xs.length; i++) {
            for (int j = 0; j + 1 < ys.length; j++) {
                if (Double.isNaN(heights[i][j] + heights[i + 1][j] + heights[i][j + 1] + heights[i + 1][j + 1])) {
                    continue;
                }
                List<Corner> cuts = new ArrayList<>();
                for (int[] edge : edges) {
                    double from = heights[i + edge[0]][j + edge[1]];
                    double to = heights[i + edge[2]][j + edge[3]];
                    if (from < level != to < level) {
                        // A profile is nearly quadratic, so its square root is nearly linear between grid points.
                        double t = (root(level) - root(from)) / (root(to) - root(from));
                        cuts.add(new Corner(
                                xs[i + edge[0]] + t * (xs[i + edge[2]] - xs[i + edge[0]]),
                                ys[j + edge[1]] + t * (ys[j + edge[3]] - ys[j + edge[1]])));
                    }
                }
                for (int k = 0; k < cuts.size(); k++) {
                    links.computeIfAbsent(cuts.get(k), _ -> new ArrayList<>()).add(cuts.get(k ^ 1));
                }
            }
        }
        return join(links);
    }

    private static double root(double height) {
        return Math.sqrt(Math.max(0, height));
    }

    private static List<List<double[]>> join(Map<Corner, List<Corner>> links) {
        List<List<double[]>> lines = new ArrayList<>();
        // Open lines are traced from their ends before any closed one.
        for (Corner start : links.entrySet().stream()
                .sorted(Comparator.comparingInt(entry -> entry.getValue().size()))
                .map(Map.Entry::getKey)
                .toList()) {
            List<double[]> line = new ArrayList<>(List.of(new double[] {start.x(), start.y()}));
            Corner at = start;
            while (!links.getOrDefault(at, List.of()).isEmpty()) {
                Corner next = links.getOrDefault(at, List.of()).removeFirst();
                links.getOrDefault(next, List.of()).remove(at);
                line.add(new double[] {next.x(), next.y()});
                at = next;
            }
            if (line.size() > 1) {
                lines.add(line);
            }
        }
        return lines;
    }
}

package org.rorqual.internal.report.figures;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import org.rorqual.internal.report.figures.Layer.Kind;
import org.rorqual.internal.report.figures.Layer.Style;
import org.rorqual.internal.report.text.Numeral;

/**
 * A matrix as coloured cells, each with its number where that fits. A cell without a number is grey, with a dash.
 *
 * @param values by row from the top, and then by column
 */
public record Heatmap(
        String title, Axis rows, Axis columns, double[][] values, Scale scale, DoubleFunction<Numeral> format)
        implements Drawing {
    private static final int MISSING = 0xdddddd;
    private static final int PALE = 0xf4f8fb;
    private static final int BLUE = 0x005a8c;
    private static final int ORANGE = 0xb84f00;
    private static final int WHITE = 0xffffff;
    private static final int STEPS = 32;
    private static final int KEY_STEPS = 4;
    private static final int MOST_APART = 20;
    private static final double[] NONE = {};

    /** What the colours span. */
    public enum Scale {
        /** From the least value to the most. */
        RANGE,
        /** From 0, so that small differences look small. */
        SIZE,
        /** Either side of 0, in two colours. */
        SIGNED
    }

    public record Axis(String label, List<String> names) {}

    private record Cell(int x, int y, double value) {}

    private DoubleSummaryStatistics range() {
        return Arrays.stream(values)
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .summaryStatistics();
    }

    @Override
    public boolean isEmpty() {
        return range().getCount() == 0;
    }

    @Override
    public Chart chart() {
        DoubleSummaryStatistics range = range();
        double most = scale == Scale.SIGNED ? Math.max(range.getMax(), -range.getMin()) : range.getMax();
        double least = switch (scale) {
            case RANGE -> range.getMin();
            case SIZE -> 0;
            case SIGNED -> -most;
        };
        Map<Integer, List<Cell>> byColour = new TreeMap<>();
        Map<Integer, List<Cell>> byInk = new TreeMap<>();
        for (int i = 0; i < values.length; i++) {
            for (int j = 0; j < values[i].length; j++) {
                var cell = new Cell(j, values.length - 1 - i, values[i][j]);
                int colour = Double.isFinite(cell.value) ? colour(cell.value, least, most) : MISSING;
                byColour.computeIfAbsent(colour, _ -> new ArrayList<>()).add(cell);
                byInk.computeIfAbsent(((colour >> 8) & 0xff) < 145 ? WHITE : Panel.INK, _ -> new ArrayList<>())
                        .add(cell);
            }
        }
        List<Layer> layers = new ArrayList<>();
        byColour.forEach((colour, cells) -> layers.add(boxes("", colour, cells)));
        if (isCoarse()) {
            byInk.forEach((ink, cells) -> layers.add(numbers(ink, cells)));
        }
        for (int i = 0; i <= (most > least ? KEY_STEPS : 0); i++) {
            double value = least + (most - least) * i / KEY_STEPS;
            layers.add(boxes(format.apply(value).text(), colour(value, least, most), List.of()));
        }
        return new Chart(
                title,
                Ruler.named(columns.label, columns.names),
                Ruler.named(rows.label, rows.names.reversed()),
                layers);
    }

    private boolean isCoarse() {
        return Math.max(rows.names.size(), columns.names.size()) <= 2 * MOST_APART;
    }

    private Layer boxes(String name, int colour, List<Cell> cells) {
        // Small cells overlap a little, since a gap between them would show as a lattice.
        double half = Math.max(rows.names.size(), columns.names.size()) <= MOST_APART ? 0.49 : 0.53;
        return new Layer(
                Kind.BOXES,
                name,
                new Style(colour, 1),
                cells.stream()
                        .flatMapToDouble(cell -> DoubleStream.of(cell.x - half, cell.x + half))
                        .toArray(),
                cells.stream()
                        .flatMapToDouble(cell -> DoubleStream.of(cell.y - half, cell.y + half))
                        .toArray(),
                new double[1],
                List.of());
    }

    private Layer numbers(int ink, List<Cell> cells) {
        return new Layer(
                Kind.VALUES,
                "",
                new Style(ink, 1),
                cells.stream().mapToDouble(Cell::x).toArray(),
                cells.stream().mapToDouble(Cell::y).toArray(),
                NONE,
                cells.stream().map(cell -> format.apply(cell.value).text()).toList());
    }

    private int colour(double value, double least, double most) {
        double share = most > least ? Math.rint(STEPS * (value - least) / (most - least)) / STEPS : 0.5;
        boolean signed = scale == Scale.SIGNED;
        int end = signed && share > 0.5 ? ORANGE : BLUE;
        double depth = Math.clamp(signed ? Math.abs(2 * share - 1) : share, 0, 1);
        int rgb = 0;
        for (int shift = 0; shift <= 16; shift += 8) {
            int pale = (PALE >> shift) & 0xff;
            rgb |= (int) Math.round(pale + depth * (((end >> shift) & 0xff) - pale)) << shift;
        }
        return rgb;
    }
}

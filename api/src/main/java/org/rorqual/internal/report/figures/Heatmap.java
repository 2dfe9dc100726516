package org.rorqual.internal.report.figures;

import java.awt.Color;
import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleFunction;
import org.rorqual.internal.report.text.Numeral;

/**
 * A matrix as coloured cells, each with its number where that fits. A cell without a number is grey, with a dash.
 *
 * @param values by row from the top, and then by column
 */
public record Heatmap(
        String title, Axis rows, Axis columns, double[][] values, Scale scale, DoubleFunction<Numeral> format)
        implements Drawing {
    private static final Color INK = new Color(0x222222);
    private static final Color MISSING = new Color(0xdddddd);
    private static final Color PALE = new Color(0xfafcfe);
    private static final Color BLUE = new Color(0x005a8c);
    private static final Color ORANGE = new Color(0xb84f00);
    private static final Font FONT = new Font(Font.SANS_SERIF, Font.PLAIN, 12);
    private static final int LINE = 15;
    private static final int STEPS = 32;
    private static final int LONGEST_NAME = 30;

    /** What the colours span. */
    public enum Scale {
        /** From the least value to the most. */
        RANGE,
        /** From 0, so that small differences look small. */
        SIZE,
        /** Either side of 0, in two colours. */
        SIGNED
    }

    public record Axis(String label, List<String> names) {
        public Axis {
            names = names.stream()
                    .map(name -> name.length() > LONGEST_NAME ? name.substring(0, LONGEST_NAME - 3) + "..." : name)
                    .toList();
        }

        int widest(FontMetrics metrics) {
            return names.stream().mapToInt(metrics::stringWidth).max().orElse(0);
        }
    }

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
    public void paint(Graphics2D graphics, int width, int height) {
        DoubleSummaryStatistics range = range();
        double most = scale == Scale.SIGNED ? Math.max(range.getMax(), -range.getMin()) : range.getMax();
        double least = switch (scale) {
            case RANGE -> range.getMin();
            case SIZE -> 0;
            case SIGNED -> -most;
        };
        FontMetrics metrics = graphics.getFontMetrics(FONT);
        int left = 2 * LINE + rows.widest(metrics) + 6;
        int right = 44
                + Math.max(
                        metrics.stringWidth(format.apply(least).text()),
                        metrics.stringWidth(format.apply(most).text()));
        int across = width - left - right;
        // Long names stand on end. Many short ones are thinned out instead.
        boolean upright = columns.widest(metrics) + 6 > Math.max(50, across / columns.names.size());
        int below = 2 * LINE + (upright ? columns.widest(metrics) + 6 : LINE + 4);
        var area = new Rectangle(left, 2 * LINE, across, height - 2 * LINE - below);
        graphics.setColor(INK);
        graphics.setFont(FONT.deriveFont(Font.BOLD, 13));
        centre(graphics, title, area.getCenterX(), LINE);
        graphics.setFont(FONT.deriveFont(13f));
        centre(graphics, columns.label, area.getCenterX(), height - LINE);
        onEnd(
                graphics,
                rows.label,
                LINE,
                area.getCenterY() + graphics.getFontMetrics().stringWidth(rows.label) / 2.0);
        graphics.setFont(FONT);
        names(graphics, area, upright);
        cells(graphics, area, least, most);
        key(graphics, area, least, most);
    }

    private void names(Graphics2D graphics, Rectangle area, boolean upright) {
        FontMetrics metrics = graphics.getFontMetrics();
        double high = area.getHeight() / rows.names.size();
        for (int i = 0; i < rows.names.size(); i += (int) Math.ceil((LINE - 2) / Math.max(high, 0.01))) {
            String name = rows.names.get(i);
            centre(graphics, name, area.x - 5 - metrics.stringWidth(name) / 2.0, area.y + (i + 0.5) * high);
        }
        double wide = area.getWidth() / columns.names.size();
        int room = upright ? LINE - 2 : columns.widest(metrics) + 6;
        for (int j = 0; j < columns.names.size(); j += (int) Math.ceil(room / Math.max(wide, 0.01))) {
            String name = columns.names.get(j);
            double x = area.x + (j + 0.5) * wide;
            if (upright) {
                onEnd(graphics, name, x + 4, area.getMaxY() + 5 + metrics.stringWidth(name));
            } else {
                centre(graphics, name, x, area.getMaxY() + 11);
            }
        }
    }

    private void cells(Graphics2D graphics, Rectangle area, double least, double most) {
        double wide = area.getWidth() / columns.names.size();
        double high = area.getHeight() / rows.names.size();
        int longest = Arrays.stream(values)
                .flatMapToDouble(Arrays::stream)
                .mapToInt(value -> graphics.getFontMetrics()
                        .stringWidth(format.apply(value).text()))
                .max()
                .orElse(0);
        boolean numbered = longest + 4 <= wide && high >= LINE;
        // Small cells overlap a little, since a gap between them would show as a lattice.
        double gap = Math.min(wide, high) > 12 ? 1 : -0.5;
        for (int i = 0; i < values.length; i++) {
            for (int j = 0; j < values[i].length; j++) {
                double share = most > least ? (values[i][j] - least) / (most - least) : 0.5;
                Color colour = Double.isFinite(values[i][j]) ? colour(share) : MISSING;
                graphics.setColor(colour);
                graphics.fill(new Rectangle2D.Double(area.x + j * wide, area.y + i * high, wide - gap, high - gap));
                if (numbered) {
                    graphics.setColor(colour.getGreen() < 145 ? Color.WHITE : INK);
                    centre(
                            graphics,
                            format.apply(values[i][j]).text(),
                            area.x + (j + 0.5) * wide,
                            area.y + (i + 0.5) * high);
                }
            }
        }
    }

    private void key(Graphics2D graphics, Rectangle area, double least, double most) {
        int x = area.x + area.width + 10;
        double step = Math.min(area.getHeight(), 240) / STEPS;
        for (int i = 0; i < STEPS; i++) {
            graphics.setColor(colour(1 - i / (STEPS - 1.0)));
            graphics.fill(new Rectangle2D.Double(x, area.y + i * step, 12, step + 0.5));
        }
        graphics.setColor(INK);
        for (double share : new double[] {0, 0.5, 1}) {
            graphics.drawString(format.apply(least + share * (most - least)).text(), x + 16f, (float)
                    (area.y + 9 + (1 - share) * (STEPS * step - 9)));
        }
    }

    private Color colour(double share) {
        boolean signed = scale == Scale.SIGNED;
        Color end = signed && share > 0.5 ? ORANGE : BLUE;
        double depth = Math.clamp(signed ? Math.abs(2 * share - 1) : share, 0, 1);
        return new Color(
                (int) Math.round(PALE.getRed() + depth * (end.getRed() - PALE.getRed())),
                (int) Math.round(PALE.getGreen() + depth * (end.getGreen() - PALE.getGreen())),
                (int) Math.round(PALE.getBlue() + depth * (end.getBlue() - PALE.getBlue())));
    }

    private static void centre(Graphics2D graphics, String text, double x, double y) {
        graphics.drawString(text, (float) (x - graphics.getFontMetrics().stringWidth(text) / 2.0), (float) y + 4);
    }

    /** Reads upwards from a point. */
    private static void onEnd(Graphics2D graphics, String text, double x, double y) {
        var turned = (Graphics2D) graphics.create();
        turned.translate(x, y);
        turned.rotate(-Math.PI / 2);
        turned.drawString(text, 0, 0);
        turned.dispose();
    }
}

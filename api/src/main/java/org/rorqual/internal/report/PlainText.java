package org.rorqual.internal.cli;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.report.Digest;
import org.rorqual.internal.report.Digest.Block;

/** Lays a digest out as plain text. */
final class Terminal {
    private static final int WIDTH = 120;

    private Terminal() {}

    /** Users' text must not steer the terminal. */
    static String plain(String text) {
        return text.chars().noneMatch(Character::isISOControl) ? text : text.replaceAll("\\p{Cc}", " ");
    }

    static String render(Digest digest) {
        var text = new StringBuilder(plain(digest.title())).append('\n');
        digest.lead().forEach(line -> text.append(plain(line)).append('\n'));
        for (Block block : digest.blocks()) {
            text.append('\n').append(plain(block.heading())).append('\n');
            int[] widths = IntStream.range(0, block.columns().size())
                    .map(i -> Stream.concat(Stream.of(block.columns()), block.rows().stream())
                            .mapToInt(row -> row.get(i).length())
                            .max()
                            .orElse(0))
                    .toArray();
            // A wide table continues below, with its first column repeated.
            for (int from = 1, to; from < widths.length; from = to) {
                int used = 2 + widths[0] + 2 + widths[from];
                for (to = from + 1; to < widths.length && used + 2 + widths[to] <= WIDTH; to++) {
                    used += 2 + widths[to];
                }
                text.append(from > 1 ? "\n" : "");
                if (block.hasHeadings()) {
                    line(block, block.columns(), widths, from, to, text);
                }
                for (List<String> row : block.rows()) {
                    line(block, row, widths, from, to, text);
                }
            }
        }
        return text.toString();
    }

    private static void line(Block block, List<String> cells, int[] widths, int from, int to, StringBuilder text) {
        var line = new StringBuilder();
        IntStream.concat(IntStream.of(0), IntStream.range(from, to)).forEach(i -> {
            String padding = " ".repeat(widths[i] - cells.get(i).length());
            line.append("  ").append(block.numeric().get(i) ? padding + cells.get(i) : plain(cells.get(i)) + padding);
        });
        text.append(line.toString().stripTrailing()).append('\n');
    }
}

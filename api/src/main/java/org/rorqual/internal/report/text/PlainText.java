package org.rorqual.internal.report.text;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.report.text.Digest.Block;

/** Lays a digest out for a terminal. */
public final class PlainText {
    private static final int WIDTH = 120;

    private PlainText() {}

    /** Users' text must not steer the terminal. */
    public static String plain(String text) {
        return text.chars().noneMatch(Character::isISOControl) ? text : text.replaceAll("\\p{Cc}", " ");
    }

    public static String render(Digest digest) {
        var text = new StringBuilder(plain(digest.title())).append('\n');
        digest.lead().forEach(line -> text.append(plain(line)).append('\n'));
        for (Block block : digest.blocks()) {
            text.append('\n').append(plain(block.heading())).append('\n');
            text.append(block.within(WIDTH).stream().map(PlainText::table).collect(Collectors.joining("\n")));
        }
        return text.toString();
    }

    private static String table(Block block) {
        int[] widths =
                IntStream.range(0, block.columns().size()).map(block::width).toArray();
        return Stream.concat(Stream.of(block.columns()).filter(_ -> block.hasHeadings()), block.rows().stream())
                .map(cells -> line(block, cells, widths))
                .collect(Collectors.joining());
    }

    private static String line(Block block, List<String> cells, int[] widths) {
        var line = new StringBuilder();
        for (int i = 0; i < widths.length; i++) {
            String padding = " ".repeat(widths[i] - cells.get(i).length());
            line.append("  ").append(block.numeric().get(i) ? padding + cells.get(i) : plain(cells.get(i)) + padding);
        }
        return line.toString().stripTrailing() + "\n";
    }
}

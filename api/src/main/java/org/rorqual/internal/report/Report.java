package org.rorqual.internal.report;

import static org.rorqual.internal.report.text.Markup.escape;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.Digest.Block;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.store.ResultFolder;

/** Writes report.html, which needs no other file and runs no script, and each figure as SVG beside it. */
public final class Report {
    /** The characters in a line of a table that fit a printed page. */
    private static final int WIDTH = 115;

    /** Many warnings would push the result off the first page. */
    private static final int FIRST_WARNINGS = 4;

    /** The characters of a cell that still fits beside the numbers on a phone. */
    private static final int SHORT_CELL = 12;

    private static final String STYLE = """
            body { font: 15px/1.45 system-ui, sans-serif; color: #222; max-width: 1100px; margin: 2em auto; padding: 0 1em; }
            h1 { font-size: 1.5em; margin-bottom: .3em; } h2 { font-size: 1.1em; margin: 1.6em 0 .4em; break-after: avoid; } p { margin: .2em 0; }
            .scroll { overflow-x: auto; margin-bottom: .8em; }
            table { border-collapse: collapse; border-block: 1.5px solid #222; font-size: 14px; font-variant-numeric: tabular-nums; }
            th { border-bottom: 1px solid #222; vertical-align: bottom; } td { vertical-align: top; } tr { break-inside: avoid; }
            th, td { padding: .12em .7em; text-align: left; } td:first-child, .n { white-space: nowrap; }
            .n { text-align: right; } tbody tr:nth-child(even) { background: #f5f5f5; }
            .warnings { border-left: 4px solid #d55e00; background: #fdf3ec; padding: .5em 1em; margin: 1em 0; }
            .warnings h2 { margin: 0; } .warnings ul { margin: .3em 0; padding-left: 1.2em; }
            .figures { display: flex; flex-wrap: wrap; gap: 1.5em 1.8%; }
            figure { margin: 0; width: 49%; break-inside: avoid; } figure.wide { width: 100%; }
            svg { max-width: 100%; height: auto; } figcaption { font-size: 13.5px; color: #444; }
            .narrow { display: none; } h1, p, li, figcaption, .note { overflow-wrap: anywhere; }
            @media screen and (max-width: 760px) {
              body { margin: 1em auto; padding: 0 .7em; } figure { width: 100%; } .broad { display: none; } .narrow { display: block; } .narrow svg { width: 480px; }
              table { font-size: 12.5px; } th, td { padding: .12em .3em; } .n { white-space: normal; } .warnings { padding: .5em .6em; font-size: 14px; }
              tr > :first-child { position: sticky; left: 0; background: #fff; } tbody tr:nth-child(even) { background: #0000000a; }
              tbody tr:nth-child(even) > :first-child { background: #f5f5f5; }
              /* A shadow marks a table that goes on to the right, until the white that moves with it covers that. */
              .scroll { background: linear-gradient(#fff, #fff) right / 16px 100% no-repeat local, linear-gradient(to left, #0006, #0000) right / 16px 100% no-repeat; }
              td:first-child { white-space: normal; overflow-wrap: break-word; max-width: 45vw; }
              /* A last column of words gets a line of its own. */
              .noted { display: grid; grid-template-columns: repeat(var(--columns), auto); min-width: min-content; }
              .noted thead, .noted tbody, .noted tr { display: contents; } .noted td { background: inherit; }
              .noted td.note { grid-column: 1 / -1; color: #555; padding: 0 .4em .3em 1.2em; }
              .noted th.note, .noted td.note:empty { display: none; } .noted:not(:has(.n)) td:first-child { max-width: none; }
            }
            @page { margin: 15mm; }
            @media print {
              body { font-size: 10pt; margin: 0; padding: 0; } table { font-size: 7.5pt; } figcaption { font-size: 8pt; } th, td { padding: .1em .5em; }
              .scroll { overflow: visible; break-inside: avoid; } .warnings { font-size: 8.5pt; } svg { max-height: 235mm; }
            }
            """;

    private static final String CHAPTERS = """
            section { border-top: 2px solid #222; margin-top: 2.5em; } section h1 { font-size: 1.3em; } section .figures { margin-top: 1em; }
            nav a { margin-right: 1em; white-space: nowrap; color: #005a8c; } summary { cursor: pointer; color: #005a8c; }
            .checks table { width: 100%; } .failed td { color: #a63a00; } .failed td:not(:last-child) { font-weight: 600; }
            @media print { nav, details:not([open]) { display: none; } }
            """;

    private final Path folder;
    private final StringBuilder page = new StringBuilder();
    private int figures;
    private Optional<String> problem = Optional.empty();

    private Report(Path folder) {
        this.folder = folder;
    }

    /** Returns what kept the figures from being drawn, if anything did; the page is written regardless. */
    public static Optional<String> write(Outcome result, View view, Path folder) {
        var report = new Report(folder);
        report.fill(result, view);
        ResultFolder.write(folder.resolve(ResultFolder.REPORT), out -> out.append(report.page));
        return report.problem;
    }

    private void fill(Outcome result, View view) {
        Digest digest = Digest.alone(result, view);
        List<View.Chapter> chapters = view.chapters();
        page.append(
                        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n")
                .append(element("title", digest.title()))
                .append("<style>\n")
                .append(STYLE)
                .append(chapters.isEmpty() ? "" : CHAPTERS)
                .append("</style>\n</head>\n<body>\n")
                .append(element("h1", digest.title()));
        digest.lead().forEach(line -> page.append(element("p", line)));
        List<String> warnings = result.warnings();
        int first = warnings.size() > 2 * FIRST_WARNINGS ? FIRST_WARNINGS : warnings.size();
        String heading = first == warnings.size()
                ? "Warnings"
                : "The first of " + warnings.size() + " warnings; the rest follow the tables";

        if (chapters.isEmpty()) {
            warnings(heading, warnings.subList(0, first));
            table(digest.blocks().getFirst());
            drawn(new View.Chapter("", "", true, result, view), "<h2>Figures</h2>\n");
        } else {
            page.append("<div class=\"checks\">\n");
            table(digest.blocks().getFirst());
            page.append("</div>\n");
            chapters(chapters, () -> warnings(heading, warnings.subList(0, first)));
        }
        digest.blocks().stream().skip(1).forEach(this::table);
        warnings("The other warnings", warnings.subList(first, warnings.size()));
        table(Block.pairs(
                "Made by rorqual " + result.preamble().version() + " from these inputs (SHA-256)",
                result.preamble().inputs()));
        page.append("</body>\n</html>\n");
    }

    /** A line of links, the warnings, and then each chapter with its further tables folded away. */
    private void chapters(List<View.Chapter> chapters, Runnable warnings) {
        page.append(chapters.stream()
                .map(each -> "<a href=\"#" + each.prefix() + "part\">" + escape(each.title()) + "</a>")
                .collect(Collectors.joining("\n", "<nav>", "</nav>\n")));
        warnings.run();
        for (View.Chapter chapter : chapters) {
            Digest own = Digest.alone(chapter.result(), chapter.view());
            page.append("<section id=\"" + chapter.prefix() + "part\">\n").append(element("h1", chapter.title()));
            own.lead().forEach(line -> page.append(element("p", line)));
            table(own.blocks().getFirst());
            if (own.blocks().size() > 1) {
                page.append("<details><summary>More tables</summary>\n");
                own.blocks().stream().skip(1).forEach(this::table);
                page.append("</details>\n");
            }
            drawn(chapter, "");
            page.append("</section>\n");
        }
    }

    /** The figures, under a heading if there are any, and the tables that follow them. */
    private void drawn(View.Chapter chapter, String heading) {
        try {
            String html = Figures.of(chapter).stream()
                    .filter(Figure::inReport)
                    .map(this::figure)
                    .collect(Collectors.joining());
            page.append(html.isEmpty() ? "" : heading + "<div class=\"figures\">\n" + html + "</div>\n");
            chapter.view().pageTables().forEach(this::table);
        } catch (UncheckedIOException unwritten) {
            throw unwritten;
        } catch (RuntimeException fault) {
            problem = Optional.of("The figures could not be drawn (" + fault + ").");
            page.append(element("p", problem.get()));
        }
    }

    private void warnings(String heading, List<String> warnings) {
        if (!warnings.isEmpty()) {
            page.append("<div class=\"warnings\">\n")
                    .append(element("h2", heading))
                    .append("<ul>\n");
            warnings.forEach(warning -> page.append(element("li", warning)));
            page.append("</ul>\n</div>\n");
        }
    }

    /** Also writes its file. */
    private String figure(Figure figure) {
        String file = String.format(
                Locale.ROOT, "%02d-%.60s.svg", ++figures, figure.name().replaceAll("[^A-Za-z0-9_-]", "_"));
        String svg = figure.svg();
        ResultFolder.write(folder.resolve(ResultFolder.FIGURES).resolve(file), out -> out.write(svg));
        return (figure.isWide() ? "<figure class=\"wide\">\n" : "<figure>\n") + "<div class=\"broad\">\n" + svg
                + "</div>\n<div class=\"narrow\">\n" + figure.narrowSvg() + "</div>\n"
                + element("figcaption", "Figure " + figures + ". " + figure.caption()) + "</figure>\n";
    }

    private void table(Block block) {
        page.append(element("h2", block.heading()));
        for (Block part : block.within(WIDTH)) {
            boolean noted = endsInWords(part);
            page.append("<div class=\"scroll\"><table")
                    .append(
                            noted
                                    ? " class=\"noted\" style=\"--columns: "
                                            + (part.columns().size() - 1) + "\">\n"
                                    : ">\n");
            if (part.hasHeadings()) {
                page.append("<thead>")
                        .append(row(part, "th", part.columns(), noted))
                        .append("</thead>");
            }
            page.append("<tbody>\n");
            part.rows().forEach(cells -> page.append(row(part, "td", cells, noted)));
            page.append("</tbody></table></div>\n");
        }
    }

    private static boolean endsInWords(Block block) {
        return !block.numeric().getLast()
                && block.rows().stream().anyMatch(cells -> cells.getLast().length() > SHORT_CELL);
    }

    private static String row(Block block, String tag, List<String> cells, boolean noted) {
        return IntStream.range(0, cells.size())
                .mapToObj(i -> "<" + tag
                        + (block.numeric().get(i)
                                ? " class=\"n\">"
                                : noted && i == cells.size() - 1 ? " class=\"note\">" : ">")
                        + escape(cells.get(i)) + "</" + tag + ">")
                .collect(Collectors.joining(
                        "", cells.contains(Digest.FAILED) ? "<tr class=\"failed\">" : "<tr>", "</tr>\n"));
    }

    private static String element(String tag, String text) {
        return "<" + tag + ">" + escape(text) + "</" + tag + ">\n";
    }
}

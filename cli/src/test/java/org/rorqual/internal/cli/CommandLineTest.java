package org.rorqual.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rorqual.internal.result.Json;

class CommandLineTest {
    private static final Path MINKE = Path.of(System.getProperty("rorqual.root"), "data", "minke");

    @TempDir
    Path work;

    private record Outcome(int status, String out, String err) {}

    /** In the line, @NAME stands for a bundled model file and DIR for a scratch folder. */
    private Outcome run(String line) {
        var out = new StringWriter();
        var err = new StringWriter();
        String[] args = Arrays.stream(line.split(" "))
                .map(word -> word.startsWith("@")
                        ? MINKE.resolve(word.substring(1) + ".toml").toString()
                        : word.replace("DIR", work.toString()))
                .toArray(String[]::new);
        return new Outcome(Main.run(args, new PrintWriter(out), new PrintWriter(err)), out.toString(), err.toString());
    }

    @Test
    void commandsTakeAnExampleByItsBareName() {
        System.setProperty("rorqual.examples", MINKE.toString());
        assertEquals(run("check @area-iv").out, run("check area-iv").out);
        assertTrue(run("compare area-iv area-v").out.contains("Beside area-v.toml"));
        assertTrue(run("check area-iv.toml").err.contains("no such file"));
    }

    @ParameterizedTest
    @CsvSource({
        "fit @i-stock --set concentration=12, Optima found, stock-recruitment",
        "fit @baleen-area-iv, MSYR_mature, birth-curve",
        "fit @tanaka-i-stock, Trend models, age-compositions",
        "profile @area-iv --of M, 95% interval, profile-components",
        "profile @baleen-area-iv --of MSYR_mature --of K1 --points 7, 49 points, surface",
        "bootstrap @area-v -n 30, 30 of 30 converged, histograms",
        "bootstrap @tanaka-i-stock -n 1, 1 of 1 converged, band-total",
        "selftest @area-v -n 3 --inner 5, coverage, coverage",
        "retro @area-v --peels 2, Mohn's rho, overlay-total",
        "compare @area-v, retro-1995, overlay-recruits"
    })
    void eachCommandPrintsASummaryOrJsonAndWritesAReport(String line, String printed, String figure) throws Exception {
        Outcome summary = run(line + " --out DIR/out");
        assertEquals(0, summary.status, summary.err);
        assertTrue(summary.out.contains(printed), summary.out);
        String page = Files.readString(work.resolve("out/report.html"));
        assertTrue(
                page.contains(printed) && page.contains("<svg") && !page.contains("<script") && !page.contains("src="));
        try (Stream<Path> figures = Files.list(work.resolve("out/figures"))) {
            File svg = figures.filter(path -> path.toString().endsWith(figure + ".svg"))
                    .findFirst()
                    .orElseThrow()
                    .toFile();
            assertEquals(
                    "svg",
                    DocumentBuilderFactory.newDefaultInstance()
                            .newDocumentBuilder()
                            .parse(svg)
                            .getDocumentElement()
                            .getTagName());
        }
        Outcome json = run(line + " --json");
        assertEquals(Files.readString(work.resolve("out/result.json")), json.out);
        assertEquals(1L, Json.read(json.out, "output").get("format"));
    }

    @ParameterizedTest
    @CsvSource({
        "fit absent.toml, no such file",
        "fitt @area-iv, Did you mean",
        "fit @area-iv --fix M=abc, not a double",
        "fit @area-iv --threads 0, threads must be",
        "bootstrap @area-iv -n 0, number of replicates",
        "bootstrap @area-iv -n 9 --shard 0/2, from 1 to N",
        "profile @area-iv --of M --level 95, such as 0.95",
        "profile @area-iv --of M --fix M=0.1, it is fixed",
        "retro @area-iv --peels 99, too many",
        "merge DIR --out DIR/all, not a result folder",
        "example nothing, no example"
    })
    void badInputExitsWithTwoAndNoStackTrace(String line, String cause) {
        Outcome outcome = run(line);
        assertEquals(List.of(2, ""), List.of(outcome.status, outcome.out));
        assertTrue(outcome.err.contains(cause) && !outcome.err.contains("\tat "), outcome.err);
    }

    @ParameterizedTest
    @ValueSource(strings = {"fit", "bootstrap -n 5"})
    void noUsableResultExitsWithOne(String command) {
        Outcome outcome = run(command + " @baleen-area-iv --set starts=0 --fix MSYR_1plus=0.2 --json");
        assertEquals(1, outcome.status);
        assertEquals(false, Json.read(outcome.out, "output").get("converged"));
    }

    @Test
    void everyHelpHasAnExample() {
        Main.commandLine("")
                .getSubcommands()
                .keySet()
                .forEach(command ->
                        assertTrue(run(command + " --help").out.contains("  rorqual " + command + " "), command));
        assertTrue(run("--version").out.contains("Kernels: "));
    }

    @Test
    void aCopiedExampleChecksAndOverwritesNothing() {
        System.setProperty("rorqual.examples", MINKE.toString());
        assertEquals(0, run("example baleen-chain-area-iv DIR/mine").status);
        assertTrue(run("check DIR/mine/area-iv.toml").out.contains("16 compositions, 1971-1986"));
        assertEquals(2, run("example area-iv DIR/mine").status);
    }

    @Test
    void usersTextStaysText() throws IOException {
        assertEquals(
                0,
                run("fit @area-v --out DIR/out --set title=<script>x</script> --set fleets.scientific=false"
                                + " --set fleets.<i>&={catches='2005/catch-V.csv',first_year=1987}")
                        .status);
        String page = Files.readString(work.resolve("out/report.html"));
        assertTrue(page.contains("&lt;script&gt;") && !page.contains("<script") && !page.contains("<i>"));
    }
}

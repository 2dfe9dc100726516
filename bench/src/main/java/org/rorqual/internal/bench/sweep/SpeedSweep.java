package org.rorqual.internal.bench.sweep;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.analysis.resample.Bootstrap;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.study.Study;
import org.rorqual.internal.table.Inputs;

/**
 * Ranks jobs by their time over what they need: {@code start-up + refits * (a warm replicate) / cores}. A front end's start-up is its
 * time to check the smallest model file.
 */
public final class SpeedSweep {
    private static final int CORES = Runtime.getRuntime().availableProcessors();
    private static final int LIMIT = Integer.getInteger("limit", 120);
    private static final int REFUSED = 2;
    private static final Work LEAST =
            new Work("single-stock", Path.of("data/trials/single-stock.toml"), "", "check", Map.of(), 0);

    private record Line(String name, Timing timing, double need) {
        double ratio() {
            return timing.seconds() / need;
        }

        @Override
        public String toString() {
            return String.format(
                    Locale.ROOT,
                    "| %s | %.2f%s | %.2f | %.1f | %.1f |",
                    name,
                    timing.seconds(),
                    timing.seconds() >= LIMIT ? ", stopped" : timing.status() == 0 ? "" : ", no result",
                    need,
                    ratio(),
                    timing.silence());
        }
    }

    private interface Adding {
        void add(String command, long refits, Map<String, Object> options);
    }

    private final Pattern chosen;
    private final Map<FrontEnd, Double> startUp = new EnumMap<>(FrontEnd.class);
    private final List<Line> lines = new ArrayList<>();

    private SpeedSweep(Pattern chosen) {
        this.chosen = chosen;
    }

    /** Takes a regular expression, which picks jobs by names such as {@code r profile i-stock:logistic M}. */
    public static void main(String[] args) throws IOException, InterruptedException {
        var sweep = new SpeedSweep(Pattern.compile(args.length > 0 ? args[0] : ""));
        for (Map.Entry<String, Path> stock : stocks().entrySet()) {
            Path path = stock.getValue();
            var file = new ModelFile(new Inputs(path.getParent(), Map.of()), String.valueOf(path.getFileName()));
            for (String scenario : Stream.concat(Stream.of(""), file.scenarios().keySet().stream())
                    .toList()) {
                sweep.time(stock.getKey(), path, file, scenario);
            }
        }
        InputException.require(!sweep.lines.isEmpty(), "no job has such a name");
        System.out.println("\n| Job | Seconds | Needs | Ratio | Longest silence |\n|---|--:|--:|--:|--:|");
        sweep.lines.sort(Comparator.comparingDouble(Line::ratio).reversed());
        sweep.lines.forEach(System.out::println);
    }

    private static Map<String, Path> stocks() throws IOException {
        Map<String, Path> stocks = new LinkedHashMap<>();
        for (String folder : List.of("minke", "simulated", "trials")) {
            try (Stream<Path> files = Files.list(Path.of("data", folder))) {
                files.filter(file -> file.toString().endsWith(".toml"))
                        .sorted()
                        .forEach(file ->
                                stocks.put(String.valueOf(file.getFileName()).replace(".toml", ""), file));
            }
        }
        for (Map.Entry<String, Map<String, byte[]>> stock :
                GeneratedStocks.all().entrySet()) {
            Path folder = Files.createDirectories(Path.of("target", "sweep", stock.getKey()));
            for (Map.Entry<String, byte[]> file : stock.getValue().entrySet()) {
                Files.write(folder.resolve(file.getKey()), file.getValue());
            }
            stocks.put(stock.getKey(), folder.resolve(GeneratedStocks.MODEL));
        }
        return stocks;
    }

    private void time(String stock, Path path, ModelFile file, String scenario)
            throws IOException, InterruptedException {
        Formulation formulation = Study.of(file, ModelFile.Choices.NONE.withScenario(scenario), RunControl.quiet(CORES))
                .formulation();
        double refit = Double.NaN;
        for (Work work : work(
                stock,
                path,
                scenario,
                formulation,
                file.scenarios().keySet().stream().toList())) {
            for (FrontEnd front : FrontEnd.values()) {
                String name = front.name().toLowerCase(Locale.ROOT) + " " + work.name();
                if (!chosen.matcher(name).find()) {
                    continue;
                }
                Timing timing = Timing.of(front.process(work), LIMIT);
                // R and Python end with the same status whatever the fault.
                if (timing.status() != 0
                        && timing.seconds() < LIMIT
                        && (front == FrontEnd.CLI ? timing : Timing.of(FrontEnd.CLI.process(work), LIMIT)).status()
                                == REFUSED) {
                    System.err.println(name + " is refused: "
                            + timing.output()
                                    .lines()
                                    .filter(line -> !line.matches("(\\s.*|Traceback.*)?"))
                                    .findFirst()
                                    .orElse(""));
                    break;
                }
                refit = Double.isNaN(refit) ? refitSeconds(formulation) : refit;
                var line = new Line(name, timing, startUp(front) + work.refits() * refit / CORES);
                System.err.println(line);
                lines.add(line);
            }
        }
    }

    /** A point of a profile, a draw, and a simulation's year each count as one refit. */
    private static List<Work> work(
            String stock, Path path, String scenario, Formulation formulation, List<String> scenarios) {
        List<Work> work = new ArrayList<>();
        Adding jobs = (command, refits, options) -> work.add(new Work(stock, path, scenario, command, options, refits));
        int search = formulation.starts() + 1;
        jobs.add("check", 0, Map.of());
        jobs.add("fit", search, Map.of());
        Stream.concat(Stream.of("M", "MSYR_1plus"), formulation.model().facts().mainResults().stream())
                .filter(name -> varies(formulation, name))
                .forEach(name -> jobs.add("profile", search + 30, Map.of("of", name)));
        jobs.add("retro", 6L * search, Map.of());
        jobs.add("bootstrap", search + 1000, Map.of("n", 1000));
        jobs.add("selftest", search + 20 * 30, Map.of("n", 20));
        jobs.add("sample", search + 4 * 1000, Map.of("draws", 500));
        jobs.add("advise", search + 1000, Map.of("n", 1000));
        jobs.add("trial", search + 100 * 20, Map.of("n", 100));
        if (scenario.isEmpty() && !scenarios.isEmpty()) {
            jobs.add("compare", (scenarios.size() + 1L) * search, Map.of());
            jobs.add("crosstest", 2L * search + 4 * 100, Map.of("n", 100, "among", "base," + scenarios.getFirst()));
        }
        return work;
    }

    private static boolean varies(Formulation formulation, String name) {
        try {
            formulation.profiled(name);
            return true;
        } catch (InputException constant) {
            return false;
        }
    }

    private double startUp(FrontEnd front) throws IOException, InterruptedException {
        if (!startUp.containsKey(front)) {
            Timing.of(front.process(LEAST), LIMIT);
            Timing least = Timing.of(front.process(LEAST), LIMIT);
            if (least.status() != 0) {
                throw new IOException(front + " does not start:\n" + least.output());
            }
            startUp.put(front, least.seconds());
        }
        return startUp.getOrDefault(front, 0.0);
    }

    /** The quickest of five batches of replicates, each of a twentieth of a second; 0 where there is no fit. */
    private static double refitSeconds(Formulation formulation) {
        if (formulation.parameters().isEmpty()) {
            return 0;
        }
        Dispatch.warmUp();
        Fit fit = Fitter.fit(formulation, RunControl.quiet(CORES));
        IntFunction<Row> replicates = new Bootstrap(fit, 1, false).worker();
        double least = Double.POSITIVE_INFINITY;
        int key = 0;
        for (int batch = 0; batch < 5; batch++) {
            long start = System.nanoTime();
            int first = key;
            do {
                var _ = replicates.apply(key++);
            } while (System.nanoTime() - start < 50_000_000);
            least = Math.min(least, (System.nanoTime() - start) / 1e9 / (key - first));
        }
        return least;
    }
}

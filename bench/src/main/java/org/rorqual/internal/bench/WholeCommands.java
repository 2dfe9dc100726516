package org.rorqual.internal.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Times whole commands from start to exit, each round beside one cold fit of the I-stock by TMB. */
public final class WholeCommands {
    private static final String TMB = "tmb fit";
    private static final String MANY_INDICES = "bench/many-indices/";

    private WholeCommands() {}

    private static Map<String, String> commands() {
        Map<String, String> commands = new LinkedHashMap<>();
        commands.put("`fit`, I-stock", "fit data/minke/i-stock.toml");
        commands.put("`profile --of MSYR_1plus`, I-stock", "profile data/minke/i-stock.toml --of MSYR_1plus");
        commands.put("`bootstrap -n 10000`, I-stock", "bootstrap data/minke/i-stock.toml -n 10000");
        commands.put("The same, BALEEN II", "bootstrap data/minke/baleen-area-iv.toml -n 10000");
        commands.put("`bootstrap -n 100000`, fish", "bootstrap data/simulated/fish.toml -n 100000");
        commands.put("`fit`, P-stock", "fit p-stock");
        for (String name : List.of("M", "MSYR_1plus")) {
            commands.put("`profile --of " + name + "`, P-stock", "profile p-stock --of " + name);
        }
        commands.put("`bootstrap -n 1000`, P-stock", "bootstrap p-stock -n 1000");
        commands.put("`compare`, P-stock", "compare p-stock");
        commands.put("`compare --rank`, I-stock", "compare data/minke/i-stock.toml --rank");
        commands.put(
                "`crosstest -n 1000`, three I-stock formulations",
                "crosstest i-stock -n 1000 --among base,ageing-error,adult-age-falling");
        commands.put("`advise`, fish", "advise fish");
        commands.put("`trial`, ten robustness trials of 400 simulations", "trial single-stock --vary scenario=ours-*");
        commands.put("`trial --tune`, the CLA", "trial single-stock --tune cla.percentile --to cla.final.p50=0.72");
        for (int indices : List.of(20, 80)) {
            commands.put("`fit`, a fish with " + indices + " indices", "fit " + MANY_INDICES + indices + "/m.toml");
        }
        if (Files.isDirectory(Path.of("../shared/fish/nscod"))) {
            commands.put(
                    "`trial`, North Sea cod, 1,000 simulations of 20 years",
                    "trial .ci/fish-cases/nscod-advice.toml --set long_run=false --set options.quota=false");
        }
        if (Files.isDirectory(Path.of("../shared/state-space"))) {
            for (String stock : List.of("nscod", "georges-haddock")) {
                commands.put("`fit`, state-space " + stock, "fit ../shared/state-space/" + stock + ".toml");
            }
            commands.put("`assess`, state-space cod, 100 refits", "assess ../shared/state-space/nscod-default.toml");
            String cod =
                    " ../shared/state-space/nscod-default.toml --set projection.limit=107000 --set options.rule={f=0.3,trigger=150000}";
            commands.put(
                    "`advise`, state-space cod, 10,000 simulations of five options",
                    "advise" + cod
                            + " -n 10000 --set options={none={f=0},current={f='Fcurrent'},quota={catch=40000},rebuild={ssb=200000}}");
            commands.put(
                    "`trial`, state-space cod, 1,000 simulations of 20 years",
                    "trial" + cod + " --set projection.last_year=2035");
        }
        if (Files.isDirectory(Path.of("../shared/fish/bluefin"))) {
            commands.put("`retro`, bluefin", "retro .ci/fish-cases/bluefin.toml");
        }
        return commands;
    }

    /** Takes the number of rounds (default 3). */
    public static void main(String[] args) throws IOException, InterruptedException {
        var sitting = new Sitting();
        for (int round = args.length > 0 ? Integer.parseInt(args[0]) : 3; round > 0; round--) {
            sitting.note(TMB, Sitting.rscript("bench/tmb/timing.R", "fit").getOrDefault("fit", Double.NaN));
            for (Map.Entry<String, String> command : commands().entrySet()) {
                List<String> words = Stream.of(("./rorqual " + command.getValue()).split(" ", -1))
                        .toList();
                sitting.note(command.getKey(), 1000 * Sitting.seconds(words));
            }
        }
        sitting.heading();
        commands().keySet().forEach(name -> sitting.row(name, "TMB's single cold fit", TMB, name));
    }
}

package org.rorqual.internal.bench.calibration;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.model.Specification.Case;
import org.rorqual.internal.model.baleen.BaleenSpecification;
import org.rorqual.internal.model.tanaka.TanakaSpecification;
import org.rorqual.internal.model.vpa.VpaSpecification;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.stock.StockData;
import org.rorqual.internal.study.Study;
import org.rorqual.internal.table.Inputs;

/**
 * A bundled model file, and the truth that it is tested against.
 *
 * @param textbook the same file with {@code calibrate = false}
 */
record Example(Study study, Study textbook, Truth truth) {
    /** After a colon comes a scenario to fit. After a plus comes a harder truth. */
    static final List<String> ALL = List.of(
            "area-iv",
            "area-iv+scatter",
            "area-iv+misread",
            "area-v",
            "areas-iv-v",
            "i-stock",
            "p-stock",
            "baleen-area-iv",
            "depleted-whale",
            "tanaka-i-stock",
            "fish",
            "fish+short",
            "fish-lowestoft");

    /** The cv_add that explains the recorded surveys of Area IV. */
    private static final double SCATTER = 0.338;

    /** The ages are read with the 2006 paper's CV, which the fit must estimate. */
    private static final double AGEING_CV = 0.066;

    private static final Map<String, String> MISREAD =
            Map.of("ageing_cv", "estimate", "ageing_pairs", "simulated-pairs.csv");

    private static final int SHORT_YEARS = 8;

    static Example named(String name) {
        String[] parts = name.replaceFirst("\\+.*", "").split(":", 2);
        Path folder =
                Path.of("data", Files.exists(Path.of("data", "minke", parts[0] + ".toml")) ? "minke" : "simulated");
        var file = new ModelFile(new Inputs(folder, Map.of()), parts[0] + ".toml");
        String scenario = parts.length > 1 ? parts[1] : "";
        Map<String, String> settings = name.endsWith("+misread") ? MISREAD : Map.of();
        Map<String, String> textbook = new HashMap<>(settings);
        textbook.put("calibrate", "false");
        return new Example(
                study(file, scenario, name.startsWith("fish") ? FishTruth.OPTION : settings),
                study(file, scenario, textbook),
                truth(file, name));
    }

    private static Study study(ModelFile file, String scenario, Map<String, String> settings) {
        return Study.of(file, new Choices(scenario, settings, Map.of()), RunControl.quiet(1));
    }

    private static Fit fit(ModelFile file, String scenario) {
        return Fitter.fit(study(file, scenario, Map.of()).formulation(), RunControl.quiet(1));
    }

    /** The penalised likelihood biases the areas' shares, so the true ones are the marginal likelihood's. */
    private static Truth truth(ModelFile file, String name) {
        Case read = Study.of(file).asRead();
        StockData data = read.data();
        return switch (read.specification()) {
            case VpaSpecification settings ->
                new AgedTruth(
                        settings,
                        data,
                        fit(file, ""),
                        settings.areas().size() > 1 ? fit(file, "marginal").values() : Map.of(),
                        name.endsWith("+scatter") ? SCATTER : 0,
                        name.endsWith("+misread") ? AGEING_CV : 0);
            case BaleenSpecification _ ->
                new BaleenTruth(data, fit(file, ""), Study.of(file).advice());
            case TanakaSpecification _ -> new TanakaTruth(data, fit(file, "").values());
            default -> new FishTruth(data, name.endsWith("+short") ? SHORT_YEARS : 100);
        };
    }

    /** Whether its file asks for risks. */
    boolean isProjected() {
        return study.setting(List.of("projection", "limit")).isPresent();
    }

    Case with(StockData data) {
        return new Case(study.asRead().specification(), data);
    }
}

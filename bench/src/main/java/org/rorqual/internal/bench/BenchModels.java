package org.rorqual.internal.bench;

import java.nio.file.Path;
import java.util.Map;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.bench.sweep.GeneratedStocks;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.study.Study;
import org.rorqual.internal.table.Inputs;

/** Opens the bundled examples. Paths are relative to the project's root. */
final class BenchModels {
    static final Path FOLDER = Path.of("data", "minke");

    private BenchModels() {}

    /** Takes {@code model} or {@code model:scenario}. The I-stock gets concentration 12 unless that is estimated, as the TMB version has. */
    static Formulation formulation(String name) {
        String[] parts = name.split(":", 2);
        return formulation(
                parts[0],
                parts.length > 1 ? parts[1] : "",
                parts[0].equals("i-stock") && !name.endsWith("marginal") ? Map.of("concentration", "12") : Map.of());
    }

    static Formulation formulation(String model, String scenario, Map<String, String> settings) {
        return Study.of(
                        new ModelFile(new Inputs(FOLDER, Map.of()), model + ".toml"),
                        new ModelFile.Choices(scenario, settings, Map.of()),
                        RunControl.quiet(1))
                .formulation();
    }

    /** The benchmarks measure a long run, which uses the vector kernels. */
    static Fit fit(Formulation formulation) {
        Dispatch.warmUp();
        return Fitter.fit(formulation, RunControl.quiet(1));
    }

    /** A stock with single ages, stock-recruitment and a survey every other year, over any number of years. */
    static Formulation synthetic(int years) {
        Map<String, byte[]> files = GeneratedStocks.agedWhale(years, "starts = 0\n");
        return Study.of(new ModelFile(new Inputs(null, files), GeneratedStocks.MODEL))
                .formulation();
    }
}

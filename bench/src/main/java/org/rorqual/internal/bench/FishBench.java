package org.rorqual.internal.bench;

import java.nio.file.Path;
import java.util.Map;
import org.openjdk.jmh.annotations.Param;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.modelfile.ModelFile;

/** The tuned VPA. Any model file will do, as in {@code -p model=.ci/fish-cases/nscod.toml}. */
@SuppressWarnings("NullAway.Init")
public class FishBench extends FitBench {
    @Param("data/simulated/fish.toml")
    public String model;

    @Override
    Formulation formulation() {
        return Subject.open(Path.of(model), new ModelFile.Choices("", Map.of(), Map.of()))
                .formulation();
    }
}

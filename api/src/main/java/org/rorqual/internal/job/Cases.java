package org.rorqual.internal.job;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.study.IdleKeys;

/** What becomes of the settings in the cases that a job runs. */
record Cases(Job job) {
    /** The cells of a grid differ in their values alone, so the first few show every key. */
    private static final int MOST_EXAMINED = 200;

    private ModelFile file() {
        return job.subject().file(job.command().name());
    }

    /** The first case of each scenario; none for a user's own model. */
    private List<Choices> examined() {
        Set<String> seen = new HashSet<>();
        return job.command()
                .cases(job)
                .limit(job.subject().study().isEmpty() ? 0 : MOST_EXAMINED)
                .filter(each -> seen.add(each.scenario()))
                .toList();
    }

    /** Refuses the settings that have no effect. */
    void requireEffect() {
        job.subject().study().ifPresent(_ -> {
            String idle = String.join(
                    "\n",
                    new IdleKeys(file(), job.subject().studies(), job.run())
                            .among(examined(), job.command().cases(job)));
            InputException.require(
                    idle.isEmpty(), Grid.parse(job.arguments().names(Grid.VARY)).placed(idle));
        });
    }

    /** See {@link ModelFile#clashes}. */
    List<String> clashes() {
        return examined().stream()
                .flatMap(each -> file().clashes(each).stream())
                .toList();
    }
}

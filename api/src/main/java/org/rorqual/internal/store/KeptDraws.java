package org.rorqual.internal.store;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.model.InputException;

/** The draws that a finished run of the sampler left in its folder. Nothing there is changed, so it may be read-only. */
public final class KeptDraws implements Ledger {
    private final Path folder;
    private final Checkpoint.Contents contents;

    /** Takes the layout that this model's draws have. */
    public KeptDraws(Path folder, Layout layout) {
        this.folder = folder;
        contents = Checkpoint.read(folder, layout, () -> foreign(folder, "they have other parameters or years"));
        contents.layout().change(layout).ifPresent(this::seal);
    }

    public static InputException foreign(Path folder, String reason) {
        return new InputException(folder + ": these are not draws of this model with these data, since " + reason
                + ". Give it the scenario and settings that they were made with, or sample again");
    }

    @Override
    public @Nullable Row find(int key) {
        return contents.rows().get(key);
    }

    @Override
    public void record(Row row) {
        throw new InputException(folder + ": this posterior is unfinished; run its command again");
    }

    @Override
    public Optional<Layout> stored() {
        return Optional.of(contents.layout());
    }

    @Override
    public void seal(String reason) {
        throw foreign(folder, "their density is not this model's");
    }

    /** A copy in memory. The sampler recovers any states that it lacks. */
    @Override
    public Optional<Ledger> states(List<String> layout) {
        return Optional.of(StateFile.copy(folder.resolve(StateFile.FILE), layout));
    }
}

package org.rorqual.internal.modelfile;

import java.util.List;
import org.rorqual.internal.model.Text;

/** The keys that only one fish model has. Each accepts the other's, so that a scenario can change the model. */
enum FishModelKeys {
    TUNED(
            "tuned-vpa",
            "bootstrap",
            "catch_equation",
            "f_ratio",
            "f_ratio_least",
            "f_ratio_most",
            "last_f",
            "last_recruitment",
            "missing_catch",
            "next_year_f",
            "objective",
            "recruitment_link",
            "ridge",
            "selectivity_link",
            "zero_catch"),
    STATE_SPACE(
            "state-space",
            "ageing_cv",
            "ageing_matrix",
            "fleets",
            "M_scale",
            "observation_weights",
            "process",
            "sam",
            "simulate");

    private final String model;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> keys;

    FishModelKeys(String model, String... keys) {
        this.model = model;
        this.keys = List.of(keys);
    }

    void allowOthers(Section root) {
        FishModelKeys other = this == TUNED ? STATE_SPACE : TUNED;
        root.idle("it is a key of the model " + Text.quoted(other.model), other.keys.toArray(String[]::new));
    }
}

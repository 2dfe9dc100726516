package org.rorqual.internal.model.vpa.outputs;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.rorqual.internal.model.capability.OwnLimits;
import org.rorqual.internal.model.vpa.Vpa;
import org.rorqual.internal.model.vpa.VpaSpecification;

/**
 * Free cohorts follow the compositions' noise the better, the less the reading blurs them. The penalised likelihood therefore runs
 * an ageing CV towards zero whatever the truth, unless animals read twice hold it.
 *
 * @param unheld the estimated CVs that have none
 * @param others speaks for the other quantities
 */
public record AgeingLimits(List<String> unheld, OwnLimits others) implements OwnLimits {
    static final String CAUSE =
            "from the compositions alone, the penalised likelihood runs an ageing CV towards zero whatever the truth; give ageing_pairs, or set likelihood = \"marginal\"";

    public static List<String> unheld(Vpa model) {
        VpaSpecification settings = model.problem().settings();
        return model.fleets().stream()
                .flatMap(fleet -> fleet.ageing().blocks().stream())
                .flatMap(block -> Stream.ofNullable(block.estimated()))
                .map(reader -> String.valueOf(reader.parameter()))
                .distinct()
                .filter(name -> settings.density() == null
                        && settings.readTwice().values().stream().noneMatch(reader -> name.equals(reader.parameter())))
                .toList();
    }

    @Override
    public String whyBiased(String quantity) {
        return unheld.contains(quantity) ? CAUSE : others.whyBiased(quantity);
    }

    @Override
    public Optional<double[]> limits(String quantity, double level) {
        return others.limits(quantity, level);
    }
}

package org.rorqual.internal.model.tuned;

import java.util.List;
import java.util.random.RandomGenerator;
import org.rorqual.internal.fishery.CatchEquation;
import org.rorqual.internal.fishery.LifeHistory;
import org.rorqual.internal.fishery.SurveyDesign;
import org.rorqual.internal.fishery.SurveyDesign.Calibration;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.Reassessment;

/** A tuned VPA's truth shows its catch at age exactly, and each index as {@code q X^b exp(sigma c z)}. */
final class TunedSampling implements Reassessment.Sampling {
    private final List<String> names;
    private final List<SurveyDesign> designs;
    private final LifeHistory life;
    private final CatchEquation equation;
    private final int lastYear;
    private List<Calibration> calibrations = List.of();

    TunedSampling(List<String> names, List<SurveyDesign> designs, LifeHistory life, int lastYear) {
        this.names = names;
        this.designs = designs;
        this.life = life;
        this.lastYear = lastYear;
        equation = new CatchEquation(life.baranov());
    }

    @Override
    public void begin(Workspace truth) {
        calibrations = names.stream()
                .map(((TunedReassessment) Reassessment.of(truth))::calibration)
                .toList();
    }

    @Override
    public void observe(
            int year,
            double[] numbers,
            double f,
            double[] selectivity,
            double reported,
            RandomGenerator random,
            Reassessment.Seen seen) {
        double[] m = life.in(year - lastYear).m();
        for (int a = 0; a < m.length; a++) {
            seen.catches()[a] = reported * numbers[a] * equation.caught(f * selectivity[a], m[a]);
        }
        for (int i = 0; i < designs.size(); i++) {
            SurveyDesign own = designs.get(i);
            seen.logIndices()[i] = calibrations
                    .get(i)
                    .logValue(
                            own.measured(year - lastYear, numbers, f, selectivity, m),
                            own.scale(),
                            random.nextGaussian());
        }
    }
}

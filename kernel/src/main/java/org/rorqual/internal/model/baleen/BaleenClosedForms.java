package org.rorqual.internal.model.baleen;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.ClosedForms;
import org.rorqual.internal.model.survey.SurveyJets;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.model.Parameter;

/** Each relative q, and then the sigma of a recruitment series. */
record BaleenClosedForms(
        @Nullable SurveyJets abundance, @Nullable RecruitmentFit recruitment, List<Parameter> parameters)
        implements ClosedForms {
    BaleenClosedForms(@Nullable SurveyJets abundance, @Nullable RecruitmentFit recruitment) {
        this(
                abundance,
                recruitment,
                Stream.concat(
                                abundance == null ? Stream.of() : abundance.qNames().stream(),
                                recruitment == null ? Stream.of() : Stream.of("sigma"))
                        .map(name -> Parameter.positive(name, 1))
                        .toList());
    }

    @Override
    public void solve(double[] values) {
        if (abundance != null) {
            abundance.solve(values);
        }
        if (recruitment != null) {
            values[parameters.size() - 1] = Elementary.log(recruitment.sigma());
        }
    }

    @Override
    public double excess(double[] values, double[] byValues, double[] gradient) {
        return (abundance == null ? 0 : abundance.excess(values, byValues, gradient))
                + (recruitment == null ? 0 : recruitment.excess(parameters.size() - 1, values, byValues, gradient));
    }
}

package org.rorqual.internal.model.capability;

import java.util.List;
import java.util.Map;
import org.rorqual.internal.fishery.Schedule;
import org.rorqual.internal.fishery.SurveyDesign;
import org.rorqual.internal.fishery.SurveyDesign.Calibration;
import org.rorqual.internal.model.Specification;
import org.rorqual.internal.model.Workspace;

/** The capability of a fish assessment to take part in a trial: as the truth that is observed, or as the estimator. */
public interface Reassessment {
    /** The indices that are fitted. Takes the settings and data that this workspace has. */
    List<SurveyDesign> surveys(Specification.Case recorded);

    /** Whether an index has a value in a year, and the fit uses it. */
    boolean fits(String index, int year);

    Calibration calibration(String index);

    /** Those settings and data up to a later year, with stand-ins for its catches and for the indices that go on. */
    Specification.Case lengthened(Specification.Case recorded, int lastYear, Map<String, Schedule> surveys);

    /** Replaces a year's catch at age. Older ages than this model has join its last. */
    void replaceCatch(int year, double[] byAge);

    /** Replaces a value, if this model fits one in that year. */
    void replaceIndex(String index, int year, double logValue);

    static Reassessment of(Workspace workspace) {
        return workspace.capabilities().find(Reassessment.class).orElseThrow();
    }
}

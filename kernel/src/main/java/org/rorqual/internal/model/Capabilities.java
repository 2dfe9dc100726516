package org.rorqual.internal.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rorqual.internal.model.capability.Caveats;
import org.rorqual.internal.model.capability.CurvedOutputs;
import org.rorqual.internal.model.capability.Diagnostics;
import org.rorqual.internal.model.capability.LabelledData;
import org.rorqual.internal.model.capability.LastYearOutputs;
import org.rorqual.internal.model.capability.Marginal;
import org.rorqual.internal.model.capability.OmittedTerms;
import org.rorqual.internal.model.capability.OtherCoordinates;
import org.rorqual.internal.model.capability.OwnErrors;
import org.rorqual.internal.model.capability.OwnLimits;
import org.rorqual.internal.model.capability.PredictedSurveys;
import org.rorqual.internal.model.capability.SeriesScope;
import org.rorqual.internal.model.capability.Shaped;
import org.rorqual.internal.model.capability.Tabulated;
import org.rorqual.internal.model.capability.VanishingSlopes;
import org.rorqual.internal.model.capability.Walled;
import org.rorqual.internal.model.capability.Weights;
import org.rorqual.internal.solve.Straightening;

/**
 * What one workspace has beyond the core contract. Where the lack of a capability has a true answer, such as no weights or
 * no warnings, that answer is given here. The others are optional. Code on the hot path asks once, and keeps what it gets.
 */
public final class Capabilities {
    private final Map<Class<?>, Object> offered = new HashMap<>();

    Capabilities() {}

    <C> void add(Class<C> kind, C capability) {
        offered.put(kind, capability);
    }

    /** For a capability that this package does not know, such as a kind of dynamics. */
    public <C> Optional<C> find(Class<C> kind) {
        return Optional.ofNullable(offered.get(kind)).map(kind::cast);
    }

    public Weights weights() {
        return find(Weights.class).orElse(Weights.NONE);
    }

    public Optional<Shaped> shaped() {
        return find(Shaped.class).or(this::marginal);
    }

    public Optional<Marginal> marginal() {
        return find(Marginal.class);
    }

    public Optional<CurvedOutputs> curvedOutputs() {
        return find(CurvedOutputs.class).or(this::walled);
    }

    public Optional<Walled> walled() {
        return find(Walled.class);
    }

    public Optional<OtherCoordinates> otherCoordinates() {
        return find(OtherCoordinates.class);
    }

    public Optional<Straightening> straightening() {
        return find(Straightening.class);
    }

    public Optional<VanishingSlopes> vanishingSlopes() {
        return find(VanishingSlopes.class);
    }

    public ClosedForms closedForms() {
        return find(ClosedForms.class).orElse(ClosedForms.NONE);
    }

    public SolvedOutputs solvedOutputs() {
        return find(SolvedOutputs.class).orElse(SolvedOutputs.NONE);
    }

    public Optional<PredictedSurveys> predictedSurveys() {
        return find(PredictedSurveys.class);
    }

    /** How many estimates {@link PredictedSurveys} draws. */
    public int surveyCount() {
        return predictedSurveys().map(PredictedSurveys::size).orElse(0);
    }

    public Optional<LabelledData> labelledData() {
        return find(LabelledData.class);
    }

    public Optional<Tabulated> tabulated() {
        return find(Tabulated.class);
    }

    public Optional<Diagnostics> diagnostics() {
        return find(Diagnostics.class);
    }

    /** See {@link Diagnostics#allWarnings}. */
    public List<String> warnings() {
        return diagnostics().map(Diagnostics::allWarnings).orElse(List.of());
    }

    /** See {@link Diagnostics#corner}. */
    public String corner() {
        return diagnostics().map(Diagnostics::corner).orElse("");
    }

    public Optional<OwnLimits> ownLimits() {
        return find(OwnLimits.class);
    }

    /** See {@link OwnErrors}. */
    public double ownStandardError(String quantity) {
        return find(OwnErrors.class).map(own -> own.ownStandardError(quantity)).orElse(Double.NaN);
    }

    /** See {@link OmittedTerms}. */
    public double omittedTerms() {
        return find(OmittedTerms.class).map(OmittedTerms::omittedTerms).orElse(0.0);
    }

    /** See {@link LastYearOutputs}. */
    public Optional<String> asOf(String scalar, int lastYear) {
        return find(LastYearOutputs.class)
                .map(own -> own.asOf(scalar, lastYear))
                .orElse(Optional.of(scalar));
    }

    public SeriesScope coverage() {
        return find(SeriesScope.class).orElse(SeriesScope.WHOLE);
    }

    public Caveats caveats() {
        return find(Caveats.class).orElse(Caveats.NONE);
    }
}

package org.rorqual.internal.model.capability;

/** Terms of the likelihood that the objective leaves out, and a comparison with other formulations must put back. */
@FunctionalInterface
public interface OmittedTerms {
    /** Their sum at the current point. */
    double omittedTerms();
}

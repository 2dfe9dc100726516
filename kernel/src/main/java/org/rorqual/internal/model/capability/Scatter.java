package org.rorqual.internal.model.capability;

import java.util.Set;

/**
 * The data whose variance is estimated from their own residuals.
 *
 * @param sigmas how many variances they give
 * @param taken the degrees of freedom that they lose besides those of the parameters, such as one for each closed-form q
 * @param share their share of the data that determine the parameters
 * @param variances the names of the parameters that are those variances
 */
public record Scatter(int sigmas, int values, double taken, double share, Set<String> variances) {
    /** Every variance is given. */
    public static final Scatter NONE = new Scatter(0, 0, 0, 0, Set.of());
}

/** Likelihood profiles and surfaces, and their confidence limits. */
@NullMarked
package org.rorqual.internal.analysis.profile;

import org.jspecify.annotations.NullMarked;

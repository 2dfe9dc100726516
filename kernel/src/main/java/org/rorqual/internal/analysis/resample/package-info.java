/** Refits to simulated data: the bootstrap and the self-test. */
@NullMarked
package org.rorqual.internal.analysis.resample;

import org.jspecify.annotations.NullMarked;

/** Bounded minimisation and covariance, for any model. */
@NullMarked
package org.rorqual.internal.solve;

import org.jspecify.annotations.NullMarked;

/** Sums the terms' second derivatives in the shape that is cheapest to factor. */
@NullMarked
package org.rorqual.internal.model.vpa.hessian;

import org.jspecify.annotations.NullMarked;

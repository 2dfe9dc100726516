/**
 * The numerical kernels. Each has a Vector API version and a scalar twin that gives the same bits, at every vector
 * width: they round alike and add in the same order.
 */
@NullMarked
package org.rorqual.internal.simd;

import org.jspecify.annotations.NullMarked;

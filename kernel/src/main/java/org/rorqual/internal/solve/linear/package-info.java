/** Dense, band and block matrices, and their Cholesky factors. */
@NullMarked
package org.rorqual.internal.solve.linear;

import org.jspecify.annotations.NullMarked;

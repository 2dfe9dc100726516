/** The Laplace approximation, and the minimiser of the marginal likelihood. */
@NullMarked
package org.rorqual.internal.solve.marginal;

import org.jspecify.annotations.NullMarked;

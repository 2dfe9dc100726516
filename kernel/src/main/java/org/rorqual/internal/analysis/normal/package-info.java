/** Draws from the normal approximation of a likelihood, bent to its bounds, walls and fixes. */
@NullMarked
package org.rorqual.internal.analysis.normal;

import org.jspecify.annotations.NullMarked;

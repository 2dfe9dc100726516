/** Minimisation beside the edges of a feasible region, and across corners. */
@NullMarked
package org.rorqual.internal.solve.walls;

import org.jspecify.annotations.NullMarked;

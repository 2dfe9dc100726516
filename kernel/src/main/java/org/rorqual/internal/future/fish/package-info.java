/** Reference points, projections and trials of a fish stock, from any assessment that offers its dynamics. */
@NullMarked
package org.rorqual.internal.future.fish;

import org.jspecify.annotations.NullMarked;

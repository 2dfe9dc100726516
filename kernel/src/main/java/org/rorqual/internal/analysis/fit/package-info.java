/** The fit: the search for optima, the tuning of weights, and fits of several scenarios. */
@NullMarked
package org.rorqual.internal.analysis.fit;

import org.jspecify.annotations.NullMarked;

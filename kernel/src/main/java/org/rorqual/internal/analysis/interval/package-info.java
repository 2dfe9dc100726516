/** The limits that a fit prints. */
@NullMarked
package org.rorqual.internal.analysis.interval;

import org.jspecify.annotations.NullMarked;

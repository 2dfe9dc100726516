/** The state-space model of fish stocks, in which numbers and F are random processes and catches are noisy data. */
@NullMarked
package org.rorqual.internal.model.statespace;

import org.jspecify.annotations.NullMarked;

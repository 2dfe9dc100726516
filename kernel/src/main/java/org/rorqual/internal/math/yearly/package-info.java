/** Formulas over all years at once. They are differentiated as symbols, and compiled to steps whose lanes are the years. */
@NullMarked
package org.rorqual.internal.math.yearly;

import org.jspecify.annotations.NullMarked;

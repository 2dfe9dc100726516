/** Small allocation-free mathematical tools that the models share. */
@NullMarked
package org.rorqual.internal.math;

import org.jspecify.annotations.NullMarked;

/** A stock's data as plain values, which know no model and no file. */
@NullMarked
package org.rorqual.internal.stock;

import org.jspecify.annotations.NullMarked;

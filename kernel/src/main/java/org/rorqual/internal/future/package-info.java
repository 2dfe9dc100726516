/** A stock's future: the one loop over its years, and the parts that plug into it. It knows no particular model. */
@NullMarked
package org.rorqual.internal.future;

import org.jspecify.annotations.NullMarked;

/** The tuned VPA of fish stocks. */
@NullMarked
package org.rorqual.internal.model.tuned;

import org.jspecify.annotations.NullMarked;

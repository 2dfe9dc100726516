/** Catch limits that need no fit: the IWC's Catch Limit Algorithm, and potential biological removal. */
@NullMarked
package org.rorqual.internal.future.limits;

import org.jspecify.annotations.NullMarked;

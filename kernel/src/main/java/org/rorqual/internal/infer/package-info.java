/** Fits, profiles, bootstraps and the other analyses. Nothing here knows a particular model. */
@NullMarked
package org.rorqual.internal.infer;

import org.jspecify.annotations.NullMarked;

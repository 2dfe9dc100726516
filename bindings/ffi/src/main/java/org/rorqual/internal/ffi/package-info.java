/** The Java side of librorqual. bindings/c/rorqual.h documents the functions. */
@NullMarked
package org.rorqual.internal.ffi;

import org.jspecify.annotations.NullMarked;

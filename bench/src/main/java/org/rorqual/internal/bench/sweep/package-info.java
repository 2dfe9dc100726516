/** Times every command on every model, through each front end. */
@NullMarked
package org.rorqual.internal.bench.sweep;

import org.jspecify.annotations.NullMarked;

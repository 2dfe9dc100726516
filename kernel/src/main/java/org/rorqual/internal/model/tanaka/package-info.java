/** Tanaka's average natural mortality. docs/models.md has the equations. */
@NullMarked
package org.rorqual.internal.model.tanaka;

import org.jspecify.annotations.NullMarked;

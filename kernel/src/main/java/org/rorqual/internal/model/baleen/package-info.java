/** BALEEN II with a changing carrying capacity. docs/models.md has the equations. */
@NullMarked
package org.rorqual.internal.model.baleen;

import org.jspecify.annotations.NullMarked;

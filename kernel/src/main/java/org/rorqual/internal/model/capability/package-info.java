/** What only some models have. A workspace offers each that it has, and an analysis asks its {@code Capabilities}. */
@NullMarked
package org.rorqual.internal.model.capability;

import org.jspecify.annotations.NullMarked;

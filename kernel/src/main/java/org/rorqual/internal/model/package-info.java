/** What the engine asks of a model beyond the public interface, and the parts that the bundled models share. */
@NullMarked
package org.rorqual.internal.model;

import org.jspecify.annotations.NullMarked;

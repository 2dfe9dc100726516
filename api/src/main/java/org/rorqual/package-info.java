/**
 * The Java API. Build an {@link org.rorqual.Assessment}, run an analysis with {@link org.rorqual.Options}, and read its
 * {@link org.rorqual.Result}. This package and {@code org.rorqual.model} are supported across releases; packages named
 * {@code internal} are not.
 */
@NullMarked
package org.rorqual;

import org.jspecify.annotations.NullMarked;

/** What every model of a fish stock reports, and hands to the future. */
@NullMarked
package org.rorqual.internal.model.fish;

import org.jspecify.annotations.NullMarked;

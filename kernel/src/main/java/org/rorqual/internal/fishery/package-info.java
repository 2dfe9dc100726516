/** What any model of a fish stock and its future share: the catch equation, recruitment curves, and reference points. */
@NullMarked
package org.rorqual.internal.fishery;

import org.jspecify.annotations.NullMarked;

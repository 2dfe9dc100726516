/** What any model of a fish stock and its future share: survival, the catch, SSB, indices, recruitment and reference points. */
@NullMarked
package org.rorqual.internal.fishery;

import org.jspecify.annotations.NullMarked;

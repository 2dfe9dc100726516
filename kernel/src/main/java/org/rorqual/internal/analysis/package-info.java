/**
 * What every analysis shares: the formulation, named quantities, refitting, and work in checkpointed units.
 * No analysis knows a particular model.
 */
@NullMarked
package org.rorqual.internal.analysis;

import org.jspecify.annotations.NullMarked;

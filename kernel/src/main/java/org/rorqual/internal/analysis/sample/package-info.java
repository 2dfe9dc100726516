/** The posterior, by the No-U-Turn sampler. */
@NullMarked
package org.rorqual.internal.analysis.sample;

import org.jspecify.annotations.NullMarked;

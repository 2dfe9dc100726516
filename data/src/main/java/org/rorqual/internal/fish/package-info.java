/** Reads the files that fish assessments keep: Lowestoft folders and VPA-2BOX data files. */
@NullMarked
package org.rorqual.internal.fish;

import org.jspecify.annotations.NullMarked;

/** The figures, drawn as SVG. */
@NullMarked
package org.rorqual.internal.report.figures;

import org.jspecify.annotations.NullMarked;

/** Presents a result: the digest that the terminal and the report share, the figures, and the HTML page. */
@NullMarked
package org.rorqual.internal.report;

import org.jspecify.annotations.NullMarked;

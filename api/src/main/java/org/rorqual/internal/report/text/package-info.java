/** The words, numbers and tables of a summary. */
@NullMarked
package org.rorqual.internal.report.text;

import org.jspecify.annotations.NullMarked;

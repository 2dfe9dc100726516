/** Reads tables as people save them. What is ambiguous is refused, with the setting that resolves it. */
@NullMarked
package org.rorqual.internal.table;

import org.jspecify.annotations.NullMarked;

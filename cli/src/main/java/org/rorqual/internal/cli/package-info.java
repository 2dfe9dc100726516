/** The commands. Each parses its options, calls the Java API and shows the result. */
@NullMarked
package org.rorqual.internal.cli;

import org.jspecify.annotations.NullMarked;

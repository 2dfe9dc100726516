/** One class for each command, which the front ends find through {@link Commands}. */
@NullMarked
package org.rorqual.internal.command;

import org.jspecify.annotations.NullMarked;

/** Runs a command on a model: the one path behind the Java API, the command line, merging and Spark. */
@NullMarked
package org.rorqual.internal.job;

import org.jspecify.annotations.NullMarked;

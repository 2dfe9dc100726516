/** The adapter for Apache Spark. */
@NullMarked
package org.rorqual.internal.spark;

import org.jspecify.annotations.NullMarked;

/** JMH suites, and the programs that write the measured pages of the docs. bench/run starts them. */
@NullMarked
package org.rorqual.internal.bench;

import org.jspecify.annotations.NullMarked;

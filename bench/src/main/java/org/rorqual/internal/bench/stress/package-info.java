/** Seeded simulated stocks, whose fits and profiles are compared with brute force. */
@NullMarked
package org.rorqual.internal.bench.stress;

import org.jspecify.annotations.NullMarked;

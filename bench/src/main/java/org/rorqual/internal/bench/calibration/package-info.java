/** How often printed limits hold the truth, in stocks that no model of the engine has simulated. */
@NullMarked
package org.rorqual.internal.bench.calibration;

import org.jspecify.annotations.NullMarked;

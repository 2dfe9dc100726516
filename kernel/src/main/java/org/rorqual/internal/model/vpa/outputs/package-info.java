/** What ADAPT-VPA reports: trajectories, productivity, tables and warnings. */
@NullMarked
package org.rorqual.internal.model.vpa.outputs;

import org.jspecify.annotations.NullMarked;

/** The stock that the parameters imply: survivorship, selectivity and the numbers in each cohort. */
@NullMarked
package org.rorqual.internal.model.vpa.state;

import org.jspecify.annotations.NullMarked;

/** The future of a whale stock: BALEEN II, ADAPT-VPA or the IWC's trial stock, under given catches or a catch limit. */
@NullMarked
package org.rorqual.internal.future.whale;

import org.jspecify.annotations.NullMarked;

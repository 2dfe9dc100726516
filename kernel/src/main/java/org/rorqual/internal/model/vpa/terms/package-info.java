/** The terms of ADAPT-VPA's objective, each with its value, adjoint and second derivatives. */
@NullMarked
package org.rorqual.internal.model.vpa.terms;

import org.jspecify.annotations.NullMarked;

/** Binds what a model file says into formulations, and runs the fits that some of those need first. */
@NullMarked
package org.rorqual.internal.study;

import org.jspecify.annotations.NullMarked;

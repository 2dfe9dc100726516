/** Runs a stock's options over many simulations, and summarises their paths. */
@NullMarked
package org.rorqual.internal.analysis.project;

import org.jspecify.annotations.NullMarked;

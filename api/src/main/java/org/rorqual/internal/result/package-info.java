/** Turns the analyses' results into the JSON tree and the tables that docs/results.md describes. */
@NullMarked
package org.rorqual.internal.result;

import org.jspecify.annotations.NullMarked;

/** Result folders: their manifest, checkpoint and files. docs/results.md describes the format. */
@NullMarked
package org.rorqual.internal.store;

import org.jspecify.annotations.NullMarked;

/** Reads model files into checked problems. docs/model-file.md lists every key. */
@NullMarked
package org.rorqual.internal.modelfile;

import org.jspecify.annotations.NullMarked;

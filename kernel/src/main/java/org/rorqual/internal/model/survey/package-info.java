/** The likelihood of abundance estimates, which the models share. */
@NullMarked
package org.rorqual.internal.model.survey;

import org.jspecify.annotations.NullMarked;

/** The interface that a model implements to get fits, profiles and bootstraps from the engine. */
@NullMarked
package org.rorqual.model;

import org.jspecify.annotations.NullMarked;

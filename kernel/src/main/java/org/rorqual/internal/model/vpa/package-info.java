/** ADAPT-VPA with stock-recruitment and ageing error. docs/models.md has the equations. */
@NullMarked
package org.rorqual.internal.model.vpa;

import org.jspecify.annotations.NullMarked;

/** What the summary and the page show of each command. */
@NullMarked
package org.rorqual.internal.report.views;

import org.jspecify.annotations.NullMarked;

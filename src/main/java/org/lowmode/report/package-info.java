/** What people read of an output folder: a run's closing summary and the HTML report. */
@Internal
@NullMarked
package org.lowmode.report;

import org.jspecify.annotations.NullMarked;
import org.lowmode.base.Internal;

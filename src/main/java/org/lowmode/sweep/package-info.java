/** Job files, cases, and one case from start to finish. */
@Internal
@NullMarked
package org.lowmode.sweep;

import org.jspecify.annotations.NullMarked;
import org.lowmode.base.Internal;

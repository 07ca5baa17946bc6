/** Fill-reducing orderings. */
@Internal
@NullMarked
package org.lowmode.order;

import org.jspecify.annotations.NullMarked;
import org.lowmode.base.Internal;

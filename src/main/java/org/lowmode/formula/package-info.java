/** Coefficient formulas. */
@Internal
@NullMarked
package org.lowmode.formula;

import org.jspecify.annotations.NullMarked;
import org.lowmode.base.Internal;

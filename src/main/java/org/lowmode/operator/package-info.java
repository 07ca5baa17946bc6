/** Discretizations: from a case's settings to its eigenpairs. */
@Internal
@NullMarked
package org.lowmode.operator;

import org.jspecify.annotations.NullMarked;
import org.lowmode.base.Internal;

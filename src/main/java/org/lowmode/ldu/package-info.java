/** Symbolic analysis, the accurate and the conventional factorizations, and their solves. */
@Internal
@NullMarked
package org.lowmode.ldu;

import org.jspecify.annotations.NullMarked;
import org.lowmode.base.Internal;

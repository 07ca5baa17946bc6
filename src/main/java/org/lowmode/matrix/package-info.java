/** Sparse matrices, the representation D(M, v), and Matrix Market files. */
@Internal
@NullMarked
package org.lowmode.matrix;

import org.jspecify.annotations.NullMarked;
import org.lowmode.base.Internal;

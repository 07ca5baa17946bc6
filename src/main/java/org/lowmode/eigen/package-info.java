/** Iterations on the inverse, and their error estimates. */
@Internal
@NullMarked
package org.lowmode.eigen;

import org.jspecify.annotations.NullMarked;
import org.lowmode.base.Internal;

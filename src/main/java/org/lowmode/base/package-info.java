/** What every layer shares: the error for bad input, text decoding and a case's resources. */
@Internal
@NullMarked
package org.lowmode.base;

import org.jspecify.annotations.NullMarked;

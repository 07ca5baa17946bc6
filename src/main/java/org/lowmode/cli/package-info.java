/** The command line. */
@Internal
@NullMarked
package org.lowmode.cli;

import org.jspecify.annotations.NullMarked;
import org.lowmode.base.Internal;

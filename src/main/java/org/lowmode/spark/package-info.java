/** Sweeps on Spark: the driver, its plan and the executors' tasks. */
@Internal
@NullMarked
package org.lowmode.spark;

import org.jspecify.annotations.NullMarked;
import org.lowmode.base.Internal;

/** The output folder: its Parquet tables and how rows are committed to them. */
@Internal
@NullMarked
package org.lowmode.table;

import org.jspecify.annotations.NullMarked;
import org.lowmode.base.Internal;

package org.lowmode.base;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * Marks a package whose classes are public only so that lowmode's other packages can reach them.
 * They may change in any release. The supported classes are in {@code org.lowmode.api}.
 */
@Documented
@Target(ElementType.PACKAGE)
public @interface Internal {}

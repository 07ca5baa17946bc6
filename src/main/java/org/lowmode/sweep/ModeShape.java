package org.lowmode.sweep;

/**
 * The shape of one mode.
 *
 * @param mode its number, from 1
 * @param values one for each node; the first entry of largest magnitude is exactly 1
 */
public record ModeShape(int mode, double[] values) {}

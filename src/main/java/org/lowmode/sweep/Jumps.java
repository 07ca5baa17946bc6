package org.lowmode.sweep;

import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.lowmode.formula.Formula;

/**
 * Finds where a coefficient jumps, or a domain ends, between the nodes of a mesh.
 *
 * <p>The scheme moves such a jump to a node. The error that this makes is no power of h, and the
 * eigenvalues need not show it: meshes 8 to 64 all move a jump at 0.37 to 0.375, and converge at a
 * perfect second order to the wrong limit. So the formula itself is searched, along some of the
 * grid's lines. A feature that lies between all of those, or between two samples, is missed.
 */
public final class Jumps {
  private static final Pattern MAY_JUMP =
      Pattern.compile("[<>=]|\\b(if|not|and|or|sign|floor|ceil|round|mod|atan2)\\b");

  /** A prime, so that samples do not fall on the jumps themselves. */
  private static final int SAMPLES = 127;

  private static final int LINES_IN_A_PLANE = 31;
  private static final int LINES_IN_A_BOX = 15;

  /** Jumps are placed to this share of a side, and count as on a node within a few times that. */
  private static final double PRECISION = 1e-14;

  private Jumps() {}

  /** Whether a formula's text has an operation that can jump, and so is worth searching. */
  public static boolean possible(String formula) {
    return MAY_JUMP.matcher(formula).find();
  }

  /** Whether the formula jumps between two nodes, in a box with these sides. */
  public static boolean betweenNodes(Formula formula, double[] sides, int mesh) {
    for (int axis = 0; axis < sides.length; axis++) {
      if (formula.uses(axis) && betweenNodes(formula, sides, mesh, axis)) {
        return true;
      }
    }
    return false;
  }

  private static boolean betweenNodes(Formula formula, double[] sides, int mesh, int axis) {
    int second = (axis + 1) % 3;
    int third = (axis + 2) % 3;
    double[] point = new double[3];
    DoubleUnaryOperator line =
        share -> {
          point[axis] = share * sides[axis];
          return formula.at(point[0], point[1], point[2]);
        };
    for (double a : lines(formula, sides, mesh, second)) {
      for (double b : lines(formula, sides, mesh, third)) {
        point[second] = a;
        point[third] = b;
        if (betweenNodes(line, mesh)) {
          return true;
        }
      }
    }
    return false;
  }

  /** The coordinates, on a crossing axis, of the grid lines to search. */
  private static double[] lines(Formula formula, double[] sides, int mesh, int axis) {
    if (axis >= sides.length || !formula.uses(axis)) {
      return new double[] {0};
    }
    int count = sides.length == 2 ? LINES_IN_A_PLANE : LINES_IN_A_BOX;
    return IntStream.range(0, count)
        .mapToLong(line -> Math.round(mesh * (line + 0.5) / count))
        .distinct()
        .mapToDouble(node -> sides[axis] * node / mesh)
        .toArray();
  }

  private static boolean betweenNodes(DoubleUnaryOperator line, int mesh) {
    for (int i = 0; i < SAMPLES; i++) {
      double jump = locate(line, (double) i / SAMPLES, (i + 1.0) / SAMPLES);
      if (Math.abs(jump - Math.rint(jump * mesh) / mesh) > 8 * PRECISION) {
        return true;
      }
    }
    return false;
  }

  /** A jump in the interval, or NaN. Halving an interval halves a smooth change but not a jump. */
  private static double locate(DoubleUnaryOperator line, double from, double to) {
    double low = from;
    double high = to;
    double atLow = line.applyAsDouble(low);
    double atHigh = line.applyAsDouble(high);
    double change = Math.abs(atHigh - atLow);
    if (!(change > Math.sqrt(PRECISION) * Math.abs(atLow))) {
      return Double.NaN;
    }
    while (high - low > PRECISION) {
      double middle = (low + high) / 2;
      double atMiddle = line.applyAsDouble(middle);
      if (Math.abs(atMiddle - atLow) > Math.abs(atHigh - atMiddle)) {
        high = middle;
        atHigh = atMiddle;
      } else {
        low = middle;
        atLow = atMiddle;
      }
      if (!(Math.abs(atHigh - atLow) > change / 10)) {
        return Double.NaN;
      }
    }
    return low;
  }
}

package org.lowmode.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Evaluates a tree in x alone, one operation at a time over a block of points. The tree is walked
 * once a block, and the common operations are plain loops that the compiler vectorizes.
 */
final class BlockEvaluator {
  /** Small enough that a formula's few live blocks stay in the first-level cache. */
  private static final int BLOCK = 512;

  private final double[] x;
  private final int capacity;
  private final List<double[]> stack = new ArrayList<>();
  private int start;
  private int length;

  private BlockEvaluator(double[] x, int capacity) {
    this.x = x;
    this.capacity = capacity;
  }

  static void evaluate(Term term, double[] x, int count, double[] out) {
    BlockEvaluator evaluator = new BlockEvaluator(x, Math.min(count, BLOCK));
    while (evaluator.start < count) {
      evaluator.length = Math.min(BLOCK, count - evaluator.start);
      System.arraycopy(evaluator.block(term, 0), 0, out, evaluator.start, evaluator.length);
      evaluator.start += evaluator.length;
    }
  }

  /** Leaves the term's values at this level of the stack, and touches no level below it. */
  private double[] block(Term term, int level) {
    if (term.args.length == 0) {
      return leaf(term, level);
    }
    double[] a = block(term.args[0], level);
    if (term.args.length == 1) {
      unary(term.op, a, length);
    } else if (term.op == Op.POWER && term.args[1].op == Op.NUMBER && term.args[1].value == 2) {
      binary(Op.MULTIPLY, a, a, length);
    } else if (term.args.length == 2) {
      binary(term.op, a, block(term.args[1], level + 1), length);
    } else {
      double[] then = block(term.args[1], level + 1);
      double[] otherwise = block(term.args[2], level + 2);
      for (int i = 0; i < length; i++) {
        a[i] = Op.choose(a[i], then[i], otherwise[i]);
      }
    }
    return a;
  }

  private double[] leaf(Term term, int level) {
    if (level == stack.size()) {
      stack.add(new double[capacity]);
    }
    double[] values = stack.get(level);
    if (term.op == Op.X) {
      System.arraycopy(x, start, values, 0, length);
    } else {
      Arrays.fill(values, 0, length, term.value);
    }
    return values;
  }

  private static void below(double[] low, double[] high, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = low[i] < high[i] ? 1 : 0;
    }
  }

  private static void unary(Op op, double[] a, int n) {
    switch (op) {
      case NEGATE -> {
        for (int i = 0; i < n; i++) {
          a[i] = -a[i];
        }
      }
      case ABS -> {
        for (int i = 0; i < n; i++) {
          a[i] = Math.abs(a[i]);
        }
      }
      default -> {
        for (int i = 0; i < n; i++) {
          a[i] = op.apply(a[i]);
        }
      }
    }
  }

  private static void binary(Op op, double[] a, double[] b, int n) {
    switch (op) {
      case ADD -> {
        for (int i = 0; i < n; i++) {
          a[i] += b[i];
        }
      }
      case SUBTRACT -> {
        for (int i = 0; i < n; i++) {
          a[i] -= b[i];
        }
      }
      case MULTIPLY -> {
        for (int i = 0; i < n; i++) {
          a[i] *= b[i];
        }
      }
      case DIVIDE -> {
        for (int i = 0; i < n; i++) {
          a[i] /= b[i];
        }
      }
      case LESS -> below(a, b, a, n);
      case GREATER -> below(b, a, a, n);
      default -> {
        for (int i = 0; i < n; i++) {
          a[i] = op.apply(a[i], b[i]);
        }
      }
    }
  }
}

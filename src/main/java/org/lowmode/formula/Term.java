package org.lowmode.formula;

/** A node of a formula's tree. Immutable. */
final class Term {
  static final int X_AXIS = 1;
  static final int ALL_AXES = 7;

  final Op op;

  /** A number's value, or a parameter's index. */
  final double value;

  final Term[] args;

  /** Bits 0, 1 and 2 say whether the tree reads x, y and z. */
  final int axes;

  final int height;

  /** The number of nodes, with a shared subtree counted at each use. */
  final int size;

  private Term(Op op, double value, Term... args) {
    this.op = op;
    this.value = value;
    this.args = args;
    int read =
        switch (op) {
          case X -> X_AXIS;
          case Y -> X_AXIS << 1;
          case Z -> X_AXIS << 2;
          default -> 0;
        };
    int below = 0;
    int nodes = 1;
    for (Term arg : args) {
      read |= arg.axes;
      below = Math.max(below, arg.height);
      nodes += arg.size;
    }
    axes = read;
    height = below + 1;
    size = nodes;
  }

  static Term number(double value) {
    return new Term(Op.NUMBER, value);
  }

  static Term parameter(int index) {
    return new Term(Op.PARAMETER, index);
  }

  static Term of(Op op, Term... args) {
    return new Term(op, 0, args);
  }

  /** The value of a tree without parameters. */
  double at(double x, double y, double z) {
    return switch (op) {
      case NUMBER -> value;
      case X -> x;
      case Y -> y;
      case Z -> z;
      case PI -> Math.PI;
      case IF -> Op.choose(args[0].at(x, y, z), args[1].at(x, y, z), args[2].at(x, y, z));
      default ->
          args.length == 1
              ? op.apply(args[0].at(x, y, z))
              : op.apply(args[0].at(x, y, z), args[1].at(x, y, z));
    };
  }

  /** This tree with numbers in place of its parameters. */
  Term substitute(double[] values) {
    if (args.length == 0) {
      return op == Op.PARAMETER ? number(values[(int) value]) : this;
    }
    Term[] bound = new Term[args.length];
    for (int i = 0; i < bound.length; i++) {
      bound[i] = args[i].substitute(values);
    }
    return of(op, bound);
  }

  /**
   * Replaces each subtree that reads none of the free axes by its value at this y and z. Nothing is
   * regrouped, so the bits stay the same.
   */
  Term fold(int freeAxes, double y, double z) {
    if ((axes & freeAxes) == 0) {
      return op == Op.NUMBER ? this : number(at(0, y, z));
    }
    if (args.length == 0) {
      return this;
    }
    Term[] folded = new Term[args.length];
    for (int i = 0; i < folded.length; i++) {
      folded[i] = args[i].fold(freeAxes, y, z);
    }
    if (op == Op.IF && folded[0].op == Op.NUMBER && !Double.isNaN(folded[0].value)) {
      return folded[folded[0].value != 0 ? 1 : 2];
    }
    return of(op, folded);
  }
}

package org.lowmode.formula;

import java.util.List;
import org.lowmode.base.Numbers;

/**
 * Writes a tree as text that parses back to the same tree. Case identifiers hash this text, so it
 * must never change.
 */
final class Printer {
  private final StringBuilder out = new StringBuilder();
  private final List<String> parameters;

  private Printer(List<String> parameters) {
    this.parameters = parameters;
  }

  static String print(Term term, List<String> parameters) {
    Printer printer = new Printer(parameters);
    printer.write(term, 0);
    return printer.out.toString();
  }

  /** Writes the term, in brackets if it binds less tightly than its place demands. */
  private void write(Term term, int demanded) {
    Op op = term.op;
    boolean negative = op == Op.NUMBER && Double.compare(term.value, 0) < 0;
    boolean bracket = (negative ? Op.SIGN : op.precedence) < demanded;
    out.append(bracket ? "(" : "");
    if (op == Op.NUMBER) {
      out.append(Numbers.text(term.value));
    } else if (op == Op.PARAMETER) {
      out.append(parameters.get((int) term.value));
    } else if (op.precedence == Op.ATOM) {
      call(term);
    } else if (op.arity == 1) {
      out.append(op == Op.NOT ? "not " : "-");
      write(term.args[0], op.precedence + 1);
    } else {
      infix(term);
    }
    out.append(bracket ? ")" : "");
  }

  private void call(Term term) {
    out.append(term.op.symbol);
    for (int i = 0; i < term.args.length; i++) {
      out.append(i == 0 ? "(" : ", ");
      write(term.args[i], 0);
    }
    out.append(term.args.length > 0 ? ")" : "");
  }

  private void infix(Term term) {
    int precedence = term.op.precedence;
    boolean groupsLeft = precedence != Op.EXPONENT && precedence != Op.COMPARISON;
    String gap = precedence <= Op.SUM ? " " : "";
    write(term.args[0], groupsLeft ? precedence : precedence + 1);
    out.append(gap).append(term.op.symbol).append(gap);
    write(term.args[1], precedence == Op.EXPONENT ? Op.SIGN : precedence + 1);
  }
}

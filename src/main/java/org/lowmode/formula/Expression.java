package org.lowmode.formula;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lowmode.base.BadInputException;
import org.lowmode.base.Spelling;

/** A parsed formula whose parameters have no values yet. Immutable. */
public final class Expression {
  private final Term root;
  private final List<String> parameters;
  private @Nullable String text;

  private Expression(Term root, List<String> parameters) {
    this.root = root;
    this.parameters = List.copyOf(parameters);
  }

  /**
   * Reads a formula. One without variables or parameters becomes its value.
   *
   * @param declared the parameters that it may use, in any letter case
   * @throws BadInputException with the column and the cause
   */
  public static Expression parse(String text, Collection<String> declared) {
    List<String> used = new ArrayList<>();
    Term root = new Parser(text, declared, used).formula();
    if (used.isEmpty() && root.axes == 0) {
      double value = root.at(0, 0, 0);
      if (!Double.isFinite(value)) {
        throw new BadInputException(
            Spelling.quote(text) + " is " + value + ", not a finite number");
      }
      return of(value);
    }
    return new Expression(root, used);
  }

  public static Expression of(double value) {
    return new Expression(Term.number(value + 0.0), List.of()); // Adding zero turns -0 into 0.
  }

  /** Whether a formula could refer to a parameter of this name. */
  public static boolean isParameterName(String name) {
    return Lexer.isName(name) && !Parser.RESERVED.contains(name.toLowerCase(Locale.ROOT));
  }

  /** Gives the action each name, in lower case, in a text that need not be a valid formula. */
  public static void names(String text, Consumer<String> action) {
    Lexer.names(text, action);
  }

  /** The parameters that it uses, spelled as they were declared. */
  public List<String> parameters() {
    return parameters;
  }

  /** Gives each of its parameters a value. Cheap: nothing is evaluated until it is needed. */
  public Formula bind(Map<String, Double> params) {
    double[] values = new double[parameters.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = Objects.requireNonNull(params.get(parameters.get(i)), parameters.get(i));
    }
    return new BoundFormula(this, values);
  }

  /** Whether it reads x, y or z. */
  public boolean variesInSpace() {
    return root.axes != 0;
  }

  Term root() {
    return root;
  }

  /** The canonical text, with the parameters' names. */
  @Override
  public String toString() {
    String known = text;
    if (known == null) {
      known = Printer.print(root, parameters);
      text = known;
    }
    return known;
  }
}

package org.lowmode.formula;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lowmode.base.BadInputException;
import org.lowmode.base.Spelling;
import org.lowmode.formula.Lexer.Kind;
import org.lowmode.formula.Lexer.Token;

/** Parses one formula by precedence climbing. The precedences are those of {@link Op}. */
final class Parser {
  /** Operations applied one to the result of another. Bounds every recursion over a tree. */
  static final int MAX_DEPTH = 200;

  static final int MAX_SIZE = 20_000;

  static final Set<String> RESERVED =
      Set.of("x", "y", "z", "pi", "π", "and", "or", "not", "if", "true", "false");

  private static final Pattern NONZERO = Pattern.compile("[0.]*[1-9]");
  private static final Map<String, Op> INFIX = new HashMap<>();
  private static final Map<String, Op> FUNCTIONS = new TreeMap<>();

  static {
    for (Op op : Op.values()) {
      if (op.isFunction()) {
        FUNCTIONS.put(op.symbol, op);
      } else if (op.arity == 2) {
        INFIX.put(op.symbol, op);
      }
    }
    FUNCTIONS.putAll(Map.of("pow", Op.POWER, "ln", Op.LOG, "sgn", Op.SIGNUM));
    FUNCTIONS.putAll(Map.of("arcsin", Op.ASIN, "arccos", Op.ACOS, "arctan", Op.ATAN));
  }

  private final Lexer lexer;
  private final Collection<String> declared;
  private final List<String> used;
  private Token token;
  private int depth;

  /** The parameters that the text names are added to {@code used}, which the tree indexes. */
  Parser(String text, Collection<String> declared, List<String> used) {
    this.lexer = new Lexer(text);
    this.declared = declared;
    this.used = used;
    this.token = lexer.next();
  }

  Term formula() {
    Term term = expression(0);
    if (token.kind() != Kind.END) {
      throw unexpected("an operator");
    }
    return term;
  }

  /** Reads operations that bind at least this tightly. */
  private Term expression(int precedence) {
    // Each level of a tree may take one call for its operand and one for a bracket.
    if (++depth > 2 * MAX_DEPTH) {
      throw tooDeep();
    }
    Term left = operand();
    for (Op op = infix(precedence); op != null; op = infix(precedence)) {
      if (op.precedence == Op.COMPARISON) {
        left = comparisons(left);
      } else {
        advance();
        left = node(op, left, expression(op == Op.POWER ? Op.SIGN : op.precedence + 1));
      }
    }
    depth--;
    return left;
  }

  /** The next token's operation if it binds at least this tightly, else null. */
  private @Nullable Op infix(int precedence) {
    Op op = INFIX.get(token.text());
    return op != null && op.precedence >= precedence ? op : null;
  }

  /** As in mathematics, a &lt; x &lt; b means a &lt; x and x &lt; b. */
  private Term comparisons(Term first) {
    List<Term> links = new ArrayList<>();
    Term left = first;
    for (Op op = infix(Op.COMPARISON); op != null; op = infix(Op.COMPARISON)) {
      advance();
      Term right = expression(Op.SUM);
      links.add(node(op, left, right));
      left = right;
    }
    return chain(Op.AND, links);
  }

  private Term operand() {
    if (accept("-")) {
      return node(Op.NEGATE, expression(Op.SIGN));
    }
    if (accept("+")) {
      return expression(Op.SIGN);
    }
    if (accept("not")) {
      return node(Op.NOT, expression(Op.NEGATION));
    }
    Term base = atom();
    if (token.kind() != Kind.RAISED) {
      return base;
    }
    return node(Op.POWER, base, number(advance()));
  }

  private Term atom() {
    if (token.kind() == Kind.NUMBER) {
      return number(advance());
    }
    if (token.kind() == Kind.NAME && !INFIX.containsKey(token.text())) {
      Token name = advance();
      return token.is("(") ? call(name) : variable(name);
    }
    if (!accept("(")) {
      throw unexpected("a number, a name or '('");
    }
    Term inner = expression(0);
    close();
    return inner;
  }

  private Term number(Token number) {
    double value = Double.parseDouble(number.text());
    if (Double.isInfinite(value) || (value == 0 && NONZERO.matcher(number.text()).lookingAt())) {
      throw lexer.mistake(number.start(), "this number is outside the range of double precision");
    }
    return Term.number(value);
  }

  private Term variable(Token name) {
    return switch (name.text()) {
      case "x" -> Term.of(Op.X);
      case "y" -> Term.of(Op.Y);
      case "z" -> Term.of(Op.Z);
      case "pi" -> Term.of(Op.PI);
      case "true" -> Term.number(1);
      case "false" -> Term.number(0);
      default -> parameter(name);
    };
  }

  private Term parameter(Token name) {
    for (String parameter : declared) {
      if (parameter.toLowerCase(Locale.ROOT).equals(name.text())) {
        if (!used.contains(parameter)) {
          used.add(parameter);
        }
        return Term.parameter(used.indexOf(parameter));
      }
    }
    throw lexer.mistake(name.start(), "unknown name " + Spelling.quote(name.text()) + advice(name));
  }

  private String advice(Token name) {
    if (FUNCTIONS.containsKey(name.text())) {
      return "; a function takes brackets, as in " + name.text() + "(x)";
    }
    if (name.is("e")) {
      return "; write exp(...) for a power of e, or define it under params";
    }
    if (name.is("nan") || name.is("inf") || name.is("infinity")) {
      return "; values must be finite";
    }
    List<String> known = new ArrayList<>(declared);
    known.add("pi");
    String hint = Spelling.hint(name.text(), known);
    return hint.isEmpty() ? "; formulas know x, y, z, pi and the names under params" : hint;
  }

  private Term call(Token name) {
    Op op = FUNCTIONS.get(name.text());
    if (op == null) {
      boolean value =
          RESERVED.contains(name.text())
              || declared.stream().anyMatch(name.text()::equalsIgnoreCase);
      String hint =
          value ? "; write * for a product" : Spelling.hint(name.text(), FUNCTIONS.keySet());
      throw lexer.mistake(name.start(), "unknown function " + Spelling.quote(name.text()) + hint);
    }
    List<Term> args = new ArrayList<>();
    boolean decimalComma = false;
    do {
      decimalComma |= lexer.isDecimalComma(advance().start());
      args.add(expression(0));
    } while (token.is(",") && args.size() <= MAX_SIZE);
    close();
    if (args.size() > 2 && (op == Op.MIN || op == Op.MAX || op == Op.HYPOT)) {
      return chain(op, args);
    }
    if (args.size() != op.arity) {
      throw lexer.mistake(
          name.start(),
          (name.text() + " takes " + op.arity + (op.arity == 1 ? " argument" : " arguments"))
              + (", not " + args.size())
              + (decimalComma ? "; write a decimal point in place of a decimal comma" : ""));
    }
    return node(op, args.toArray(new Term[0]));
  }

  private Term chain(Op op, List<Term> terms) {
    Term result = terms.get(0);
    for (Term term : terms.subList(1, terms.size())) {
      result = node(op, result, term);
    }
    return result;
  }

  private Term node(Op op, Term... args) {
    Term term = Term.of(op, args);
    if (term.height > MAX_DEPTH) {
      throw tooDeep();
    }
    if (term.size > MAX_SIZE) {
      throw lexer.mistake(token.start(), "the formula passes the limit of " + MAX_SIZE + " terms");
    }
    return term;
  }

  private void close() {
    if (!accept(")")) {
      throw unexpected("')'");
    }
  }

  private boolean accept(String spelling) {
    boolean found = token.is(spelling);
    if (found) {
      advance();
    }
    return found;
  }

  private Token advance() {
    Token current = token;
    token = lexer.next();
    return current;
  }

  private BadInputException tooDeep() {
    return lexer.mistake(token.start(), "the formula passes the depth limit of " + MAX_DEPTH);
  }

  private BadInputException unexpected(String expected) {
    String cause;
    if (token.kind() == Kind.END) {
      cause = "the text ends where " + expected + " should follow";
    } else if (token.is(",") && lexer.isDecimalComma(token.start())) {
      cause = "this looks like a decimal comma; write a point, or [a, b] for a list";
    } else {
      boolean product = token.is("(") || token.kind() == Kind.NUMBER || token.kind() == Kind.NAME;
      cause =
          ("expected " + expected + " but found " + Spelling.quote(token.text()))
              + (product && !INFIX.containsKey(token.text()) ? "; write * for a product" : "");
    }
    return lexer.mistake(token.start(), cause);
  }
}

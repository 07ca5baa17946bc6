package org.lowmode.formula;

/**
 * The operations of a formula. Each is defined by IEEE arithmetic or {@link StrictMath}, so that a
 * case gives the same bits on every machine, interpreted or compiled.
 */
enum Op {
  NUMBER("", 0),
  PARAMETER("", 0),
  X("x", 0),
  Y("y", 0),
  Z("z", 0),
  PI("pi", 0),
  OR("or", 2, Op.DISJUNCTION),
  AND("and", 2, Op.CONJUNCTION),
  NOT("not", 1, Op.NEGATION),
  LESS("<", 2, Op.COMPARISON),
  AT_MOST("<=", 2, Op.COMPARISON),
  GREATER(">", 2, Op.COMPARISON),
  AT_LEAST(">=", 2, Op.COMPARISON),
  EQUAL("==", 2, Op.COMPARISON),
  UNEQUAL("!=", 2, Op.COMPARISON),
  ADD("+", 2, Op.SUM),
  SUBTRACT("-", 2, Op.SUM),
  MULTIPLY("*", 2, Op.PRODUCT),
  DIVIDE("/", 2, Op.PRODUCT),
  NEGATE("-", 1, Op.SIGN),
  POWER("^", 2, Op.EXPONENT),
  IF("if", 3),
  MIN("min", 2),
  MAX("max", 2),
  MOD("mod", 2),
  ATAN2("atan2", 2),
  HYPOT("hypot", 2),
  ABS("abs", 1),
  SIGNUM("sign", 1),
  FLOOR("floor", 1),
  CEIL("ceil", 1),
  ROUND("round", 1),
  SQRT("sqrt", 1),
  CBRT("cbrt", 1),
  EXP("exp", 1),
  EXPM1("expm1", 1),
  LOG("log", 1),
  LOG1P("log1p", 1),
  LOG2("log2", 1),
  LOG10("log10", 1),
  SIN("sin", 1),
  COS("cos", 1),
  TAN("tan", 1),
  ASIN("asin", 1),
  ACOS("acos", 1),
  ATAN("atan", 1),
  SINH("sinh", 1),
  COSH("cosh", 1),
  TANH("tanh", 1),
  SECH("sech", 1),
  ASINH("asinh", 1),
  ACOSH("acosh", 1),
  ATANH("atanh", 1);

  // How tightly an operation binds, loosest first.
  static final int DISJUNCTION = 1;
  static final int CONJUNCTION = 2;
  static final int NEGATION = 3;
  static final int COMPARISON = 4;
  static final int SUM = 5;
  static final int PRODUCT = 6;
  static final int SIGN = 7;
  static final int EXPONENT = 8;
  static final int ATOM = 9;

  private static final double LN2 = StrictMath.log(2);

  /** Beyond this, a² ± 1 rounds to a². */
  private static final double LARGE = 0x1p28;

  final String symbol;
  final int arity;
  final int precedence;

  Op(String symbol, int arity) {
    this(symbol, arity, ATOM);
  }

  Op(String symbol, int arity, int precedence) {
    this.symbol = symbol;
    this.arity = arity;
    this.precedence = precedence;
  }

  boolean isFunction() {
    return precedence == ATOM && arity > 0;
  }

  double apply(double a) {
    return switch (this) {
      case NOT -> Double.isNaN(a) ? a : truth(a == 0);
      case NEGATE -> -a;
      case ABS -> Math.abs(a);
      case SIGNUM -> Math.signum(a);
      case FLOOR -> Math.floor(a);
      case CEIL -> Math.ceil(a);
      case ROUND -> Math.rint(a);
      case SQRT -> Math.sqrt(a);
      case CBRT -> StrictMath.cbrt(a);
      case EXP -> StrictMath.exp(a);
      case EXPM1 -> StrictMath.expm1(a);
      case LOG -> StrictMath.log(a);
      case LOG1P -> StrictMath.log1p(a);
      case LOG2 -> log2(a);
      case LOG10 -> StrictMath.log10(a);
      case SIN -> StrictMath.sin(a);
      case COS -> StrictMath.cos(a);
      case TAN -> StrictMath.tan(a);
      case ASIN -> StrictMath.asin(a);
      case ACOS -> StrictMath.acos(a);
      case ATAN -> StrictMath.atan(a);
      case SINH -> StrictMath.sinh(a);
      case COSH -> StrictMath.cosh(a);
      case TANH -> StrictMath.tanh(a);
      case SECH -> 1 / StrictMath.cosh(a);
      case ASINH -> Math.copySign(asinh(Math.abs(a)), a);
      case ACOSH -> acosh(a);
      case ATANH -> Math.copySign(StrictMath.log1p(2 * Math.abs(a) / (1 - Math.abs(a))) / 2, a);
      default -> throw new IllegalStateException(this + " is not unary");
    };
  }

  double apply(double a, double b) {
    return switch (this) {
      case OR -> Math.abs(a) > 0 || Math.abs(b) > 0 ? 1 : Math.abs(a + b); // 0 or NaN
      case AND -> a == 0 || b == 0 ? 0 : Math.abs(Math.signum(a) * Math.signum(b)); // 1 or NaN
      case LESS -> truth(a < b);
      case AT_MOST -> truth(a <= b);
      case GREATER -> truth(a > b);
      case AT_LEAST -> truth(a >= b);
      case EQUAL -> truth(a == b);
      case UNEQUAL -> truth(a != b);
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case POWER -> power(a, b);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case MOD -> mod(a, b);
      case ATAN2 -> StrictMath.atan2(a, b);
      case HYPOT -> StrictMath.hypot(a, b);
      default -> throw new IllegalStateException(this + " is not binary");
    };
  }

  /** The value of {@code if}: the branch not taken has no effect, whatever it holds. */
  static double choose(double condition, double then, double otherwise) {
    if (Double.isNaN(condition)) {
      return condition;
    }
    return condition != 0 ? then : otherwise;
  }

  private static double truth(boolean condition) {
    return condition ? 1 : 0;
  }

  private static double power(double a, double b) {
    if (b == 2) {
      return a * a;
    }
    if (b == 3) {
      return a * a * a;
    }
    if (b == 4) {
      return (a * a) * (a * a);
    }
    if (a == 10 && b == (int) b) {
      return Double.parseDouble("1e" + (int) b); // So that 10^-30 is the same number as 1e-30.
    }
    return StrictMath.pow(a, b);
  }

  /** The remainder with the sign of the divisor, so that mod(x, 1) is periodic across zero. */
  private static double mod(double a, double b) {
    double remainder = a % b;
    return remainder != 0 && (remainder < 0) != (b < 0) ? remainder + b : remainder;
  }

  private static double log2(double a) {
    int exponent = Math.getExponent(a);
    return Double.isFinite(a) && a == Math.scalb(1.0, exponent)
        ? exponent
        : StrictMath.log(a) / LN2;
  }

  /** For a ≥ 0. The argument of log1p is a + √(a² + 1) − 1 without the subtraction. */
  private static double asinh(double a) {
    return a > LARGE
        ? StrictMath.log(a) + LN2
        : StrictMath.log1p(a + a * a / (1 + Math.sqrt(a * a + 1)));
  }

  private static double acosh(double a) {
    if (a < 1) {
      return Double.NaN;
    }
    return a > LARGE
        ? StrictMath.log(a) + LN2
        : StrictMath.log1p((a - 1) + Math.sqrt((a - 1) * (a + 1)));
  }
}

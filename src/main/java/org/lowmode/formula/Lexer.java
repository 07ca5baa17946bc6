package org.lowmode.formula;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lowmode.base.BadInputException;
import org.lowmode.base.Spelling;

/** Splits a formula into tokens, and gives the one spelling of each. */
final class Lexer {
  enum Kind {
    NUMBER,
    NAME,
    SYMBOL,
    /** A whole exponent in superscript. */
    RAISED,
    END
  }

  /**
   * A piece of a formula.
   *
   * @param text in lower case, with ASCII in place of typographic signs
   * @param start the index of its first character in the source
   */
  record Token(Kind kind, String text, int start) {
    boolean is(String spelling) {
      return text.equals(spelling);
    }
  }

  private static final Pattern NUMBER =
      Pattern.compile("(?:\\d+\\.?\\d*|\\.\\d+)(?:[eEdD][-+−]?\\d+)?");
  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\d_₀-₉]*");
  private static final Pattern NUMBER_OR_NAME = Pattern.compile(NUMBER + "|(" + NAME + ")");
  private static final Pattern RAISED = Pattern.compile("⁻?[⁰¹²³⁴-⁹]+");
  private static final Pattern SYMBOL =
      Pattern.compile("\\*\\*|[<>=!~]=|<>|&&|\\|\\||[-+*/^(),<>=!&|−–×·⋅÷≤≥≠]");
  private static final Map<String, String> SYNONYMS =
      Map.ofEntries(
          Map.entry("**", "^"),
          Map.entry("−", "-"),
          Map.entry("–", "-"),
          Map.entry("×", "*"),
          Map.entry("·", "*"),
          Map.entry("⋅", "*"),
          Map.entry("÷", "/"),
          Map.entry("≤", "<="),
          Map.entry("≥", ">="),
          Map.entry("=", "=="),
          Map.entry("≠", "!="),
          Map.entry("<>", "!="),
          Map.entry("~=", "!="),
          Map.entry("&&", "and"),
          Map.entry("&", "and"),
          Map.entry("||", "or"),
          Map.entry("|", "or"),
          Map.entry("!", "not"),
          Map.entry("π", "pi"));

  private final String source;
  private final Matcher matcher;
  private int position;

  Lexer(String source) {
    this.source = source;
    this.matcher = NUMBER.matcher(source);
  }

  static boolean isName(String text) {
    return NAME.matcher(text).matches();
  }

  static void names(String text, Consumer<String> action) {
    for (Matcher matcher = NUMBER_OR_NAME.matcher(text); matcher.find(); ) {
      if (matcher.group(1) != null) {
        action.accept(matcher.group(1).toLowerCase(Locale.ROOT));
      }
    }
  }

  Token next() {
    while (position < source.length() && isBlank(source.charAt(position))) {
      position++;
    }
    int start = position;
    if (start == source.length()) {
      return new Token(Kind.END, "", start);
    }
    if (take(NUMBER)) {
      return new Token(Kind.NUMBER, taken().replace('d', 'e').replace('−', '-'), start);
    }
    if (take(RAISED)) {
      String digits = Normalizer.normalize(taken(), Normalizer.Form.NFKC).replace('−', '-');
      return new Token(Kind.RAISED, digits, start);
    }
    boolean name = take(NAME);
    if (name || take(SYMBOL)) {
      String text = taken();
      return new Token(name ? Kind.NAME : Kind.SYMBOL, SYNONYMS.getOrDefault(text, text), start);
    }
    String character = Character.toString(source.codePointAt(start));
    throw mistake(start, Spelling.quote(character) + " has no meaning here" + advice(character));
  }

  private static String advice(String character) {
    return switch (character) {
      case "%" -> "; for a remainder write mod(a, b)";
      case "√" -> "; write sqrt(...)";
      case "?" -> "; write if(condition, a, b)";
      case ";" -> "; separate values with commas, and write decimals with a point";
      case "[", "{" -> "; group with round brackets";
      case "“", "”", "‘", "’" -> "; use straight quotes";
      default -> "";
    };
  }

  /** Whether the comma at this index stands between two digits. */
  boolean isDecimalComma(int index) {
    return index > 0
        && index + 1 < source.length()
        && Character.isDigit(source.charAt(index - 1))
        && Character.isDigit(source.charAt(index + 1));
  }

  BadInputException mistake(int index, String cause) {
    return new BadInputException(
        "in " + Spelling.quote(source) + " at column " + (index + 1) + ": " + cause);
  }

  private static boolean isBlank(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c);
  }

  private boolean take(Pattern pattern) {
    boolean found = matcher.usePattern(pattern).region(position, source.length()).lookingAt();
    if (found) {
      position = matcher.end();
    }
    return found;
  }

  private String taken() {
    return matcher.group().toLowerCase(Locale.ROOT);
  }
}

package org.lowmode.base;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Puts what a user typed into messages, and guesses what was meant. */
public final class Spelling {
  private static final int LONGEST_QUOTE = 80;

  private Spelling() {}

  /** The text in quotes, on one line and cut short if it is long. */
  public static String quote(String text) {
    String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return "'" + shown.replaceAll("\\p{Cc}", " ") + "'";
  }

  /** A clause that ends a message: "; did you mean 'x'?", or nothing if no candidate is near. */
  public static String hint(String word, Collection<String> candidates) {
    return nearest(word, candidates).map(near -> "; did you mean " + quote(near) + "?").orElse("");
  }

  /** The first of the closest candidates, if a slip or an abbreviation could explain the word. */
  public static Optional<String> nearest(String word, Collection<String> candidates) {
    String typed = word.toLowerCase(Locale.ROOT);
    String best = null;
    int least = Integer.MAX_VALUE;
    if (typed.length() <= LONGEST_QUOTE) {
      for (String candidate : candidates) {
        String known = candidate.toLowerCase(Locale.ROOT);
        int shorter = Math.min(typed.length(), known.length());
        int longer = Math.max(typed.length(), known.length());
        int edits = edits(typed, known);
        boolean slip = edits < longer && edits <= Math.max(1, longer / 3);
        boolean stem = shorter >= 3 && (known.startsWith(typed) || typed.startsWith(known));
        // Between equals, a stem is the likelier: sinn is sin rather than sign.
        int rank = 2 * edits - (stem ? 1 : 0);
        if ((slip || stem) && rank < least) {
          best = candidate;
          least = rank;
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /** Insertions, deletions, substitutions and swaps of neighbours that turn a into b. */
  private static int edits(String a, String b) {
    int[][] d = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          d[i][j] = i + j;
          continue;
        }
        int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
        d[i][j] = Math.min(d[i - 1][j - 1] + change, Math.min(d[i - 1][j], d[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
        }
      }
    }
    return d[a.length()][b.length()];
  }
}

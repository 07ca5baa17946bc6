package org.lowmode.solver;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lowmode.base.BadInputException;
import org.lowmode.base.TooLargeException;
import org.lowmode.eigen.Interval;
import org.lowmode.eigen.Mode;
import org.lowmode.eigen.Request;
import org.lowmode.eigen.Spectrum;
import org.lowmode.eigen.general.GeneralSolver;
import org.lowmode.eigen.pencil.PencilSolver;
import org.lowmode.eigen.symmetric.SymmetricSolver;
import org.lowmode.ldu.BreakdownException;
import org.lowmode.ldu.Pivoting;
import org.lowmode.matrix.DominantMatrix;
import org.lowmode.matrix.Pencil;
import org.lowmode.matrix.SignedDominantMatrix;
import org.lowmode.solver.Eigenproblem.Dominant;
import org.lowmode.solver.Eigenproblem.MixedSigns;
import org.lowmode.solver.Eigenproblem.Symmetric;
import org.lowmode.solver.Eigenproblem.SymmetricWithInverse;

/**
 * The accurate routes for a symmetric problem. One with structure has two. Its own inverse is the
 * faster, and holds at any condition number unless terms cancel. The pencil solver minds no
 * cancellation and can count, but ends near a condition number of 1e25. The second runs only where
 * the first has lost digits.
 */
final class SymmetricRoutes {
  /**
   * Measured: estimates run some ten times above the errors, so below this a value is good to
   * 1e-14.
   */
  static final double EVERY_DIGIT = 1e-13;

  /** Chosen: a beam's or plate's own inverse estimates up to 3e-13 when all is well. */
  private static final double USUAL_FOR_AN_INVERSE = 1e-12;

  /** The most modes that are worth finding from the lowest on, in order to keep a few of them. */
  private static final int MOST_FROM_THE_BOTTOM = 1000;

  /** Measured: beyond this many modes, slices are faster than one shift. */
  private static final int MOST_AT_ONE_SHIFT = 150;

  /** Chosen: what one short run of block Lanczos finds. Slices give the rest smaller estimates. */
  private static final int LOWEST_OF_MANY = 48;

  private SymmetricRoutes() {}

  static Spectrum solve(Symmetric problem, Request request) {
    if (problem instanceof Dominant dominant) {
      DominantMatrix matrix = dominant.matrix().get();
      boolean cancels = matrix.hasDeficit();
      return DominantRoute.solve(
          dominant,
          matrix,
          request,
          () ->
              structured(
                  problem,
                  r -> SymmetricSolver.accurate(matrix, dominant.mass(), r),
                  cancels ? EVERY_DIGIT : Double.POSITIVE_INFINITY,
                  request));
    }
    if (problem instanceof SymmetricWithInverse symmetric) {
      return structured(
          problem,
          r -> SymmetricSolver.solve(symmetric.inverse().get(), r),
          USUAL_FOR_AN_INVERSE,
          request);
    }
    Pencil pencil = problem.pencil().get();
    Spectrum counted = PencilSolver.accurate(pencil, request);
    if (problem instanceof MixedSigns mixed
        && worst(counted) > EVERY_DIGIT
        && pencil.size() <= MOST_FROM_THE_BOTTOM) {
      return better(
          counted,
          () ->
              fromTheBottom(
                  r -> wholeSpectrum(mixed.matrix().get(), r), counted, pencil.size(), request));
    }
    return counted;
  }

  /** The problem's own inverse first, unless a range is asked for. */
  private static Spectrum structured(
      Symmetric problem, Function<Request, Spectrum> own, double enough, Request request) {
    if (!request.interval().isAll()) {
      return inRange(problem, own, request);
    }
    Spectrum direct;
    try {
      direct =
          request.k() > MOST_AT_ONE_SHIFT && problem instanceof Dominant
              ? inSlices(problem, own, request)
              : own.apply(request);
    } catch (BreakdownException e) {
      return PencilSolver.accurate(problem.pencil().get(), request);
    }
    return worst(direct) <= enough
        ? direct
        : better(direct, () -> PencilSolver.accurate(problem.pencil().get(), request));
  }

  /** A range is counted first, and the problem's own inverse serves where that falls short. */
  private static Spectrum inRange(
      Symmetric problem, Function<Request, Spectrum> own, Request request) {
    Pencil pencil = problem.pencil().get();
    Spectrum counted = PencilSolver.accurate(pencil, request);
    // A count takes negligible values as 0, but the problem's own inverse may know them to be
    // negative.
    Spectrum signed =
        request.interval().below() == 0
            ? attempt(() -> byValues(own, pencil.size(), request))
            : null;
    if (signed != null
        && doubtful(signed) == 0
        && signed.modes().size() > counted.modes().size() - doubtful(counted)) {
      return signed.plusWork(counted);
    }
    return worst(counted) <= EVERY_DIGIT
        ? counted
        : better(counted, () -> fromTheBottom(own, counted, pencil.size(), request));
  }

  /**
   * Many modes. At one shift each costs more than the last, since the later ones crowd and must be
   * kept orthogonal to all before. So only the lowest, which are the ill-conditioned ones, come
   * from there, and the rest from slices.
   */
  private static Spectrum inSlices(
      Symmetric problem, Function<Request, Spectrum> own, Request request) {
    Spectrum low = own.apply(request.withK(LOWEST_OF_MANY));
    Mode last = low.modes().get(LOWEST_OF_MANY - 1);
    // The slices start below every copy of the last value, so that their shapes are orthogonal.
    double above = last.real() - Mode.TOLERANCE * Math.abs(last.real());
    int kept = (int) low.modes().stream().filter(mode -> mode.real() < above).count();
    Request rest =
        request
            .withK(request.k() - kept)
            .withInterval(new Interval(above, Double.POSITIVE_INFINITY));
    Spectrum high =
        last.converged() && above > 0 ? PencilSolver.accurate(problem.pencil().get(), rest) : null;
    if (high == null
        || high.modes().size() < rest.k()
        || high.modes().get(0).number() != kept + 1
        || worst(high) > EVERY_DIGIT) {
      return own.apply(request).plusWork(low);
    }
    return low.withModes(
            Stream.concat(low.modes().stream().limit(kept), high.modes().stream()).toList())
        .plusWork(high);
  }

  private static Spectrum better(Spectrum first, Supplier<@Nullable Spectrum> route) {
    Spectrum second = attempt(route);
    if (second == null) {
      return first;
    }
    boolean wins =
        doubtful(second) == doubtful(first)
            ? worst(second) < worst(first)
            : doubtful(second) < doubtful(first);
    return wins ? completed(second, first) : completed(first, second);
  }

  /**
   * A second route; null if it fails. The first result then stands, and its estimates say what it
   * is worth.
   */
  private static @Nullable Spectrum attempt(Supplier<@Nullable Spectrum> route) {
    try {
      return route.get();
    } catch (TooLargeException | BreakdownException | BadInputException e) {
      return null;
    }
  }

  /** Where the better result has no digit of a value and the other has, it takes that mode over. */
  private static Spectrum completed(Spectrum better, Spectrum other) {
    List<Mode> modes = new ArrayList<>(better.modes());
    for (int i = 0; i < modes.size() && modes.size() == other.modes().size(); i++) {
      Mode spare = other.modes().get(i);
      if ((!modes.get(i).converged() || modes.get(i).errorEstimate() >= 1)
          && spare.converged()
          && spare.errorEstimate() < 1) {
        modes.set(i, spare);
      }
    }
    return better.withModes(modes).plusWork(other);
  }

  private static long doubtful(Spectrum spectrum) {
    return spectrum.modes().stream().filter(mode -> !mode.converged()).count();
  }

  /**
   * A negligible value that is given as 0 is as good as it can be here, though an exact zero is
   * better.
   */
  private static double worst(Spectrum spectrum) {
    return spectrum.modes().stream()
        .mapToDouble(
            mode ->
                !mode.converged()
                    ? Double.POSITIVE_INFINITY
                    : mode.real() == 0 && mode.errorEstimate() > 0
                        ? Mode.TOLERANCE
                        : mode.errorEstimate())
        .max()
        .orElse(0);
  }

  /**
   * The same modes as the pencil solver's, by a solver that starts from the lowest; null if they
   * lie too high.
   */
  private static @Nullable Spectrum fromTheBottom(
      Function<Request, Spectrum> lowest, Spectrum counted, int size, Request request) {
    int first = counted.modes().get(0).number();
    int last = counted.modes().get(counted.modes().size() - 1).number();
    // A count at 0 cannot sort the values near it.
    if (first == 0
        || (request.interval().above() == 0 && counted.modes().get(0).errorEstimate() >= 1)) {
      return byValues(lowest, size, request);
    }
    if (last > MOST_FROM_THE_BOTTOM) {
      return null;
    }
    Spectrum found = lowest.apply(request.withInterval(Interval.ALL).withK(last));
    return found.withModes(numbered(found).subList(first - 1, last));
  }

  /** The modes of a range with no count, where the values themselves must show which belong. */
  private static @Nullable Spectrum byValues(
      Function<Request, Spectrum> lowest, int size, Request request) {
    Request all = request.withInterval(Interval.ALL);
    Interval range = request.interval();
    for (int k = Math.min(8, size); k <= MOST_FROM_THE_BOTTOM; k = Math.min(4 * k, size)) {
      Spectrum found = lowest.apply(all.withK(k));
      List<Mode> inside =
          numbered(found).stream()
              .filter(mode -> range.contains(mode.real()) || straddles(mode, range))
              .limit(request.k())
              .map(
                  mode ->
                      straddles(mode, range)
                          ? mode.withEstimate(mode.errorEstimate(), false)
                              .plusNote("it cannot be told from an end of the range")
                          : mode)
              .toList();
      if (k == size
          || inside.size() == request.k()
          || found.modes().get(k - 1).real() >= range.below()) {
        return found.withModes(inside);
      }
    }
    return null;
  }

  private static boolean straddles(Mode mode, Interval range) {
    double error = mode.errorEstimate() * Math.abs(mode.real());
    return Math.abs(mode.real() - range.above()) < error
        || Math.abs(mode.real() - range.below()) < error;
  }

  private static List<Mode> numbered(Spectrum spectrum) {
    return IntStream.range(0, spectrum.modes().size())
        .mapToObj(i -> spectrum.modes().get(i).withNumber(i + 1))
        .toList();
  }

  /**
   * Algorithm 1 finds the modes of a matrix with both signs by magnitude, so the lowest need them
   * all.
   */
  private static Spectrum wholeSpectrum(SignedDominantMatrix matrix, Request request) {
    Spectrum whole =
        GeneralSolver.accurate(
            List.of(matrix), Pivoting.AUTO, request.withK(matrix.size()).withoutLanczos());
    boolean ordered =
        whole.modes().stream().allMatch(mode -> mode.converged() && mode.imaginary() == 0);
    return whole.withModes(
        whole.modes().stream()
            .sorted(Comparator.comparingDouble(Mode::real))
            .limit(request.k())
            .map(mode -> mode.withEstimate(mode.errorEstimate(), ordered))
            .toList());
  }
}

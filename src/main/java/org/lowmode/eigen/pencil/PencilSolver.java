package org.lowmode.eigen.pencil;

import java.util.ArrayList;
import java.util.List;
import org.lowmode.base.BadInputException;
import org.lowmode.base.Resources;
import org.lowmode.eigen.Interval;
import org.lowmode.eigen.Method;
import org.lowmode.eigen.Mode;
import org.lowmode.eigen.Request;
import org.lowmode.eigen.Spectrum;
import org.lowmode.eigen.krylov.BlockLanczos;
import org.lowmode.matrix.Pencil;

/**
 * The modes of any symmetric pencil with a semidefinite mass, lowest first, or with an indefinite
 * mass and a definite stiffness, by magnitude. Infinite eigenvalues are never among them.
 */
public final class PencilSolver {
  /**
   * A range that starts within this many modes of the lowest is reached from there, which saves a
   * factorization.
   */
  private static final int NEAR_THE_BOTTOM = 8;

  /**
   * How many modes beyond those asked for are sought, at most, to show that a value is negligible.
   */
  private static final int MOST_BEYOND = 64;

  /** Counted: the factorizations that the ends of a range add. */
  private static final int RANGE_FACTORIZATIONS = 3;

  private final PrecisionLadder ladder;
  private final Shifts shifts;
  private final Request request;
  private final Interval range;

  private PencilSolver(Pencil pencil, Request request, boolean baseline) {
    this.ladder = new PrecisionLadder(pencil, baseline, request.resources());
    this.shifts = new Shifts(ladder);
    this.request = request;
    this.range = request.interval();
  }

  /**
   * To every digit, as far as double-double reaches. A range whose modes cannot even be counted
   * gives one mode that has not converged and has no number.
   *
   * @throws BadInputException if the pencil is none of the above, or has fewer than k finite
   *     eigenvalues
   */
  public static Spectrum accurate(Pencil pencil, Request request) {
    return new PencilSolver(pencil, request, false).solve();
  }

  /**
   * The baseline: shift-and-invert Lanczos on factors in double precision, with no refinement.
   *
   * @throws BreakdownException if no shift gives positive pivots
   */
  public static Spectrum conventional(Pencil pencil, Request request) {
    return new PencilSolver(pencil, request, true).solve();
  }

  /** Refuses a pencil that has no lowest mode, at the price of a few factorizations. */
  public static void check(Pencil pencil, Resources resources) {
    Shifts shifts = new Shifts(new PrecisionLadder(pencil, false, resources));
    if (MassSign.isIndefinite(pencil, resources)) {
      shifts.ofDefiniteStiffness();
    } else {
      shifts.belowAll(pencil.size());
    }
  }

  /** About the most of k modes that one slice holds. */
  public static int modesOfASlice(int k) {
    return Math.min(k, SliceSearch.MOST_PER_PASS);
  }

  /** The factorizations that a search for k modes usually takes. */
  public static int factorizations(long size, int k, Interval range) {
    int slices = (int) Math.ceil(k / (double) SliceSearch.MOST_PER_PASS);
    // One more counts the last slice, unless a single block run shows that nothing is missing.
    boolean oneRun = slices <= 1 && BlockLanczos.suits(size, k + SliceSearch.GUARD);
    return slices + (oneRun ? 0 : 1) + (range.isAll() ? 0 : RANGE_FACTORIZATIONS);
  }

  private Spectrum solve() {
    if (range.isAll()) {
      Request.requireModes(request.k(), ladder.pencil.size());
    }
    try {
      return MassSign.isIndefinite(ladder.pencil, request.resources())
          ? byMagnitude()
          : lowestFirst();
    } catch (OutOfReach e) {
      double somewhere = Double.isFinite(range.above()) ? range.above() : range.below();
      Mode unknown = new Mode(somewhere, 0, Double.POSITIVE_INFINITY, Double.NaN, false, null);
      return new Spectrum(
          List.of(unknown),
          Method.LANCZOS,
          0,
          ladder.factorSeconds(),
          String.valueOf(e.getMessage()));
    }
  }

  private Spectrum lowestFirst() {
    int first = Double.isFinite(range.above()) ? countBelow(range.above(), false) : 0;
    int end =
        range.below() < ladder.scales.infinite()
            ? countBelow(range.below(), true)
            : ladder.pencil.size();
    int last = (int) Math.min(end, (long) first + request.k());
    SpectrumSlicer slicer = slicerFor(first, last);
    if (first < last) {
      slicer.findUpTo(last);
    }
    Zeros zeros = zeros(slicer);
    int found = slicer.skipped() + slicer.modes().size();
    String fault = slicer.fault();
    for (int known = found;
        known < last + MOST_BEYOND && slicer.canGoOn() && zeros.needsNext();
        known = slicer.skipped() + slicer.modes().size()) {
      slicer.findUpTo(known + 1);
      zeros = zeros(slicer);
    }
    List<Mode> modes = new ArrayList<>();
    for (int number = first + 1; number <= Math.min(last, found); number++) {
      modes.add(zeros.mode(number - 1 - slicer.skipped(), tolerance()).withNumber(number));
    }
    return spectrum(modes, slicer, fault);
  }

  /**
   * Shifts far below the spectrum are not factored, since a mass that is slightly indefinite would
   * spoil them.
   */
  private int countBelow(double bound, boolean isUpperEnd) {
    return bound < 0 && bound <= shifts.belowAll(ladder.pencil.size()).shift
        ? 0
        : shifts.countAtEnd(bound, isUpperEnd);
  }

  private SpectrumSlicer slicerFor(int first, int last) {
    boolean far = first > NEAR_THE_BOTTOM || first >= last;
    ShiftedInverse start = shifts.belowAll(far ? ladder.pencil.size() : modesOfASlice(last));
    double floor = start.shift;
    if (far && first < last) {
      ShiftedInverse nearer =
          shifts.justBelow(Math.min(range.above(), ladder.scales.infinite()), floor);
      start = nearer == null || nearer.below > first ? start : nearer;
    }
    return new SpectrumSlicer(ladder, request, start, floor, false);
  }

  private Zeros zeros(SpectrumSlicer slicer) {
    return new Zeros(
        slicer.modes(), slicer.reached(), ladder.baseline ? 0 : ladder.pencil.nullVectors().size());
  }

  /**
   * A range here is found from the first mode on, since the modes of both signs decide its numbers.
   * The inertia at a shift counts the modes between it and zero, which says which of each sign
   * belong.
   */
  private Spectrum byMagnitude() {
    ShiftedInverse base = shifts.ofDefiniteStiffness();
    // Negative modes have the places -1, -2, ..., and the others 0, 1, ...
    int from = range.isAll() ? Integer.MIN_VALUE : place(range.above());
    int to = range.isAll() ? Integer.MAX_VALUE : place(range.below());
    int wanted = (int) Math.min(request.k(), Math.max(0, (long) to - from));
    for (int count = wanted + Math.max(0, Math.max(from, -to));
        ;
        count = Math.min(2 * count, ladder.pencil.size())) {
      SpectrumSlicer slicer = new SpectrumSlicer(ladder, request, base, 0, true);
      slicer.findUpTo(wanted == 0 ? 0 : count);
      Zeros zeros = new Zeros(slicer.modes(), 0, 0);
      List<Mode> modes = new ArrayList<>();
      int positive = 0;
      int negative = 0;
      for (int i = 0; i < slicer.modes().size() && modes.size() < wanted; i++) {
        int place = slicer.modes().get(i).value() < 0 ? --negative : positive++;
        if ((place >= from && place < to) || Double.isInfinite(slicer.modes().get(i).error())) {
          modes.add(zeros.mode(i, tolerance()).withNumber(i + 1));
        }
      }
      if (modes.size() == wanted
          || slicer.modes().size() < count
          || count == ladder.pencil.size()) {
        Spectrum spectrum = spectrum(modes, slicer, slicer.fault());
        String order = "the mass has both signs, so modes come by absolute value";
        return spectrum.withNote(
            spectrum.note().isEmpty() ? order : order + "; " + spectrum.note());
      }
    }
  }

  private int place(double bound) {
    double far = ladder.scales.infinite();
    return bound == 0 ? 0 : (bound < 0 ? -1 : 1) * shifts.countAtEnd(Math.max(bound, -far), false);
  }

  /** Losing digits is what the baseline is for; it fails only when none is left. */
  private double tolerance() {
    return ladder.baseline ? 1 : Mode.TOLERANCE;
  }

  private Spectrum spectrum(List<Mode> modes, SpectrumSlicer slicer, String fault) {
    if (range.isAll() && modes.size() < request.k()) {
      throw new BadInputException(
          "k",
          request.k()
              + " eigenvalues were asked for, but the mass is singular, and only "
              + modes.size()
              + " are finite");
    }
    List<String> notes = new ArrayList<>();
    modes.stream()
        .filter(mode -> !mode.converged())
        .findFirst()
        .ifPresent(
            mode -> {
              String rounding =
                  Double.isFinite(mode.errorEstimate())
                      ? "rounding leaves few digits"
                      : "rounding leaves no certain digit";
              notes.add(
                  "at mode "
                      + mode.number()
                      + ", "
                      + (fault.isEmpty() || !Double.isNaN(mode.residual()) ? rounding : fault));
            });
    if (!ladder.baseline) {
      notes.add(
          ladder.climbed()
              ? "solved with a double-double factorization"
              : "solved with a conventional factor and double-double residuals");
    }
    return new Spectrum(
        List.copyOf(modes),
        slicer.method(),
        slicer.steps(),
        ladder.factorSeconds(),
        String.join("; ", notes));
  }
}

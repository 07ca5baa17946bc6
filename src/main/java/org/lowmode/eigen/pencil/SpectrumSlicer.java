package org.lowmode.eigen.pencil;

import static org.lowmode.base.Numbers.ROUNDOFF;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lowmode.base.Numbers;
import org.lowmode.eigen.Method;
import org.lowmode.eigen.Request;
import org.lowmode.eigen.krylov.IterationGoal.Side;
import org.lowmode.eigen.pencil.PrecisionLadder.Use;
import org.lowmode.eigen.pencil.Slice.Found;

/**
 * Walks up a spectrum slice by slice. The factorization that counts the modes of one slice is the
 * shift of the next, so a graded spectrum always has a shift near the modes in hand.
 */
final class SpectrumSlicer {
  /**
   * Modes in a slice above the first, whose Lanczos basis must also hold as many below the shift.
   */
  private static final int INTERIOR_SLICE = 24;

  /** Ends a search that keeps moving its shift without finding a mode. */
  private static final int MOST_IDLE_SLICES = 40;

  /**
   * A larger residual may cost a value its last digit, so the search is repeated with solves
   * refined to the roundoff.
   */
  private static final double GOOD_RESIDUAL = 1e-9;

  private final PrecisionLadder ladder;
  private final Request request;
  private final double floor;
  private final boolean twoSided;
  private final int skipped;
  private final List<Estimate> modes = new ArrayList<>();
  private @Nullable ShiftedInverse lower;
  private List<Estimate> guesses = List.of();
  private double reached;
  private boolean exhausted;
  private boolean amongCopies;
  private boolean lanczos;
  private int steps;
  private String fault = "";

  /**
   * Starts at some factors.
   *
   * @param floor a shift below the whole spectrum; 0 for an indefinite mass
   */
  SpectrumSlicer(
      PrecisionLadder ladder,
      Request request,
      ShiftedInverse start,
      double floor,
      boolean twoSided) {
    this.ladder = ladder;
    this.request = request;
    this.lower = start;
    this.floor = floor;
    this.twoSided = twoSided;
    this.skipped = start.below;
    this.reached = start.shift;
  }

  /** The number of modes before the first of {@link #modes}. */
  int skipped() {
    return skipped;
  }

  /** Every mode that was found, in order. */
  List<Estimate> modes() {
    return modes;
  }

  /** Any mode that was not found lies beyond this. */
  double reached() {
    return reached;
  }

  int steps() {
    return steps;
  }

  Method method() {
    return lanczos || request.method() != Method.INVERSE_ITERATION
        ? Method.LANCZOS
        : Method.INVERSE_ITERATION;
  }

  /** Why some modes are only guesses; empty if none is. */
  String fault() {
    return fault;
  }

  /**
   * Finds the modes up to a number, or all the finite ones if they are fewer. Where it cannot, it
   * fills up with guesses.
   */
  void findUpTo(int last) {
    try {
      for (int idle = 0; known() < last && !exhausted; ) {
        int before = known();
        nextSlice(last - known());
        idle = known() > before ? 0 : idle + 1;
        if (idle > MOST_IDLE_SLICES) {
          throw new OutOfReach("no shift brings the next mode within reach");
        }
      }
    } catch (OutOfReach e) {
      fault = String.valueOf(e.getMessage());
      for (int i = 0; known() < last; i++) {
        modes.add(
            i < guesses.size()
                ? guesses.get(i)
                : Estimate.guess(
                    modes.isEmpty()
                        ? reached
                        : Math.max(reached, modes.get(modes.size() - 1).value())));
      }
    }
  }

  /** Whether a call of {@link #findUpTo} could find more. */
  boolean canGoOn() {
    return !exhausted && fault.isEmpty() && !amongCopies && !twoSided;
  }

  private int known() {
    return skipped + modes.size();
  }

  private void nextSlice(int missing) {
    guesses = List.of();
    if (known() == ladder.pencil.size() || reached >= ladder.scales.infinite()) {
      exhausted = true;
      return;
    }
    ShiftedInverse inverse = usableFactors();
    ShiftInvert operator = new ShiftInvert(ladder, inverse, floor(inverse), false);
    Slice slice = search(operator, missing);
    List<Estimate> estimates = refine(operator, slice);
    if (!ladder.baseline
        && operator.accuracy() > ROUNDOFF
        && estimates.stream()
            .anyMatch(
                mode ->
                    mode.residual()
                        > GOOD_RESIDUAL
                            + Math.sqrt(inverse.roundingEnergy()) * (twoSided ? 4 : 0))) {
      operator = new ShiftInvert(ladder, inverse, floor(inverse), true);
      slice = search(operator, missing);
      estimates = refine(operator, slice);
    }
    estimates.forEach(mode -> modes.add(request.vectors() ? mode : mode.withVector(null)));
    reached = inverse.shift + slice.cut();
    lower = twoSided ? null : slice.upper();
    amongCopies = slice.amongCopies();
    if (twoSided && estimates.size() < missing) {
      guesses = List.of();
      exhausted = finiteModes() == known();
    }
  }

  /** Any shift with no mode below it serves as the floor, and the nearest serves best. */
  private double floor(ShiftedInverse inverse) {
    return inverse.below == 0 ? inverse.shift : floor;
  }

  private ShiftedInverse usableFactors() {
    ShiftedInverse inverse = lower;
    if (inverse == null
        ? !amongCopies && !twoSided
        : inverse.trusted() && !ladder.serves(inverse, Use.SOLVE)) {
      lower = null; // two sets of factors may not fit
      inverse = null;
      inverse = ladder.at(reached, Use.SOLVE, 0);
    }
    if (inverse == null) {
      throw new OutOfReach(
          "the later modes are too far from the first for rounding to leave them a digit");
    }
    if (!twoSided && inverse.below != known()) {
      throw new OutOfReach(
          "the iteration and the inertia disagree about the modes below " + Numbers.text(reached));
    }
    return inverse;
  }

  private int finiteModes() {
    Shifts shifts = new Shifts(ladder);
    double far = ladder.scales.infinite();
    return shifts.countBelow(far, 0).below() + shifts.countBelow(-far, 0).below();
  }

  private Slice search(ShiftInvert operator, int missing) {
    Side side =
        twoSided ? Side.BOTH_ENDS : operator.inverse.below == 0 ? Side.LARGEST : Side.POSITIVE_END;
    int most =
        twoSided ? missing : side == Side.LARGEST ? SliceSearch.MOST_PER_PASS : INTERIOR_SLICE;
    SliceSearch search =
        new SliceSearch(ladder, operator, side, request, Math.min(missing, most), missing <= most);
    lanczos |= search.usesLanczos();
    try {
      return search.run();
    } finally {
      steps += operator.steps();
      guesses =
          search.found().stream()
              .map(mode -> Estimate.guess(operator.inverse.shift + mode.offset()))
              .toList();
      operator.space().trim();
    }
  }

  private List<Estimate> refine(ShiftInvert operator, Slice slice) {
    List<Found> members = slice.members();
    if (members.isEmpty()) {
      return List.of();
    }
    ShiftedInverse upper = slice.upper();
    long vectors =
        RitzRefinement.vectorsHeld(ladder.pencil, members.size())
            + (request.vectors() ? modes.size() : 0);
    long held =
        operator.inverse.bytes
            + (upper == null ? 0 : upper.bytes)
            + 8 * vectors * ladder.pencil.size();
    ladder.resources.require(ladder.pencil.bytes() + held);
    List<Estimate> estimates =
        new ArrayList<>(
            new RitzRefinement(ladder, operator, slice, twoSided).run(request.shapeErrors()));
    steps += members.size();
    double shift = operator.inverse.shift;
    if (slice.amongCopies()) {
      bracketCopies(estimates, shift + slice.cut(), held);
    } else if (!estimates.stream()
        .allMatch(
            mode ->
                (twoSided || mode.value() + mode.error() > shift)
                    && Math.abs(mode.value() - shift) - mode.error() < slice.cut())) {
      throw new OutOfReach("rounding has moved a mode out of its place");
    }
    if (ladder.baseline) {
      // The conventional answer is the iteration's own. The quotient serves only to judge it.
      double[] values =
          members.stream().mapToDouble(mode -> shift + mode.offset()).sorted().toArray();
      List<Estimate> ascending =
          estimates.stream().sorted(Comparator.comparingDouble(Estimate::value)).toList();
      estimates.replaceAll(mode -> mode.movedTo(values[ascending.indexOf(mode)]));
    }
    return estimates;
  }

  /**
   * A quotient lies above its eigenvalue, and a count just below the first copy bounds them all
   * from beneath.
   */
  private void bracketCopies(List<Estimate> estimates, double cut, long held) {
    int first = (int) estimates.stream().filter(mode -> mode.value() < cut).count();
    Estimate copy = estimates.get(Math.min(first, estimates.size() - 1));
    Shifts shifts = new Shifts(ladder);
    // Copies that were not found may lie a little lower than those that were.
    for (double step = 2 * copy.error(); ; step = 16 * step + Double.MIN_NORMAL) {
      Shifts.Count count = shifts.countBelow(Math.max(cut, copy.value() - step), held);
      if (count.below() == known() + first || copy.value() - step <= cut) {
        for (int i = first; i < estimates.size(); i++) {
          Estimate mode = estimates.get(i);
          estimates.set(i, mode.withError(mode.error() + (mode.value() - count.point())));
        }
        return;
      }
    }
  }
}

package org.lowmode.eigen.pencil;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lowmode.base.Numbers;
import org.lowmode.eigen.Method;
import org.lowmode.eigen.Request;
import org.lowmode.eigen.krylov.BlockLanczos;
import org.lowmode.eigen.krylov.IterationGoal;
import org.lowmode.eigen.krylov.Lanczos;
import org.lowmode.eigen.krylov.SymmetricSubspaceIteration;
import org.lowmode.eigen.pencil.PrecisionLadder.Use;
import org.lowmode.eigen.pencil.Slice.Found;
import org.lowmode.kernel.Blas;

/**
 * Finds the vectors of one slice: all the modes from a shift up to a cut. Lanczos runs in passes
 * and locks what it finds. The cut goes into a gap after the wanted modes, and the passes go on
 * until they have as many as the inertia there says, or a block run has shown that none is missing.
 * With an indefinite mass the shift is 0, and the slice reaches equally far to both sides.
 */
final class SliceSearch implements IterationGoal {
  /**
   * Chosen: the vectors' error enters the values squared, and over a gap of 1e-4 this leaves a
   * roundoff.
   */
  private static final double FOR_VALUES = 2e-11;

  /** Chosen: over such a gap this leaves a shape eight digits. */
  private static final double FOR_SHAPES = 1e-12;

  /**
   * Chosen: the least gap for a cut, against its distance from the shift. The error bound divides
   * by it.
   */
  private static final double LEAST_GAP = 1e-4;

  /** The same against the eigenvalue, so that a double fits well inside the gap. */
  private static final double LEAST_RELATIVE_GAP = 1e-12;

  /**
   * How much nearer than a slice's modes one below its shift may be. Refinement amplifies that one
   * as much.
   */
  private static final double NEARER_BEHIND = 1e3;

  /** Modes sought beyond those wanted, among which to find a wide gap. */
  static final int GUARD = 2;

  /**
   * With this many spare copies of a value in hand, counting just below it is cheaper than finding
   * them all.
   */
  private static final int MANY_COPIES = 16;

  /**
   * Spare modes with no gap among them that show a crowd. More than the six rigid-body modes of a
   * solid.
   */
  private static final int CROWD = 8;

  /**
   * Measured: with shorter vectors, the projected problem of a block run above the lowest slice
   * costs more than it saves.
   */
  private static final int LONG_VECTORS = 8000;

  /** The most pairs in one pass, which keeps the projected problem small. */
  static final int MOST_PER_PASS = 40;

  /** Chosen: some twenty times what a pass usually takes. */
  private static final int STEPS_PER_PASS = 3000;

  private final PrecisionLadder ladder;
  private final ShiftInvert operator;
  private final ShiftedInverse lower;
  private final Side side;
  private final boolean powerIteration;
  private final double tolerance;
  private int wanted;
  private boolean last;
  private final List<Found> found = new ArrayList<>();

  /**
   * What is known of the next eigenvalue beyond those found, where the search has given up on it;
   * else NaN.
   */
  private double frontier = Double.NaN;

  /** A block run has shown that every mode within this distance is found. */
  private double cleared;

  private double behind = Double.POSITIVE_INFINITY;
  private double ahead;
  private double spread;
  private boolean mayMove = true;
  private boolean blocksHelp;
  private int passWanted;
  private int lastStep;

  /**
   * Prepares a search for the next modes.
   *
   * @param last whether no mode after the wanted ones is needed
   */
  SliceSearch(
      PrecisionLadder ladder,
      ShiftInvert operator,
      Side side,
      Request request,
      int wanted,
      boolean last) {
    this.ladder = ladder;
    this.operator = operator;
    this.lower = operator.inverse;
    this.side = side;
    Method method = request.method();
    this.tolerance = request.shapeErrors() ? FOR_SHAPES : FOR_VALUES;
    this.powerIteration = method == Method.INVERSE_ITERATION && side == Side.LARGEST;
    this.blocksHelp =
        lower.panels != null
            && (side == Side.LARGEST
                || (side == Side.POSITIVE_END && ladder.pencil.size() >= LONG_VECTORS))
            && method != Method.INVERSE_ITERATION
            && !ladder.baseline;
    this.wanted = wanted;
    this.last = last;
  }

  boolean usesLanczos() {
    return !powerIteration;
  }

  /** What has been found so far, nearest first. */
  List<Found> found() {
    return found;
  }

  Slice run() {
    if (lower.shift < 0 && !ladder.baseline) {
      ladder.pencil.nullVectors().forEach(this::lockNullVector);
    }
    while (found.size() < wanted || !(distance(found.size() - 1) < Math.min(cleared, reach()))) {
      int end = chooseEnd();
      Slice slice =
          end > 0
              ? cutAfter(end)
              : endsAmongCopies() ? amongCopies() : endsInCrowd() ? beforeCrowd() : extend();
      if (slice != null) {
        return slice;
      }
    }
    return new Slice(List.copyOf(found), cleared, null, false);
  }

  private void lockNullVector(double[] vector) {
    double[] unit = vector.clone();
    Blas.scale(unit, Blas.unitScale(unit));
    Blas.scale(unit, 1 / operator.space().project(unit));
    operator.space().lock(unit);
    operator.expect(-lower.shift);
    found.add(new Found(-lower.shift, unit));
  }

  /** One more pass. It gives a slice only where the shift has moved instead. */
  private @Nullable Slice extend() {
    End end = pass(Math.max(wanted + GUARD - found.size(), GUARD), reach());
    if (end == End.CONVERGED) {
      return null;
    }
    if (!found.isEmpty()) {
      frontier = end == End.NEW_SHIFT ? ahead : Math.max(reach(), 2 * distance(found.size() - 1));
      return end == End.NEW_SHIFT ? beforeCrowd() : null;
    }
    Shifts shifts = new Shifts(ladder);
    boolean crowd = end == End.NEW_SHIFT && spread > 0;
    ShiftedInverse moved =
        crowd
            ? shifts.towardsCrowd(lower, ahead, spread)
            : shifts.acrossGap(
                lower,
                Math.min(behind, ladder.scales.typical()),
                end == End.NEW_SHIFT ? ahead : Double.POSITIVE_INFINITY);
    if (moved.shift <= lower.shift && end != End.NEW_SHIFT) {
      throw new OutOfReach("the iteration does not find a mode that the inertia shows");
    }
    mayMove = false;
    return movedTo(moved);
  }

  /** Seeks more modes within a distance. It counts as converged only if it finds some. */
  private End pass(int count, double within) {
    if (operator.space().dimension() == 0) {
      return End.CLEAR;
    }
    passWanted = Math.max(1, Math.min(count, MOST_PER_PASS));
    lastStep = operator.steps() + STEPS_PER_PASS;

    Outcome outcome = iterate(within);
    int before = found.size();
    for (Pair pair : outcome.pairs()) {
      Found next = new Found(operator.distance(pair.value()), pair.vector());
      if ((next.offset() > 0 || side == Side.BOTH_ENDS)
          && next.distance() < within
          && lower.shift + next.distance() < ladder.scales.infinite()) {
        found.add(next);
        operator.space().lock(next.vector());
      }
    }
    found.sort(Comparator.comparingDouble(Found::distance));
    if (outcome.end() == End.OUT_OF_STEPS) {
      throw new OutOfReach("the iteration did not converge in " + STEPS_PER_PASS + " steps");
    }
    return outcome.end() == End.CONVERGED && found.size() == before ? End.CLEAR : outcome.end();
  }

  private Outcome iterate(double within) {
    // Only Lanczos on one vector can show that nothing is left, as a singular mass needs.
    if (powerIteration && within == Double.POSITIVE_INFINITY) {
      return SymmetricSubspaceIteration.run(operator, this);
    }
    if (blocksHelp && BlockLanczos.suits(operator.space().dimension(), passWanted)) {
      // Factors at the cut are the next slice's shift. After the last they would only count.
      boolean proving = last && found.size() < wanted && operator.canProve();
      BlockLanczos.Result result =
          BlockLanczos.run(
              operator, this, proving ? Math.max(1, passWanted - GUARD) : passWanted, proving);
      Outcome outcome = result.outcome();
      blocksHelp =
          outcome.pairs().stream().anyMatch(pair -> operator.distance(pair.value()) < within);
      // The factors' eigenvalues may be a sixteenth of the least gap away from the pencil's.
      double clear = operator.distance(result.clearAbove()) * (1 - BlockLanczos.GAP / 16);
      cleared =
          clear < within && lower.shift + clear < ladder.scales.infinite()
              ? Math.max(cleared, clear)
              : cleared;
      if (blocksHelp || outcome.end() != End.CONVERGED) {
        return outcome;
      }
    }
    return Lanczos.run(operator, this, operator.ritzValue(within));
  }

  /**
   * How far from the shift a mode can be resolved. Deflating a rounded vector leaves a false
   * eigenvalue as far off as its energy is above that of its rounding. One side has later slices
   * for what is beyond six decades; both sides together have only this one.
   */
  private double reach() {
    double depth =
        Math.max(
            side == Side.BOTH_ENDS ? 1e-20 : 1e-6, Math.min(1e3 * lower.roundingEnergy(), 1e-2));
    return Math.min(
        found.isEmpty() ? Double.POSITIVE_INFINITY : found.get(0).distance() / depth,
        NEARER_BEHIND * behind);
  }

  /**
   * The distance of the mode with this index, or of the frontier after the last; NaN if that is not
   * known.
   */
  private double distance(int index) {
    return index < found.size() ? found.get(index).distance() : frontier;
  }

  /** How many modes come before the widest gap that will do, or 0 if more must be found first. */
  private int chooseEnd() {
    int least =
        Math.max(
            1,
            (int) found.stream().limit(wanted).filter(mode -> mode.distance() <= reach()).count());
    if (least < wanted && least == found.size() && Double.isNaN(frontier)) {
      return 0;
    }
    int best = 0;
    double widest = LEAST_GAP;
    for (int end = least; end <= found.size() && (best == 0 || end <= least + GUARD); end++) {
      double gap = distance(end) - distance(end - 1);
      if (gap > widest * distance(end - 1)
          && gap > LEAST_RELATIVE_GAP * Math.abs(lower.shift + distance(end - 1))) {
        // Beyond a factor 2 a wider gap is no better, and the modes before it cost time.
        widest = gap > distance(end - 1) ? Double.POSITIVE_INFINITY : gap / distance(end - 1);
        best = end;
      }
    }
    return best;
  }

  /**
   * Counts in the gap after some modes, and finds what is missing. Null where an earlier gap turns
   * up.
   */
  private @Nullable Slice cutAfter(int end) {
    if (!lower.trusted()) {
      throw new OutOfReach("rounding leaves no certain digit");
    }
    double near = distance(end - 1);
    double gap = Math.min(distance(end), Math.max(reach(), 2 * near)) - near;
    mayMove = false;
    for (double share : new double[] {0.5, 0.3, 0.7}) {
      double cut = (lower.shift + (near + share * gap)) - lower.shift;
      int mirrored = 0;
      if (side == Side.BOTH_ENDS) {
        ShiftedInverse mirror = ladder.at(-cut, Use.COUNT, held());
        mirrored = mirror == null ? -1 : mirror.below;
      }
      ShiftedInverse upper = mirrored < 0 ? null : ladder.at(lower.shift + cut, Use.COUNT, held());
      if (upper != null) {
        return complete(upper, cut, upper.below - lower.below + mirrored);
      }
    }
    throw new OutOfReach(
        "rounding leaves it uncertain how many eigenvalues lie below "
            + Numbers.text(lower.shift + near + gap / 2));
  }

  private @Nullable Slice complete(ShiftedInverse upper, double cut, int expected) {
    for (int inside = countWithin(cut); inside != expected; inside = countWithin(cut)) {
      if (expected - inside > MANY_COPIES) {
        int end = chooseEnd();
        if (end > 0 && end < inside) {
          return null;
        }
        if (endsAmongCopies()) {
          return amongCopies();
        }
      }
      findMissing(expected - inside, cut);
    }
    return new Slice(List.copyOf(found.subList(0, expected)), cut, upper, false);
  }

  private void findMissing(int count, double within) {
    if (count < 0 || pass(count, within) != End.CONVERGED) {
      throw new OutOfReach(
          "the iteration and the inertia disagree about the modes below "
              + Numbers.text(lower.shift + within));
    }
  }

  private int countWithin(double cut) {
    return (int) found.stream().filter(mode -> mode.distance() < cut).count();
  }

  private boolean endsAmongCopies() {
    return last
        && side != Side.BOTH_ENDS
        && found.size() >= wanted + MANY_COPIES
        && areCopies(wanted - 1, wanted + MANY_COPIES - 1);
  }

  private boolean areCopies(int from, int to) {
    return distance(to) - distance(from)
        <= 16 * Math.max(tolerance, operator.accuracy()) * distance(from);
  }

  /** Whether the modes after the wanted ones differ, but too little for a cut at this shift. */
  private boolean endsInCrowd() {
    return mayMove
        && side != Side.BOTH_ENDS
        && found.size() >= wanted + CROWD
        && !areCopies(wanted - 1, found.size() - 1);
  }

  /** Leaves a crowd to a later slice, whose shift is near enough to open its gaps. */
  private @Nullable Slice beforeCrowd() {
    mayMove = false;
    for (int end = Math.min(wanted, found.size()); end > 0; end--) {
      if (distance(end) > (1 + LEAST_GAP) * distance(end - 1)) {
        last &= end == wanted;
        wanted = end;
        return null;
      }
    }
    frontier = Double.NaN;
    double width =
        Math.max(
            distance(found.size() - 1) - distance(0),
            LEAST_RELATIVE_GAP * Math.abs(lower.shift + distance(0)));
    return movedTo(new Shifts(ladder).towardsCrowd(lower, distance(0), width));
  }

  /** The empty slice up to other factors; null if they are no further on. */
  private @Nullable Slice movedTo(ShiftedInverse moved) {
    return moved.shift > lower.shift
        ? new Slice(List.of(), moved.shift - lower.shift, moved, false)
        : null;
  }

  /**
   * The slice whose cut lies just below the last value, once nothing is missing before that value's
   * copies.
   */
  private @Nullable Slice amongCopies() {
    double cut = distance(wanted - 1) * (1 - LEAST_GAP);
    Shifts.Count count = new Shifts(ladder).countBelow(lower.shift + cut, held());
    int missing = count.below() - lower.below - countWithin(cut);
    if (count.point() < lower.shift + cut * (1 - LEAST_GAP)) {
      throw new OutOfReach("rounding leaves it uncertain which modes lie below a repeated one");
    }
    if (missing != 0) {
      findMissing(missing, cut);
      return null;
    }
    return new Slice(List.copyOf(found), cut, null, true);
  }

  /** The heap in the factors and the locked vectors. */
  long held() {
    return lower.bytes + 8L * ladder.pencil.size() * found.size();
  }

  @Override
  public int wanted() {
    return passWanted;
  }

  @Override
  public Side side() {
    return side;
  }

  /**
   * The operator's error is relative to a pass's largest value, and must stay near 1e-7 of its
   * least.
   */
  @Override
  public double range(boolean gapFollows) {
    return Math.max(
        RANGE, Math.min(1e-7 / Math.max(operator.accuracy(), lower.roundingEnergy()), 1e4));
  }

  @Override
  public double tolerance(boolean gapFollows) {
    return tolerance;
  }

  @Override
  public boolean outOfSteps() {
    return operator.steps() >= lastStep;
  }

  @Override
  public void reserve(int vectors) {
    ladder.resources.require(ladder.pencil.bytes() + held() + 8L * ladder.pencil.size() * vectors);
  }

  @Override
  public double noise(double value) {
    return 2 * RANGE * Math.max(operator.accuracy(), Math.sqrt(lower.roundingEnergy()));
  }

  /** Stops where the next mode lies far beyond the last one, or in a crowd far from the shift. */
  @Override
  public boolean wantsNewShift(double[] values, boolean slow) {
    double least = values[values.length - 1];
    if (side == Side.POSITIVE_END && least < 0) {
      behind = Math.min(behind, operator.distance(-least));
    }
    if (!mayMove || side == Side.BOTH_ENDS) {
      return false;
    }
    // A Ritz value never overstates the largest eigenvalue, unless it is all rounding.
    ahead = values[0] > 0 ? operator.distance(values[0]) : Double.POSITIVE_INFINITY;
    spread = 0;
    if (found.isEmpty() && ahead > 16 * behind) {
      ahead = ahead > 1e6 * behind ? Double.POSITIVE_INFINITY : ahead;
      return true;
    }
    for (int first = 0; first < passWanted && first + CROWD < values.length; first++) {
      if (values[first + CROWD] > (1 - CROWD * LEAST_GAP) * values[first] && values[first] > 0) {
        // The modes before a crowd are worth finishing here.
        passWanted = Math.max(1, first);
        slow |= first == 0;
        break;
      }
    }
    double later = values[Math.min(Math.max(passWanted, CROWD), values.length - 1)];
    if (!slow || !(later > 0)) {
      return false;
    }
    spread =
        Math.max(
            operator.distance(later) - ahead, LEAST_RELATIVE_GAP * Math.abs(lower.shift + ahead));
    return 16 * spread < ahead;
  }
}

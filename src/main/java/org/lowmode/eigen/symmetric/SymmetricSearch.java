package org.lowmode.eigen.symmetric;

import static org.lowmode.base.Numbers.ROUNDOFF;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lowmode.eigen.Method;
import org.lowmode.eigen.Mode;
import org.lowmode.eigen.Request;
import org.lowmode.eigen.Spectrum;
import org.lowmode.eigen.krylov.BlockLanczos;
import org.lowmode.eigen.krylov.InnerProduct;
import org.lowmode.eigen.krylov.IterationGoal;
import org.lowmode.eigen.krylov.IterationGoal.End;
import org.lowmode.eigen.krylov.IterationGoal.Outcome;
import org.lowmode.eigen.krylov.IterationGoal.Pair;
import org.lowmode.eigen.krylov.Lanczos;
import org.lowmode.eigen.krylov.PlainLanczos;
import org.lowmode.eigen.krylov.SearchSpace;
import org.lowmode.eigen.krylov.SelfAdjointOperator;
import org.lowmode.eigen.krylov.SymmetricSubspaceIteration;
import org.lowmode.kernel.Blas;
import org.lowmode.kernel.BlockKernel;
import org.lowmode.kernel.Kernels;

/**
 * Finds the k lowest modes of a symmetric problem, in passes that each lock what they find.
 *
 * <p>A pass sees one copy of a repeated eigenvalue, but its lowest value is the lowest that was not
 * locked. That value is the frontier: every eigenvalue below it is known, with its multiplicity.
 * The search ends when k modes lie at or below the frontier, and no mode beyond it counts as
 * converged.
 */
final class SymmetricSearch {
  /** Larger requests take several passes, which keeps the projected problems small. */
  static final int MOST_PER_PASS = 40;

  /** The same for a block run, whose orthogonalization grows with the square of this. */
  private static final int MOST_PER_RUN = 112;

  /** Four times this, squared and over {@link BlockLanczos#GAP}, is a roundoff. */
  private static final double EARLY_RESIDUAL = 1e-10;

  /**
   * Rounding leaves this many roundoffs between two close modes at the end of a run, which their
   * estimates then show.
   */
  private static final double WIDE_RANGE = 256;

  /**
   * Measured on planar meshes: for fewer modes, the larger basis of a block run costs more than its
   * solves save.
   */
  private static final int LEAST_FOR_BLOCKS = 5;

  /** Modes beyond the k-th that are found, at most, to see the gap after it. */
  private static final int MOST_BEYOND = 8;

  private final SymmetricProblem problem;
  private final Request request;
  private final int stepsPerPass;
  private final NullSpace nullSpace;
  private final SearchSpace space;
  private final ShiftStrategy shifts;
  private final EigenvalueEstimator estimator;
  private final @Nullable ShapeErrors shapeErrors;
  private final List<Mode> found = new ArrayList<>();
  private double frontier;
  private double lowest;
  private int steps;
  private boolean blocksHelp = true;

  SymmetricSearch(SymmetricProblem problem, Request request, int stepsPerPass) {
    this.problem = problem;
    this.request = request;
    this.stepsPerPass = stepsPerPass;
    this.nullSpace = problem.nullSpace();
    this.space =
        new SearchSpace(problem.size(), nullSpace, InnerProduct.EUCLIDEAN, request.resources());
    this.shifts = new ShiftStrategy(problem);
    this.shapeErrors = request.shapeErrors() ? new ShapeErrors(space, nullSpace) : null;
    this.estimator = new EigenvalueEstimator(shifts, space, request, shapeErrors);
    this.frontier = problem.safeShift() > problem.firstShift() ? Double.NEGATIVE_INFINITY : 0;
    this.lowest = nullSpace.dimension() > 0 ? 0 : Double.POSITIVE_INFINITY;
  }

  Spectrum run() {
    boolean stuck = false;
    while (true) {
      double last = target();
      if (space.dimension() == 0 && !stuck) {
        frontier = Double.POSITIVE_INFINITY;
      }
      if (confirmed(last) || (stuck && last < Double.POSITIVE_INFINITY)) {
        return spectrum();
      }
      if (!stuck && last == Double.POSITIVE_INFINITY && suitsBlocks() && searchInBlocks()) {
        continue;
      }
      ScaledPass pass = new ScaledPass(stuck ? 0 : stepsPerPass, false);
      Outcome outcome = iterate(pass, last);
      switch (outcome.end()) {
        case NEW_SHIFT -> {
          space.trim();
          shifts.move();
        }
        case CLEAR -> frontier = last;
        case CONVERGED, OUT_OF_STEPS -> {
          stuck |= outcome.end() == End.OUT_OF_STEPS;
          lockAll(outcome.pairs(), pass.scale, stuck);
        }
      }
    }
  }

  private int missing() {
    return request.k() - nullSpace.dimension() - found.size();
  }

  /** The modes that the next run of block Lanczos seeks. */
  static int blockShare(int missing) {
    int runs = Math.max(1, (missing + MOST_PER_RUN - 1) / MOST_PER_RUN);
    return (missing + runs - 1) / runs;
  }

  static boolean blocksPay(long dimension, int share) {
    return share >= LEAST_FOR_BLOCKS && BlockLanczos.suits(dimension, share);
  }

  private boolean suitsBlocks() {
    if (!blocksHelp
        || request.method() == Method.INVERSE_ITERATION
        || !blocksPay(space.dimension(), blockShare(missing()))) {
      return false;
    }
    // Announced before the factorization, the work finds its kernel compiled.
    Kernels.panelForWork(1e4 * problem.size());
    return shifts.inverse().gainsFromBlocks();
  }

  /**
   * One run of block Lanczos. False if it has come to nothing, and single vectors must take over.
   */
  private boolean searchInBlocks() {
    // A shape is only as good as its residual, whereas a value feels the square of that.
    boolean valuesOnly = shapeErrors == null;
    ScaledPass pass = new ScaledPass(stepsPerPass, valuesOnly);
    BlockLanczos.Result result = BlockLanczos.run(pass, pass, blockShare(missing()), true);
    List<Pair> pairs = result.outcome().pairs();
    boolean proved = Double.isFinite(result.clearAbove());
    if (result.outcome().end() == End.NEW_SHIFT) {
      space.trim();
      shifts.move();
      return true;
    }
    blocksHelp = !pairs.isEmpty();
    if (proved && valuesOnly) {
      List<Mode> modes = estimator.estimateAll(pairs, pass.scale, result.clearAbove(), found);
      for (int i = 0; i < modes.size(); i++) {
        lock(modes.get(i), pairs.get(i).vector());
      }
    } else if (blocksHelp) {
      lockAll(pairs, pass.scale, false);
    }
    frontier =
        proved ? Math.max(frontier, pass.scale / result.clearAbove() - shifts.shift()) : frontier;
    return blocksHelp;
  }

  /** With k modes in hand, a pass only has to show that none was missed, or to find it. */
  private Outcome iterate(ScaledPass pass, double last) {
    if (last < Double.POSITIVE_INFINITY) {
      return Lanczos.run(pass, pass, pass.scale / (last + shifts.shift()));
    }
    if (request.method() == Method.INVERSE_ITERATION) {
      return SymmetricSubspaceIteration.run(pass, pass);
    }
    return PlainLanczos.suits(space, pass)
        ? PlainLanczos.run(pass, pass)
        : Lanczos.run(pass, pass, 0);
  }

  /**
   * How far the frontier must come. A shape's error depends on the gap to the next mode, so that
   * takes it a little further.
   */
  private double target() {
    double last = lastWanted();
    boolean separate =
        shapeErrors != null
            && last != 0
            && found.size() + nullSpace.dimension() < request.k() + MOST_BEYOND;
    return separate
        ? last + ShapeErrors.SEPARATION * Math.min(Math.abs(last), Math.abs(last + shifts.shift()))
        : last;
  }

  /** The k-th lowest eigenvalue in hand, or infinity. */
  private double lastWanted() {
    double[] values = found.stream().mapToDouble(Mode::real).sorted().toArray();
    int zeros = nullSpace.dimension();
    int index = request.k() - 1;
    if (index < values.length && values[index] < 0) {
      return values[index];
    }
    if (index >= values.length + zeros) {
      return Double.POSITIVE_INFINITY;
    }
    return index < zeros ? 0 : Math.max(0, values[index - zeros]);
  }

  private boolean confirmed(double value) {
    return value < Double.POSITIVE_INFINITY && value - 4 * ROUNDOFF * Math.abs(value) <= frontier;
  }

  /** The first pair moves the frontier, unless some pass has failed to converge. */
  private void lockAll(List<Pair> pairs, double scale, boolean stuck) {
    int first = found.size();
    for (Pair pair : pairs) {
      double distance = scale / Math.max(pair.value(), 1e-100);
      lock(estimator.estimate(pair.vector(), distance, found), pair.vector());
      frontier = stuck ? frontier : Math.max(frontier, found.get(first).real());
    }
  }

  private void lock(Mode mode, double[] z) {
    steps++;
    if (!Double.isFinite(mode.real())) {
      throw new ArithmeticException(
          "mode " + (found.size() + 1) + " is out of the range of double precision");
    }
    // A value that is all rounding must not push the certain ones out of their places.
    found.add(!mode.converged() && mode.real() < frontier ? mode.withValue(frontier) : mode);
    lowest = Math.min(lowest, found.get(found.size() - 1).real());
    space.lock(z);
    shifts.modeFound();
  }

  private Spectrum spectrum() {
    List<Mode> all = new ArrayList<>();
    for (int i = 0; i < Math.min(nullSpace.dimension(), request.k()); i++) {
      Mode zero = new Mode(0, 0, 0, 0, true, null).withMultiplicity(nullSpace.dimension());
      all.add(
          request.vectors()
              ? zero.withVector(nullSpace.shape(i)).withShapeError(ShapeErrors.EXACT_SHAPE)
              : zero);
    }
    for (Mode mode : found) {
      all.add(shapeErrors == null ? mode : shapeErrors.apply(mode, frontier));
    }
    all.sort(Comparator.comparingDouble(Mode::real));
    List<Mode> modes = new ArrayList<>();
    String note = "";
    for (Mode mode : all.subList(0, request.k())) {
      boolean placed = confirmed(mode.real());
      boolean good = placed && mode.converged() && mode.errorEstimate() <= problem.tolerableError();
      // A value that may have another below it says nothing certain about this mode.
      double estimate = placed ? mode.errorEstimate() : Double.POSITIVE_INFINITY;
      mode = placed || shapeErrors == null ? mode : mode.withShapeError(Double.POSITIVE_INFINITY);
      modes.add(mode.withEstimate(estimate, good));
      if (!good && note.isEmpty()) {
        note = fault(placed, mode) + " at mode " + modes.size();
      }
    }
    Method method =
        request.method() == Method.INVERSE_ITERATION ? Method.INVERSE_ITERATION : Method.LANCZOS;
    return new Spectrum(List.copyOf(modes), method, steps, shifts.factorSeconds(), note);
  }

  private String fault(boolean placed, Mode mode) {
    if (!placed) {
      return "the iteration did not converge in " + stepsPerPass + " steps";
    }
    return mode.converged() ? "rounding leaves few digits" : "rounding leaves no certain digit";
  }

  /** A pass over the current inverse, times a power of two that keeps its squares in range. */
  private final class ScaledPass implements SelfAdjointOperator, IterationGoal {
    private final SymmetricInverse inverse = shifts.inverse();
    private final int lastStep;
    private final boolean valuesOnly;
    private double scale;

    /**
     * For values alone, a pass that shows a gap after the last may stop early and reach further.
     */
    ScaledPass(int budget, boolean valuesOnly) {
      this.valuesOnly = valuesOnly;
      lastStep = steps + budget;
      boolean known = lowest < Double.POSITIVE_INFINITY && lowest + shifts.shift() > 0;
      scale = known ? scaleNear(lowest + shifts.shift()) : 0;
    }

    /** Ordinary magnitudes are left alone, which saves a pass over each vector. */
    private static double scaleNear(double value) {
      int exponent = Math.getExponent(value);
      return Math.abs(exponent) < 32 ? 1 : Math.scalb(1.0, exponent);
    }

    @Override
    public SearchSpace space() {
      return space;
    }

    @Override
    public int wanted() {
      int missing = missing();
      int useful = missing > 0 ? missing : Math.max(1, request.k() / 2);
      return Math.min(useful, MOST_PER_PASS);
    }

    @Override
    public double[] apply(double[] x) {
      request.resources().checkpoint();
      steps++;
      double[] image = space.copy(x);
      inverse.apply(image, scale == 0 ? 1 : scale);
      if (scale == 0) {
        scale = scaleNear(Blas.unitScale(image));
        Blas.scale(image, scale);
      }
      return image;
    }

    @Override
    public void applyToPanel(double[] panel) {
      request.resources().checkpoint();
      steps += BlockKernel.VECTORS;
      inverse.applyToPanel(panel);
      scale = scale == 0 ? scaleNear(Blas.unitScale(panel)) : scale;
      Blas.scale(panel, scale);
    }

    @Override
    public double tolerance(boolean gapFollows) {
      return gapFollows && valuesOnly ? EARLY_RESIDUAL : ROUNDOFF;
    }

    @Override
    public double lossOfOrthogonality() {
      // The lowest mode magnifies it by the range, in the residuals of the others.
      return valuesOnly ? 4 * EARLY_RESIDUAL / WIDE_RANGE : 0;
    }

    @Override
    public double range(boolean gapFollows) {
      return gapFollows && valuesOnly ? WIDE_RANGE : RANGE;
    }

    @Override
    public boolean outOfSteps() {
      return steps >= lastStep;
    }

    @Override
    public void reserve(int vectors) {
      long held = (request.vectors() ? 2L : 1L) * space.lockedCount() + vectors;
      request.resources().require(problem.bytes() + 8 * held * problem.size());
    }

    @Override
    public double noise(double value) {
      return inverse.noise(scale / value);
    }

    @Override
    public boolean wantsNewShift(double[] values, boolean slow) {
      double later = slow && values.length > 1 ? values[Math.min(wanted(), values.length - 1)] : 0;
      return shifts.plan(scale / Math.max(values[0], 0), scale / Math.max(later, 0), lowest);
    }
  }
}

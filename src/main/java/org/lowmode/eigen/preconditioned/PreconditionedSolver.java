package org.lowmode.eigen.preconditioned;

import static org.lowmode.base.Numbers.ROUNDOFF;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.lowmode.eigen.Method;
import org.lowmode.eigen.Mode;
import org.lowmode.eigen.Request;
import org.lowmode.eigen.Spectrum;
import org.lowmode.eigen.symmetric.NullSpace;
import org.lowmode.matrix.DominantMatrix;
import org.lowmode.matrix.Mass;

/**
 * The lowest modes of A x = λ M x for a symmetric A = D(M, v), with no exact factor. Zeros come
 * from the graph. The others are found in passes, each from a new random block, with the earlier
 * modes deflated. A pass ends at a dozen modes, or where the spectrum leaps.
 */
public final class PreconditionedSolver {
  /** Chosen: ten times what a pass takes on a crowded spectrum, so only a hopeless one meets it. */
  public static final int MOST_STEPS = 4000;

  private static final String NOTE = "an approximate factor preconditioned this solve";

  /** Counted: a null vector is rounded twice as it is normalized, and twice as it is scaled. */
  private static final double EXACT_SHAPE = 4 * ROUNDOFF;

  private final Request request;
  private final NullSpace nullSpace;
  private final List<Mode> found = new ArrayList<>();
  private String fault = "";
  private int solves;
  private double factorSeconds;

  private PreconditionedSolver(NullSpace nullSpace, Request request) {
    this.nullSpace = nullSpace;
    this.request = request;
  }

  /**
   * Finds the modes. The matrix may be singular or reducible, and have entries and v of any sign.
   *
   * @param mostSteps a pass that takes more is given up, and its modes are not converged
   * @throws org.lowmode.ldu.BreakdownException if the weights overflow the iteration
   */
  public static Spectrum solve(DominantMatrix matrix, Mass mass, Request request, int mostSteps) {
    Request.requireModes(request.k(), matrix.size());
    PreconditionedSolver solver = new PreconditionedSolver(NullSpace.of(matrix, mass), request);
    int zeros = solver.nullSpace.dimension();
    boolean semidefinite = !matrix.hasDeficit();
    int wanted = semidefinite ? request.k() - zeros : Math.min(request.k(), matrix.size() - zeros);
    if (wanted > 0) {
      solver.search(new ScaledProblem(matrix, mass, request.resources()), wanted, mostSteps);
    }
    return solver.spectrum(semidefinite);
  }

  private void search(ScaledProblem problem, int wanted, int mostSteps) {
    Deflation deflation = new Deflation(problem, nullSpace);
    Preconditioner preconditioner = new Preconditioner(problem, deflation);
    RitzBasis basis = new RitzBasis(problem, deflation);
    Davidson davidson = new Davidson(problem, deflation, preconditioner, basis);
    boolean settled = true;
    while (found.size() < wanted || (settled && deflation.left() > 0 && undercuts(wanted))) {
      // Once a pass has failed, the later ones only fill the list.
      Davidson.Outcome outcome =
          davidson.pass(
              Math.max(1, wanted - found.size()), request.shapeErrors(), settled ? mostSteps : 0);
      settled = outcome.settled();
      ClosingStep closing =
          new ClosingStep(
              problem, deflation, preconditioner, basis, outcome, request.shapeErrors());
      for (int j = 0; j < outcome.found(); j++) {
        Mode mode = closing.mode(j, settled, request.vectors());
        found.add(mode);
        deflation.lock(closing.locked(j));
        if (!mode.converged() && fault.isEmpty()) {
          fault = settled ? cause(problem, mode) : "it did not settle in " + mostSteps + " steps";
        }
      }
      basis.release(Arrays.copyOfRange(outcome.block(), outcome.found(), outcome.block().length));
    }
    solves = preconditioner.solves();
    factorSeconds = preconditioner.factorSeconds();
  }

  /**
   * Whether the last pass ended below a wanted mode. Earlier ones then missed some, and more may
   * be.
   */
  private boolean undercuts(int wanted) {
    Mode last = found.get(found.size() - 1);
    return found.stream()
            .filter(mode -> !(mode.real() - error(mode) > last.real() + error(last)))
            .count()
        < wanted;
  }

  private static String cause(ScaledProblem problem, Mode mode) {
    return Math.abs(mode.real()) < Mode.TOLERANCE * problem.offset
        ? "the negative part of the diagonal cancels a value"
        : "the weights are too strongly graded for it";
  }

  /** Unless the matrix is semidefinite, the place of a zero is only as sure as the other modes. */
  private Spectrum spectrum(boolean semidefinite) {
    found.sort(Comparator.comparingDouble(Mode::real));
    List<Mode> modes = new ArrayList<>();
    int zeros = 0;
    for (int next = 0; modes.size() < request.k(); ) {
      if (zeros < nullSpace.dimension() && (next == found.size() || found.get(next).real() >= 0)) {
        modes.add(zero(zeros++, semidefinite || fault.isEmpty()));
      } else {
        modes.add(withAllCopies(found.get(next++)));
      }
    }
    String note =
        modes.stream().allMatch(Mode::converged)
            ? NOTE
            : NOTE + ", and " + fault + "; method=lanczos takes the exact factor";
    return new Spectrum(List.copyOf(modes), Method.DAVIDSON, solves, factorSeconds, note);
  }

  private Mode zero(int index, boolean placed) {
    Mode zero =
        new Mode(0, 0, placed ? 0 : Double.POSITIVE_INFINITY, 0, placed, null)
            .withMultiplicity(nullSpace.dimension());
    return request.vectors()
        ? zero.withVector(nullSpace.shape(index)).withShapeError(EXACT_SHAPE)
        : zero;
  }

  /** A pass has counted only the copies in its own block. */
  private Mode withAllCopies(Mode mode) {
    long copies =
        found.stream()
            .filter(other -> other.converged() && mode.converged())
            .filter(other -> Math.abs(other.real() - mode.real()) <= error(other) + error(mode))
            .count();
    return mode.withMultiplicity(Math.max(mode.multiplicity(), (int) copies));
  }

  private static double error(Mode mode) {
    return mode.errorEstimate() * Math.abs(mode.real());
  }
}

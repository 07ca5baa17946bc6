package org.lowmode.operator;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.lowmode.eigen.GeneralSolver;
import org.lowmode.eigen.Mode;
import org.lowmode.eigen.Request;
import org.lowmode.eigen.Spectrum;
import org.lowmode.eigen.SymmetricSolver;
import org.lowmode.ldu.Pivoting;
import org.lowmode.matrix.AssembledMatrix;
import org.lowmode.matrix.DominantMatrix;
import org.lowmode.matrix.ExactMatrix;

/**
 * Solves a symmetric matrix whatever the signs of its diagonal. One that is negative semidefinite,
 * or within rounding of it, is solved through its negative and so from zero downwards. Any other
 * gives its lowest modes first.
 */
final class SymmetricFile {
  private SymmetricFile() {}

  static Spectrum accurate(ExactMatrix matrix, double rho, Dominance dominance, Request request) {
    if (!dominance.hasNegativeDiagonal()) {
      return SymmetricSolver.accurate(dominance.factor().matrix(), null, request);
    }
    if (!dominance.hasPositiveDiagonal()) {
      BitSet all = allRows(matrix.size());
      DominantMatrix opposite =
          new DominantMatrix(
              ExactMatrix.negateRows(matrix.offDiagonal(), all), matrix.dominance(rho, all, false));
      Spectrum spectrum = SymmetricSolver.accurate(opposite, null, request);
      if (dominance.nearlyHolds() || spectrum.modes().get(0).real() >= 0) {
        return negated(spectrum);
      }
    } else if (dominance.holds()) {
      return GeneralSolver.accurate(List.of(dominance.factor()), Pivoting.AUTO, request);
    }
    double[] v = Dominance.inRange("the matrix", matrix.dominance(rho, new BitSet(), false));
    return SymmetricSolver.accurate(new DominantMatrix(matrix.offDiagonal(), v), null, request);
  }

  static Spectrum conventional(AssembledMatrix matrix, Request request) {
    if (Arrays.stream(matrix.diagonal()).anyMatch(entry -> entry >= 0)) {
      return SymmetricSolver.conventional(matrix, null, request);
    }
    AssembledMatrix opposite =
        new AssembledMatrix(
            ExactMatrix.negateRows(matrix.offDiagonal(), allRows(matrix.size())),
            Arrays.stream(matrix.diagonal()).map(entry -> -entry).toArray());
    return negated(SymmetricSolver.conventional(opposite, null, request));
  }

  private static Spectrum negated(Spectrum spectrum) {
    // Subtracting from zero keeps a zero eigenvalue free of a minus sign.
    List<Mode> modes =
        spectrum.modes().stream()
            .map(
                m ->
                    new Mode(
                        0 - m.real(),
                        0,
                        m.errorEstimate(),
                        m.residual(),
                        m.converged(),
                        m.vector()))
            .toList();
    return new Spectrum(
        modes, spectrum.method(), spectrum.iterations(), spectrum.factorSeconds(), spectrum.note());
  }

  private static BitSet allRows(int size) {
    BitSet rows = new BitSet(size);
    rows.set(0, size);
    return rows;
  }
}

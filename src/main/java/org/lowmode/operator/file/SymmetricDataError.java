package org.lowmode.operator.file;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lowmode.base.Resources;
import org.lowmode.eigen.Mode;
import org.lowmode.eigen.Spectrum;
import org.lowmode.kernel.Blas;
import org.lowmode.matrix.AssembledMatrix;
import org.lowmode.matrix.ExactMatrix;
import org.lowmode.matrix.OffDiagonal;

/**
 * How far the printing of its files can have moved each eigenvalue of a symmetric model. To first
 * order, with |xᵀM x| = 1, λ moves by at most |x|ᵀ (δA + |ρ| δB + |λ| δM) |x|. Where the diagonal
 * is rebuilt it moves with its row, and A's term is Σ δa_ij (x_i ± x_j)² + Σ δv_i x_i².
 */
final class SymmetricDataError {
  /** Values this close may have any basis of their joint eigenspace as vectors. */
  private static final double REPEATED = 1e-9;

  /** A plain sum that keeps this much of its terms has the few digits that an error needs. */
  private static final double CANCELLED = 1e-6;

  private final MatrixModel model;
  private final double rho;

  SymmetricDataError(MatrixModel model, double rho) {
    this.model = model;
    this.rho = rho;
  }

  /** The modes must have their vectors, unless the files are exact. */
  Spectrum addTo(Spectrum spectrum) {
    if (model.isExact()) {
      return spectrum.map(mode -> mode.withDataError(0));
    }
    Terms terms = new Terms();
    List<Mode> modes = spectrum.modes();
    List<Mode> judged = new ArrayList<>();
    int from = 0;
    while (from < modes.size()) {
      double value = modes.get(from).real();
      int to = from + 1;
      while (to < modes.size()
          && Math.abs(modes.get(to).real() - value) <= REPEATED * Math.abs(value)) {
        to++;
      }
      double move = terms.move(modes.subList(from, to), value);
      for (Mode mode : modes.subList(from, to)) {
        judged.add(mode.withDataError(move == 0 ? 0 : move / mode.magnitude()));
      }
      from = to;
    }
    return spectrum.withModes(judged);
  }

  /** The uncertainties, which take as much memory as the matrices and so are made last. */
  private final class Terms {
    private final ExactMatrix a = model.factors.get(0);
    private final AssembledMatrix ofA = a.uncertainty();
    private final @Nullable AssembledMatrix ofM = model.massUncertainty();
    private final @Nullable AssembledMatrix ofB =
        model.rhoMatrix == null ? null : model.rhoMatrix.uncertainty();
    private final @Nullable AssembledMatrix mass =
        model.mass == null
            ? null
            : new AssembledMatrix(model.mass.offDiagonal(), model.mass.diagonal());
    private final double mostRelative =
        model.files.isLiteral() || ofB != null ? Double.POSITIVE_INFINITY : mostRelative();

    /**
     * The most that one of some equal eigenvalues moves; NaN if none has a vector. No entry of a
     * unit vector in their eigenspace passes the root of the sum of that entry's squares.
     */
    double move(List<Mode> repeated, double value) {
      double[] envelope = new double[model.size()];
      // Without ρ's share, which moves with M where B is M.
      double own = ofB == null ? value - rho : value;
      double rebuilt = 0;
      boolean any = false;
      for (Mode mode : repeated) {
        double[] vector = mode.vector();
        if (vector != null) {
          double[] x = normalized(vector);
          Arrays.setAll(
              envelope, i -> envelope[i] == 0 ? Math.abs(x[i]) : Math.hypot(envelope[i], x[i]));
          rebuilt += model.files.isLiteral() ? 0 : differenceForm(x, own == 0);
          any = true;
        }
      }
      if (!any) {
        return Double.NaN;
      }
      double move = model.files.isLiteral() ? form(ofA, envelope) : rebuilt;
      // The noise in x can outweigh a tiny eigenvalue's own differences, but not this bound.
      move = Double.isFinite(mostRelative) ? Math.min(move, mostRelative * Math.abs(own)) : move;
      return move + Math.abs(own) * form(ofM, envelope) + Math.abs(rho) * form(ofB, envelope);
    }

    private double[] normalized(double[] vector) {
      double largest = Blas.largest(vector);
      double[] x = new double[vector.length];
      Arrays.setAll(x, i -> vector[i] / largest);
      Blas.scale(x, 1 / Math.sqrt(Math.abs(massOf(x))));
      return x;
    }

    private double massOf(double[] x) {
      if (mass == null) {
        return Blas.dot(x, x, Resources.of(1));
      }
      AssembledMatrix.Form form = mass.symmetricForm(x);
      return Math.abs(form.value()) > CANCELLED * form.magnitudes()
          ? form.value()
          : IntStream.range(0, x.length).mapToDouble(i -> x[i] * mass.rowTimes(i, x)).sum();
    }

    /** In a null vector, differences below the tolerance of shapes are noise. */
    private double differenceForm(double[] x, boolean isNull) {
      OffDiagonal off = a.offDiagonal();
      boolean signed = model.files.as() != Interpretation.ZERO_SUM;
      double noise = isNull ? Mode.TOLERANCE * Blas.largest(x) : 0;
      double sum = 0;
      for (int i = 0; i < x.length; i++) {
        sum += ofA.diagonal()[i] * x[i] * x[i];
        for (int p = off.start()[i]; p < off.start()[i + 1] && off.column()[p] < i; p++) {
          double other = x[off.column()[p]];
          double difference = signed && off.value()[p] > 0 ? x[i] + other : x[i] - other;
          sum +=
              Math.abs(difference) <= noise
                  ? 0
                  : ofA.offDiagonal().value()[p] * difference * difference;
        }
      }
      return sum;
    }

    /**
     * The largest relative uncertainty in M and v, by which no eigenvalue of a dominant D(M, v)
     * moves more. Infinite if the matrix is not dominant.
     */
    private double mostRelative() {
      double[] v = a.dominance(new BitSet(), false);
      double most = 0;
      for (int i = 0; i < v.length; i++) {
        if (!(v[i] >= 0)) {
          return Double.POSITIVE_INFINITY;
        }
        most = ofA.diagonal()[i] == 0 ? most : Math.max(most, ofA.diagonal()[i] / v[i]);
      }
      double[] entries = a.offDiagonal().value();
      for (int p = 0; p < entries.length; p++) {
        most = Math.max(most, ofA.offDiagonal().value()[p] / Math.abs(entries[p]));
      }
      return most;
    }
  }

  private static double form(@Nullable AssembledMatrix uncertainty, double[] magnitudes) {
    return uncertainty == null ? 0 : uncertainty.symmetricForm(magnitudes).magnitudes();
  }
}

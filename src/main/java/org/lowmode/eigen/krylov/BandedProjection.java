package org.lowmode.eigen.krylov;

import static org.lowmode.kernel.BlockKernel.VECTORS;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.eig.symm.SymmetricQREigenHelper_DDRM;
import org.ejml.dense.row.decomposition.eig.symm.SymmetricQrAlgorithm_DDRM;

/**
 * The projected problem of {@link BlockLanczos}, which has eight entries on each side of its
 * diagonal. Rotations make it tridiagonal (Schwarz's band reduction) and then diagonal (QR). They
 * are only recorded, so the values and a few entries of each eigenvector cost the square of the
 * order, where all the entries would cost its cube.
 */
final class BandedProjection {
  /** Entry (i, j) is at [i][i − j]. The last place of a row is for the bulge. */
  private final double[][] band;

  private final PlaneRotations rotations = new PlaneRotations();

  /** Where each value stands on the final diagonal, largest first. */
  private int[] ranking = {};

  /** A matrix of zeros. */
  BandedProjection(int capacity) {
    band = new double[capacity][VECTORS + 2];
  }

  /** Sets a column from the diagonal down, given all its entries. */
  void setColumn(int j, double[] entries) {
    for (int i = j; i <= j + VECTORS; i++) {
      band[i][i - j] = entries[i];
    }
  }

  /** Solves the leading problem of this order, and returns its eigenvalues, largest first. */
  double[] solve(int order) {
    rotations.clear();
    double[][] a = Arrays.stream(band, 0, order).map(double[]::clone).toArray(double[][]::new);
    for (int j = 0; j < order; j++) {
      for (int i = Math.min(j + VECTORS, order - 1); i > j + 1; i--) {
        // Each rotation leaves an entry outside the band further down, which the next one removes.
        int column = j;
        for (int row = i; row < order && annihilate(a, row, column); row += VECTORS) {
          column = row - 1;
        }
      }
    }
    double[] values = diagonalize(a);
    ranking =
        IntStream.range(0, order)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -values[i]))
            .mapToInt(i -> i)
            .toArray();
    return Arrays.stream(ranking).mapToDouble(i -> values[i]).toArray();
  }

  /**
   * Makes an entry vanish, by rotating its row with the one above and their columns alike. False if
   * it was as good as zero: subnormal numbers have too few digits to give an orthogonal rotation.
   */
  private boolean annihilate(double[][] a, int row, int column) {
    double[] upper = a[row - 1];
    double[] lower = a[row];
    int reach = row - column;
    if (Math.abs(lower[reach]) < Double.MIN_NORMAL) {
      lower[reach] = 0;
      return false;
    }
    double length = StrictMath.hypot(upper[reach - 1], lower[reach]);
    double c = upper[reach - 1] / length;
    double s = lower[reach] / length;
    rotations.add(row - 1, c, s);
    for (int d = 2; d < reach; d++) {
      double first = upper[d - 1];
      upper[d - 1] = c * first + s * lower[d];
      lower[d] = c * lower[d] - s * first;
    }
    upper[reach - 1] = length;
    lower[reach] = 0;
    // What one diagonal entry gains the other loses, which keeps the trace.
    double mixed = s * (lower[0] - upper[0]) + 2 * c * lower[1];
    upper[0] += s * mixed;
    lower[0] -= s * mixed;
    lower[1] = c * mixed - lower[1];
    for (int d = 1; d <= VECTORS && row + d < a.length; d++) {
      double[] below = a[row + d];
      double first = below[d + 1];
      below[d + 1] = c * first + s * below[d];
      below[d] = c * below[d] - s * first;
    }
    return true;
  }

  private double[] diagonalize(double[][] tridiagonal) {
    int order = tridiagonal.length;
    SymmetricQREigenHelper_DDRM steps =
        new SymmetricQREigenHelper_DDRM() {
          @Override
          protected void updateQ(int row, int nextRow, double cosine, double sine) {
            rotations.add(row, cosine, sine);
          }
        };
    steps.init(
        Arrays.stream(tridiagonal).mapToDouble(row -> row[0]).toArray(),
        Arrays.stream(tridiagonal).skip(1).mapToDouble(row -> row[1]).toArray(),
        order);
    // EJML reports its rotations only if it has some matrix to apply them to.
    steps.setQ(new DMatrixRMaj(0, 0));
    if (!new SymmetricQrAlgorithm_DDRM(steps).process(-1, null, null)) {
      throw new ArithmeticException("the projected eigenproblem did not converge");
    }
    return steps.copyEigenvalues(new double[order]);
  }

  /** For each eigenvector of the last solution, its entries in the first block. */
  double[][] starts() {
    double[][] firstBlock = new double[ranking.length][VECTORS];
    for (int i = 0; i < VECTORS; i++) {
      firstBlock[i][i] = 1;
    }
    return times(firstBlock);
  }

  /** For each one, the coefficients of its Ritz vector's residual in the next block. */
  double[][] residuals() {
    int order = ranking.length;
    double[][] coupling = new double[order][VECTORS];
    for (int i = 0; i < VECTORS; i++) {
      for (int j = order - VECTORS + i; j < order; j++) {
        coupling[j][i] = band[order + i][order + i - j];
      }
    }
    return times(coupling);
  }

  private double[][] times(double[][] columns) {
    rotations.multiply(columns);
    return Arrays.stream(ranking).mapToObj(i -> columns[i]).toArray(double[][]::new);
  }

  /** The first eigenvectors of the last solution, in full. */
  double[][] vectors(int count) {
    double[][] columns = new double[ranking.length][count];
    for (int j = 0; j < count; j++) {
      columns[ranking[j]][j] = 1;
    }
    rotations.multiplyTransposed(columns);
    double[][] vectors = new double[count][ranking.length];
    for (int j = 0; j < count; j++) {
      for (int i = 0; i < ranking.length; i++) {
        vectors[j][i] = columns[i][j];
      }
    }
    return vectors;
  }
}

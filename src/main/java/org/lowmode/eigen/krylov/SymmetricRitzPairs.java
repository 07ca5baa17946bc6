package org.lowmode.eigen.krylov;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.eig.SymmetricQRAlgorithmDecomposition_DDRM;

/**
 * The eigenpairs of a small symmetric projection.
 *
 * @param values largest first
 * @param vectors for each value, its coefficients in the basis
 */
record SymmetricRitzPairs(double[] values, double[][] vectors) {
  /** Reads the lower triangle of the leading block of the given order. */
  static SymmetricRitzPairs of(double[][] lower, int order) {
    DMatrixRMaj matrix = new DMatrixRMaj(order, order);
    for (int i = 0; i < order; i++) {
      for (int j = 0; j <= i; j++) {
        matrix.unsafe_set(i, j, lower[i][j]);
        matrix.unsafe_set(j, i, lower[i][j]);
      }
    }
    SymmetricQRAlgorithmDecomposition_DDRM qr = new SymmetricQRAlgorithmDecomposition_DDRM(true);
    qr.setComputeVectorsWithValues(true);
    if (!qr.decompose(matrix)) {
      throw new ArithmeticException("the projected eigenproblem did not converge");
    }
    double[] values = new double[order];
    double[][] vectors = new double[order][];
    Integer[] ranking = IntStream.range(0, order).boxed().toArray(Integer[]::new);
    double[] unsorted =
        IntStream.range(0, order).mapToDouble(i -> qr.getEigenvalue(i).real).toArray();
    Arrays.sort(ranking, Comparator.comparingDouble(i -> -unsorted[i]));
    for (int i = 0; i < order; i++) {
      values[i] = unsorted[ranking[i]];
      vectors[i] = qr.getEigenVector(ranking[i]).data;
    }
    return new SymmetricRitzPairs(values, vectors);
  }

  /** The same pairs, with all but the first few ordered by magnitude. */
  SymmetricRitzPairs byMagnitudeFrom(int first) {
    Integer[] ranking = IntStream.range(0, values.length).boxed().toArray(Integer[]::new);
    Arrays.sort(
        ranking, first, ranking.length, Comparator.comparingDouble(i -> -Math.abs(values[i])));
    return new SymmetricRitzPairs(
        Stream.of(ranking).mapToDouble(i -> values[i]).toArray(),
        Stream.of(ranking).map(i -> vectors[i]).toArray(double[][]::new));
  }

  /** How many of the leading values reach a bound, in magnitude if so asked. */
  static int countFrom(double[] values, double bound, boolean inMagnitude) {
    int count = 0;
    while (count < values.length
        && (inMagnitude ? Math.abs(values[count]) : values[count]) >= bound) {
      count++;
    }
    return count;
  }
}

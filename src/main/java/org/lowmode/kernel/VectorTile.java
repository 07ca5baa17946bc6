package org.lowmode.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.lowmode.kernel.VectorKernel.SPECIES;
import static org.lowmode.kernel.VectorKernel.WIDTH;

import jdk.incubator.vector.DoubleVector;

/**
 * The register tile of the matrix product. Every sum is a local variable of its own, because the
 * compiler keeps a vector in a register only while no array, field or call of ours holds it.
 */
final class VectorTile {
  /**
   * Processors with 512-bit vectors have 32 registers, enough for 24 sums. Others get 8: measured
   * with AVX2, 12 leave the compiler no register to spare, and run at half the speed.
   */
  static final boolean WIDE = WIDTH == 8;

  static final int ROWS = (WIDE ? 3 : 2) * WIDTH;
  static final int COLUMNS = WIDE ? 8 : 4;

  private VectorTile() {}

  /** Updates a whole tile, three vectors high. */
  static void multiplyWide(
      int depth, double[] a, int aAt, double[] b, int bAt, double[] c, int cAt, int ldc) {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector c00 = zero;
    DoubleVector c10 = zero;
    DoubleVector c20 = zero;
    DoubleVector c01 = zero;
    DoubleVector c11 = zero;
    DoubleVector c21 = zero;
    DoubleVector c02 = zero;
    DoubleVector c12 = zero;
    DoubleVector c22 = zero;
    DoubleVector c03 = zero;
    DoubleVector c13 = zero;
    DoubleVector c23 = zero;
    DoubleVector c04 = zero;
    DoubleVector c14 = zero;
    DoubleVector c24 = zero;
    DoubleVector c05 = zero;
    DoubleVector c15 = zero;
    DoubleVector c25 = zero;
    DoubleVector c06 = zero;
    DoubleVector c16 = zero;
    DoubleVector c26 = zero;
    DoubleVector c07 = zero;
    DoubleVector c17 = zero;
    DoubleVector c27 = zero;
    for (int k = 0; k < depth; k++) {
      int p = aAt + k * ROWS;
      int q = bAt + k * COLUMNS;
      DoubleVector a0 = fromArray(SPECIES, a, p);
      DoubleVector a1 = fromArray(SPECIES, a, p + WIDTH);
      DoubleVector a2 = fromArray(SPECIES, a, p + 2 * WIDTH);
      DoubleVector bj = broadcast(SPECIES, b[q]);
      c00 = a0.fma(bj, c00);
      c10 = a1.fma(bj, c10);
      c20 = a2.fma(bj, c20);
      bj = broadcast(SPECIES, b[q + 1]);
      c01 = a0.fma(bj, c01);
      c11 = a1.fma(bj, c11);
      c21 = a2.fma(bj, c21);
      bj = broadcast(SPECIES, b[q + 2]);
      c02 = a0.fma(bj, c02);
      c12 = a1.fma(bj, c12);
      c22 = a2.fma(bj, c22);
      bj = broadcast(SPECIES, b[q + 3]);
      c03 = a0.fma(bj, c03);
      c13 = a1.fma(bj, c13);
      c23 = a2.fma(bj, c23);
      bj = broadcast(SPECIES, b[q + 4]);
      c04 = a0.fma(bj, c04);
      c14 = a1.fma(bj, c14);
      c24 = a2.fma(bj, c24);
      bj = broadcast(SPECIES, b[q + 5]);
      c05 = a0.fma(bj, c05);
      c15 = a1.fma(bj, c15);
      c25 = a2.fma(bj, c25);
      bj = broadcast(SPECIES, b[q + 6]);
      c06 = a0.fma(bj, c06);
      c16 = a1.fma(bj, c16);
      c26 = a2.fma(bj, c26);
      bj = broadcast(SPECIES, b[q + 7]);
      c07 = a0.fma(bj, c07);
      c17 = a1.fma(bj, c17);
      c27 = a2.fma(bj, c27);
    }
    c00.add(fromArray(SPECIES, c, cAt)).intoArray(c, cAt);
    c10.add(fromArray(SPECIES, c, cAt + WIDTH)).intoArray(c, cAt + WIDTH);
    c20.add(fromArray(SPECIES, c, cAt + 2 * WIDTH)).intoArray(c, cAt + 2 * WIDTH);
    c01.add(fromArray(SPECIES, c, cAt + ldc)).intoArray(c, cAt + ldc);
    c11.add(fromArray(SPECIES, c, cAt + ldc + WIDTH)).intoArray(c, cAt + ldc + WIDTH);
    c21.add(fromArray(SPECIES, c, cAt + ldc + 2 * WIDTH)).intoArray(c, cAt + ldc + 2 * WIDTH);
    c02.add(fromArray(SPECIES, c, cAt + 2 * ldc)).intoArray(c, cAt + 2 * ldc);
    c12.add(fromArray(SPECIES, c, cAt + 2 * ldc + WIDTH)).intoArray(c, cAt + 2 * ldc + WIDTH);
    c22.add(fromArray(SPECIES, c, cAt + 2 * ldc + 2 * WIDTH))
        .intoArray(c, cAt + 2 * ldc + 2 * WIDTH);
    c03.add(fromArray(SPECIES, c, cAt + 3 * ldc)).intoArray(c, cAt + 3 * ldc);
    c13.add(fromArray(SPECIES, c, cAt + 3 * ldc + WIDTH)).intoArray(c, cAt + 3 * ldc + WIDTH);
    c23.add(fromArray(SPECIES, c, cAt + 3 * ldc + 2 * WIDTH))
        .intoArray(c, cAt + 3 * ldc + 2 * WIDTH);
    c04.add(fromArray(SPECIES, c, cAt + 4 * ldc)).intoArray(c, cAt + 4 * ldc);
    c14.add(fromArray(SPECIES, c, cAt + 4 * ldc + WIDTH)).intoArray(c, cAt + 4 * ldc + WIDTH);
    c24.add(fromArray(SPECIES, c, cAt + 4 * ldc + 2 * WIDTH))
        .intoArray(c, cAt + 4 * ldc + 2 * WIDTH);
    c05.add(fromArray(SPECIES, c, cAt + 5 * ldc)).intoArray(c, cAt + 5 * ldc);
    c15.add(fromArray(SPECIES, c, cAt + 5 * ldc + WIDTH)).intoArray(c, cAt + 5 * ldc + WIDTH);
    c25.add(fromArray(SPECIES, c, cAt + 5 * ldc + 2 * WIDTH))
        .intoArray(c, cAt + 5 * ldc + 2 * WIDTH);
    c06.add(fromArray(SPECIES, c, cAt + 6 * ldc)).intoArray(c, cAt + 6 * ldc);
    c16.add(fromArray(SPECIES, c, cAt + 6 * ldc + WIDTH)).intoArray(c, cAt + 6 * ldc + WIDTH);
    c26.add(fromArray(SPECIES, c, cAt + 6 * ldc + 2 * WIDTH))
        .intoArray(c, cAt + 6 * ldc + 2 * WIDTH);
    c07.add(fromArray(SPECIES, c, cAt + 7 * ldc)).intoArray(c, cAt + 7 * ldc);
    c17.add(fromArray(SPECIES, c, cAt + 7 * ldc + WIDTH)).intoArray(c, cAt + 7 * ldc + WIDTH);
    c27.add(fromArray(SPECIES, c, cAt + 7 * ldc + 2 * WIDTH))
        .intoArray(c, cAt + 7 * ldc + 2 * WIDTH);
  }

  /** Updates a whole tile, two vectors high. */
  static void multiplyNarrow(
      int depth, double[] a, int aAt, double[] b, int bAt, double[] c, int cAt, int ldc) {
    DoubleVector c00 = DoubleVector.zero(SPECIES);
    DoubleVector c10 = c00;
    DoubleVector c01 = c00;
    DoubleVector c11 = c00;
    DoubleVector c02 = c00;
    DoubleVector c12 = c00;
    DoubleVector c03 = c00;
    DoubleVector c13 = c00;
    for (int p = aAt, q = bAt, end = bAt + depth * COLUMNS; q < end; p += ROWS, q += COLUMNS) {
      DoubleVector a0 = fromArray(SPECIES, a, p);
      DoubleVector a1 = fromArray(SPECIES, a, p + WIDTH);
      DoubleVector bj = broadcast(SPECIES, b[q]);
      c00 = a0.fma(bj, c00);
      c10 = a1.fma(bj, c10);
      bj = broadcast(SPECIES, b[q + 1]);
      c01 = a0.fma(bj, c01);
      c11 = a1.fma(bj, c11);
      bj = broadcast(SPECIES, b[q + 2]);
      c02 = a0.fma(bj, c02);
      c12 = a1.fma(bj, c12);
      bj = broadcast(SPECIES, b[q + 3]);
      c03 = a0.fma(bj, c03);
      c13 = a1.fma(bj, c13);
    }
    c00.add(fromArray(SPECIES, c, cAt)).intoArray(c, cAt);
    c10.add(fromArray(SPECIES, c, cAt + WIDTH)).intoArray(c, cAt + WIDTH);
    c01.add(fromArray(SPECIES, c, cAt + ldc)).intoArray(c, cAt + ldc);
    c11.add(fromArray(SPECIES, c, cAt + ldc + WIDTH)).intoArray(c, cAt + ldc + WIDTH);
    c02.add(fromArray(SPECIES, c, cAt + 2 * ldc)).intoArray(c, cAt + 2 * ldc);
    c12.add(fromArray(SPECIES, c, cAt + 2 * ldc + WIDTH)).intoArray(c, cAt + 2 * ldc + WIDTH);
    c03.add(fromArray(SPECIES, c, cAt + 3 * ldc)).intoArray(c, cAt + 3 * ldc);
    c13.add(fromArray(SPECIES, c, cAt + 3 * ldc + WIDTH)).intoArray(c, cAt + 3 * ldc + WIDTH);
  }

  /** Updates one vector's height of a tile. */
  static void multiplyStrip(
      int depth, double[] a, int aAt, double[] b, int bAt, double[] c, int cAt, int ldc) {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector c0 = zero;
    DoubleVector c1 = zero;
    DoubleVector c2 = zero;
    DoubleVector c3 = zero;
    DoubleVector c4 = zero;
    DoubleVector c5 = zero;
    DoubleVector c6 = zero;
    DoubleVector c7 = zero;
    for (int k = 0; k < depth; k++) {
      int q = bAt + k * COLUMNS;
      DoubleVector a0 = fromArray(SPECIES, a, aAt + k * ROWS);
      c0 = a0.fma(broadcast(SPECIES, b[q]), c0);
      c1 = a0.fma(broadcast(SPECIES, b[q + 1]), c1);
      c2 = a0.fma(broadcast(SPECIES, b[q + 2]), c2);
      c3 = a0.fma(broadcast(SPECIES, b[q + 3]), c3);
      if (WIDE) {
        c4 = a0.fma(broadcast(SPECIES, b[q + 4]), c4);
        c5 = a0.fma(broadcast(SPECIES, b[q + 5]), c5);
        c6 = a0.fma(broadcast(SPECIES, b[q + 6]), c6);
        c7 = a0.fma(broadcast(SPECIES, b[q + 7]), c7);
      }
    }
    c0.add(fromArray(SPECIES, c, cAt)).intoArray(c, cAt);
    c1.add(fromArray(SPECIES, c, cAt + ldc)).intoArray(c, cAt + ldc);
    c2.add(fromArray(SPECIES, c, cAt + 2 * ldc)).intoArray(c, cAt + 2 * ldc);
    c3.add(fromArray(SPECIES, c, cAt + 3 * ldc)).intoArray(c, cAt + 3 * ldc);
    if (WIDE) {
      c4.add(fromArray(SPECIES, c, cAt + 4 * ldc)).intoArray(c, cAt + 4 * ldc);
      c5.add(fromArray(SPECIES, c, cAt + 5 * ldc)).intoArray(c, cAt + 5 * ldc);
      c6.add(fromArray(SPECIES, c, cAt + 6 * ldc)).intoArray(c, cAt + 6 * ldc);
      c7.add(fromArray(SPECIES, c, cAt + 7 * ldc)).intoArray(c, cAt + 7 * ldc);
    }
  }
}

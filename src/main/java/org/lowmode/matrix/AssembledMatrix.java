package org.lowmode.matrix;

/** A square matrix given by its entries, as a conventional solver takes it. */
public record AssembledMatrix(OffDiagonal offDiagonal, double[] diagonal) {
  public int size() {
    return diagonal.length;
  }
}

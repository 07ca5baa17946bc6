package org.lowmode.ldu.symmetric;

/** Forward and back substitution with one block of L, on a short vector of the block's own. */
interface Sweeps {
  /** Reads the block's columns from x. */
  void load(double[] x);

  /** Writes the block's columns to x. */
  void save(double[] x);

  void divide();

  void divideByRoots();

  void forward();

  /** Adds what {@link #forward} found for the rows of later blocks to x. */
  void passOn(double[] x);

  /** Substitutes back, given that x holds the solution at the rows of later blocks. */
  void backward(double[] x);
}

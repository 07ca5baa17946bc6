package org.lowmode.operator;

/** Where the entries of a mode shape lie. */
public interface Nodes {
  /** The nodes of a matrix with no geometry. */
  Nodes NONE =
      new Nodes() {
        @Override
        public int dimension() {
          return 0;
        }

        @Override
        public double coordinate(int node, int axis) {
          throw new IndexOutOfBoundsException("a matrix has no axis " + axis);
        }
      };

  int dimension();

  /** The x, y or z of an entry, for axis 0, 1 or 2 below {@link #dimension}. */
  double coordinate(int node, int axis);
}

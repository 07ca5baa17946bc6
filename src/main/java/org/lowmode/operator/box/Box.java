package org.lowmode.operator.box;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lowmode.base.BadInputException;
import org.lowmode.matrix.Grid;
import org.lowmode.operator.Cells;
import org.lowmode.operator.Coefficient;
import org.lowmode.operator.Lattice;
import org.lowmode.operator.Nodes;

/**
 * The unknowns of a box of nodes. A site is a node that no Dirichlet side fixes, numbered with x
 * fastest; the unknowns are the sites that the domain keeps, in the same order.
 */
final class Box implements Nodes {
  private static final long MOST_ENTRIES = Integer.MAX_VALUE - 16;

  private final List<BoxAxis> axes;
  private final int[] counts = {1, 1, 1};
  private final int @Nullable [] siteOfUnknown;
  private final int @Nullable [] unknownOfSite;

  /** The sites of a box, all of them or those where a domain's condition holds. */
  Box(List<BoxAxis> axes, @Nullable Coefficient domain) {
    if (sites(axes) > MOST_ENTRIES / (axes.size() * (axes.size() + 1L))) {
      throw new BadInputException("mesh", "gives more matrix entries than the limit of 2^31");
    }
    this.axes = axes;
    for (int axis = 0; axis < axes.size(); axis++) {
      counts[axis] = (int) axes.get(axis).count();
    }
    if (domain == null) {
      siteOfUnknown = null;
      unknownOfSite = null;
      return;
    }
    int[] unknowns = new int[(int) sites(axes)];
    int[] kept = new int[unknowns.length];
    int count = 0;
    for (int site = 0; site < unknowns.length; site++) {
      boolean inside = domain.at(position(site, 0), position(site, 1), position(site, 2)) != 0;
      unknowns[site] = inside ? count : -1;
      if (inside) {
        kept[count++] = site;
      }
    }
    if (count == 0) {
      throw new BadInputException(domain.key(), "is empty: it is false at every node of this mesh");
    }
    siteOfUnknown = Arrays.copyOf(kept, count);
    unknownOfSite = unknowns;
  }

  /** The number of sites; {@link Long#MAX_VALUE} if it is more. */
  static long sites(List<BoxAxis> axes) {
    double sites = 1;
    for (BoxAxis axis : axes) {
      sites *= (double) axis.count();
    }
    return (long) sites;
  }

  /** The shape of a box of sites, for predicting costs without building it. */
  static Grid shape(List<BoxAxis> axes, int reach, int @Nullable [] nodes) {
    int[] counts = {1, 1, 1};
    int periodic = 0;
    for (int axis = 0; axis < axes.size(); axis++) {
      counts[axis] = (int) Math.min(axes.get(axis).count(), Integer.MAX_VALUE);
      periodic |= axes.get(axis).periodic() ? 1 << axis : 0;
    }
    return new Grid(counts[0], counts[1], counts[2], periodic, reach, nodes);
  }

  Grid grid(int reach) {
    return shape(axes, reach, siteOfUnknown);
  }

  BoxAxis axis(int axis) {
    return axes.get(axis);
  }

  /** The number of sites along an axis; 1 beyond the dimension. */
  int count(int axis) {
    return counts[axis];
  }

  /** How far apart in the numbering two neighbouring sites are. */
  int stride(int axis) {
    return axis == 0 ? 1 : axis == 1 ? counts[0] : counts[0] * counts[1];
  }

  int unknowns() {
    return siteOfUnknown == null ? counts[0] * counts[1] * counts[2] : siteOfUnknown.length;
  }

  /** The unknown at a site, or -1 outside the domain. */
  int unknownAt(int site) {
    return unknownOfSite == null ? site : unknownOfSite[site];
  }

  /** Where each unknown's row starts, in a matrix that couples it to the unknowns next to it. */
  int[] rowStarts() {
    int[] start = new int[unknowns() + 1];
    BoxAxis along = axes.get(0);
    int[] steps = new int[2 * axes.size()];
    for (int line = 0; line < stride(2) * counts[2]; line += counts[0]) {
      for (int face = 2; face < steps.length; face++) {
        steps[face] =
            axes.get(face / 2).step(node(line, face / 2), 2 * (face % 2) - 1) * stride(face / 2);
      }
      int length = 0;
      for (int i = 0; i < counts[0]; i++) {
        int unknown = unknownAt(line + i);
        if (unknown >= 0) {
          // In a whole box, all the rows between a line's ends are equally long.
          if (unknownOfSite != null || i <= 1 || i == counts[0] - 1) {
            steps[0] = along.step(along.first() + i, -1);
            steps[1] = along.step(along.first() + i, 1);
            length = neighbours(line + i, steps);
          }
          start[unknown + 1] = start[unknown] + length;
        }
      }
    }
    return start;
  }

  /** On a periodic axis of two nodes, both steps lead to one neighbour. */
  private int neighbours(int site, int[] steps) {
    int count = 0;
    for (int face = 0; face < steps.length; face++) {
      boolean repeated = face % 2 == 1 && steps[face] == steps[face - 1];
      count += steps[face] != 0 && !repeated && unknownAt(site + steps[face]) >= 0 ? 1 : 0;
    }
    return count;
  }

  /** A site's node number along an axis below the dimension. */
  int node(int site, int axis) {
    return site / stride(axis) % counts[axis] + axes.get(axis).first();
  }

  /** A site's x, y or z; 0 beyond the dimension. */
  double position(int site, int axis) {
    return axis < axes.size() ? axes.get(axis).at(node(site, axis)) : 0;
  }

  @Override
  public int dimension() {
    return axes.size();
  }

  @Override
  public double coordinate(int unknown, int axis) {
    return position(site(unknown), axis);
  }

  @Override
  public @Nullable Cells cells() {
    double[] sides = axes.stream().mapToDouble(BoxAxis::length).toArray();
    return new Lattice(sides, axes.get(0).mesh(), axis -> axes.get(axis).periodic())
        .around(this, unknowns());
  }

  /** The site of an unknown. */
  int site(int unknown) {
    return siteOfUnknown == null ? unknown : siteOfUnknown[unknown];
  }

  /** The volume of a whole cell, by which the matrices are divided. */
  double cellVolume() {
    return axes.stream()
        .mapToDouble(axis -> axis.length() / axis.mesh())
        .reduce(1, (a, b) -> a * b);
  }
}

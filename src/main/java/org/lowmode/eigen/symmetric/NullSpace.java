package org.lowmode.eigen.symmetric;

import static org.lowmode.kernel.BlockKernel.VECTORS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.core.Sum;
import org.jspecify.annotations.Nullable;
import org.lowmode.eigen.krylov.KnownSubspace;
import org.lowmode.kernel.Blas;
import org.lowmode.matrix.BalancedSigns;
import org.lowmode.matrix.DominantMatrix;
import org.lowmode.matrix.Mass;

/** The modes whose eigenvalue is exactly zero, known from structure and not from a threshold. */
public final class NullSpace implements KnownSubspace {
  /**
   * On these unknowns, a unit vector and the mode shape that M^(1/2) takes to it; zero elsewhere.
   */
  private record Member(int[] unknowns, double[] shape, double[] unit) {}

  private final int size;
  private final List<Member> members = new ArrayList<>();

  public NullSpace(int size) {
    this.size = size;
  }

  /** Each connected component holds one null vector at most. */
  public static NullSpace of(DominantMatrix matrix, Mass mass) {
    int n = matrix.size();
    NullSpace space = new NullSpace(n);
    double[] v = matrix.dominance();
    if (Arrays.stream(v).noneMatch(entry -> entry == 0)) {
      return space;
    }
    BalancedSigns signs = new BalancedSigns(matrix);
    for (int root = 0; root < n; root++) {
      if (signs.sign(root) == 0) {
        int[] unknowns = signs.nullSupport(root, unknown -> true);
        if (unknowns.length > 0) {
          Arrays.sort(unknowns);
          space.add(unknowns, Arrays.stream(unknowns).mapToDouble(signs::sign).toArray(), mass);
        }
      }
    }
    return space;
  }

  /**
   * Adds a shape on the given unknowns, and keeps the array. It must be M-orthogonal to those added
   * before.
   */
  public void add(int[] unknowns, double[] shape, Mass mass) {
    double[] unit = new double[shape.length];
    for (int p = 0; p < unit.length; p++) {
      unit[p] = shape[p] * mass.rootAt(unknowns[p]);
    }
    double scale = Blas.unitScale(unit);
    Blas.scale(unit, scale);
    double inverseLength = 1 / Math.sqrt(Sum.ofProducts(unit, unit).getAsDouble());
    Blas.scale(unit, inverseLength);
    Blas.scale(shape, scale * inverseLength);
    members.add(new Member(unknowns, shape, unit));
  }

  @Override
  public int dimension() {
    return members.size();
  }

  /** The largest entry of any of its shapes. */
  public double peak() {
    return members.stream().mapToDouble(member -> Blas.largest(member.shape)).max().orElse(0);
  }

  public double[] shape(int index) {
    Member member = members.get(index);
    double[] shape = new double[size];
    for (int p = 0; p < member.unknowns.length; p++) {
      shape[member.unknowns[p]] = member.shape[p];
    }
    return shape;
  }

  /** Removes z's part in this space and returns the square of that part's length. */
  public double project(double[] z) {
    return project(z, null);
  }

  @Override
  public double project(double[] z, double @Nullable [] shape) {
    double removed = 0;
    for (Member member : members) {
      int[] unknowns = member.unknowns;
      Sum sum = Sum.create();
      for (int p = 0; p < unknowns.length; p++) {
        sum.add(member.unit[p] * z[unknowns[p]]);
      }
      double part = sum.getAsDouble();
      for (int p = 0; p < unknowns.length; p++) {
        z[unknowns[p]] -= part * member.unit[p];
      }
      if (shape != null) {
        for (int p = 0; p < unknowns.length; p++) {
          shape[unknowns[p]] -= part * member.shape[p];
        }
      }
      removed += part * part;
    }
    return removed;
  }

  @Override
  public void projectPanel(double[] panel) {
    for (Member member : members) {
      int[] unknowns = member.unknowns;
      double[] parts = new double[VECTORS];
      double[] lost = new double[VECTORS];
      for (int p = 0; p < unknowns.length; p++) {
        for (int v = 0; v < VECTORS; v++) {
          double term = member.unit[p] * panel[unknowns[p] * VECTORS + v];
          lost[v] += Blas.roundoff(parts[v], term, parts[v] + term);
          parts[v] += term;
        }
      }
      Blas.add(parts, 1, lost);
      for (int p = 0; p < unknowns.length; p++) {
        for (int v = 0; v < VECTORS; v++) {
          panel[unknowns[p] * VECTORS + v] -= parts[v] * member.unit[p];
        }
      }
    }
  }
}

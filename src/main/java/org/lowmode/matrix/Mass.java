package org.lowmode.matrix;

import java.util.Arrays;
import org.apache.commons.numbers.core.Sum;
import org.jspecify.annotations.Nullable;
import org.lowmode.base.Resources;
import org.lowmode.kernel.Panels;

/** The positive diagonal M of A x = λ M x. The identity takes no memory and no arithmetic. */
public final class Mass {
  public static final Mass IDENTITY = new Mass(null, null);

  private final double @Nullable [] diagonal;
  private final double @Nullable [] roots;

  private Mass(double @Nullable [] diagonal, double @Nullable [] roots) {
    this.diagonal = diagonal;
    this.roots = roots;
  }

  /** Keeps the array, which must not be written afterwards. */
  public static Mass lumped(double[] diagonal) {
    return new Mass(diagonal, Arrays.stream(diagonal).map(Math::sqrt).toArray());
  }

  public double at(int i) {
    return diagonal == null ? 1 : diagonal[i];
  }

  public double rootAt(int i) {
    return roots == null ? 1 : roots[i];
  }

  /** Overwrites x with M^(1/2) x. */
  public void weighByRoot(double[] x) {
    if (roots != null) {
      for (int i = 0; i < x.length; i++) {
        x[i] *= roots[i];
      }
    }
  }

  /** The same for each vector of a panel. */
  public void weighPanelByRoot(double[] panel, Resources resources) {
    if (roots != null) {
      Panels.weigh(panel, roots, resources);
    }
  }

  /** xᵀM x, in a compensated sum. */
  public double normSquared(double[] x) {
    Sum sum = Sum.create();
    for (int i = 0; i < x.length; i++) {
      sum.add(at(i) * x[i] * x[i]);
    }
    return sum.getAsDouble();
  }

  public long bytes() {
    return diagonal == null ? 0 : 16L * diagonal.length;
  }
}

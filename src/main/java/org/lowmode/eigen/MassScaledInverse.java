package org.lowmode.eigen;

import org.jspecify.annotations.Nullable;
import org.lowmode.ldu.Factorization;

/** C = M^(1/2) K⁻¹ M^(1/2), for K x = λ M x with a diagonal mass; z is M^(1/2) x. */
public abstract class MassScaledInverse implements SymmetricInverse {
  private final Factorization factors;
  private final double @Nullable [] rootMass;

  protected MassScaledInverse(Factorization factors, double @Nullable [] rootMass) {
    this.factors = factors;
    this.rootMass = rootMass;
  }

  /** Reads the eigenvalue from a mode shape x with xᵀM x near 1. */
  protected abstract Reading measure(double[] x, double scale);

  @Override
  public void apply(double[] z, double scale) {
    solve(z, scale);
    Vectors.weigh(z, rootMass);
  }

  @Override
  public Reading read(double[] z, double scale, double @Nullable [] shape) {
    solve(z, scale);
    Reading reading = measure(z, scale);
    if (shape != null) {
      System.arraycopy(z, 0, shape, 0, z.length);
    }
    Vectors.weigh(z, rootMass);
    return reading;
  }

  private void solve(double[] z, double scale) {
    Vectors.weigh(z, rootMass);
    factors.solve(z);
    Vectors.scale(z, scale);
  }
}

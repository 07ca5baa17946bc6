package org.lowmode.eigen.symmetric;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lowmode.base.Parallel;
import org.lowmode.base.Resources;
import org.lowmode.kernel.Blas;
import org.lowmode.kernel.Panels;
import org.lowmode.ldu.Factorization;
import org.lowmode.matrix.Mass;

/** C = M^(1/2) K⁻¹ M^(1/2), for K x = λ M x with a diagonal mass; z is M^(1/2) x. */
public abstract class MassScaledInverse implements SymmetricInverse {
  private final Factorization factors;
  private final Mass mass;
  private final Resources resources;

  protected MassScaledInverse(Factorization factors, Mass mass) {
    this(factors, mass, Resources.of(1));
  }

  /** With several threads, {@link #measure} must be safe to call from them. */
  protected MassScaledInverse(Factorization factors, Mass mass, Resources resources) {
    this.resources = resources;
    this.factors = factors;
    this.mass = mass;
  }

  /** Reads the eigenvalue from a mode shape x with xᵀM x near 1. */
  protected abstract Quotient measure(double[] x, double scale);

  @Override
  public void apply(double[] z, double scale) {
    solve(z, scale);
    mass.weighByRoot(z);
  }

  @Override
  public Quotient applyAndMeasure(double[] z, double scale, double @Nullable [] shape) {
    solve(z, scale);
    return finish(z, scale, shape);
  }

  @Override
  public boolean gainsFromBlocks() {
    return factors.panels() != null;
  }

  @Override
  public void applyToPanel(double[] panel) {
    mass.weighPanelByRoot(panel, resources);
    Objects.requireNonNull(factors.panels()).solve(panel);
    mass.weighPanelByRoot(panel, resources);
  }

  @Override
  public List<Quotient> applyAndMeasureAll(
      double[][] block, double[] scales, double[][] shapes, double[] panel) {
    mass.weighPanelByRoot(Panels.interleave(block, 0, panel, resources), resources);
    Objects.requireNonNull(factors.panels()).solve(panel);
    Panels.separate(panel, block, 0, resources);
    Quotient[] quotients = new Quotient[block.length];
    Parallel.forEach(
        resources.threads(),
        block.length,
        j -> {
          Blas.scale(block[j], scales[j]);
          quotients[j] = finish(block[j], scales[j], shapes.length == 0 ? null : shapes[j]);
        });
    return List.of(quotients);
  }

  private Quotient finish(double[] z, double scale, double @Nullable [] shape) {
    Quotient measurement = measure(z, scale);
    if (shape != null) {
      System.arraycopy(z, 0, shape, 0, z.length);
    }
    mass.weighByRoot(z);
    return measurement;
  }

  private void solve(double[] z, double scale) {
    mass.weighByRoot(z);
    factors.solve(z);
    Blas.scale(z, scale);
  }
}

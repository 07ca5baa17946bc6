package org.lowmode.eigen;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;

/**
 * A dense symmetric pencil K − λ M in BigDecimal. By Sylvester's law its negative pivots count the
 * eigenvalues below λ, which checks a value, its place in the spectrum and its multiplicity at
 * once.
 */
public final class ExactPencil {
  private final BigDecimal[][] stiffness;
  private final BigDecimal[] mass;
  private final MathContext digits;

  /** The zero matrix with unit masses. */
  public ExactPencil(int n, int digits) {
    this.digits = new MathContext(digits);
    stiffness = new BigDecimal[n][n];
    mass = new BigDecimal[n];
    Arrays.stream(stiffness).forEach(row -> Arrays.fill(row, BigDecimal.ZERO));
    Arrays.fill(mass, BigDecimal.ONE);
  }

  /** Adds weight · (Σ factor_p x[unknown_p])² to the energy. A negative unknown is held at zero. */
  public void addSquare(BigDecimal weight, int[] unknowns, int... factors) {
    for (int p = 0; p < unknowns.length; p++) {
      for (int q = 0; q < unknowns.length; q++) {
        if (unknowns[p] >= 0 && unknowns[q] >= 0) {
          BigDecimal term = weight.multiply(BigDecimal.valueOf((long) factors[p] * factors[q]));
          stiffness[unknowns[p]][unknowns[q]] = stiffness[unknowns[p]][unknowns[q]].add(term);
        }
      }
    }
  }

  public void setMass(int unknown, BigDecimal value) {
    mass[unknown] = value;
  }

  /** Asserts that each mode is converged, lies within its estimate and has one below a limit. */
  public void assertHolds(List<Mode> modes, double largestEstimate, String label) {
    assertCovered(modes, label);
    for (Mode mode : modes) {
      assertThat(mode.converged()).as("%s: %s converged", label, mode).isTrue();
      assertThat(mode.errorEstimate()).as("%s: %s", label, mode).isLessThan(largestEstimate);
    }
  }

  /** Asserts that each mode with a finite estimate lies within it. */
  public void assertCovered(List<Mode> modes, String label) {
    for (int index = 0; index < modes.size(); index++) {
      Mode mode = modes.get(index);
      if (Double.isFinite(mode.errorEstimate())) {
        assertThat(brackets(index, mode.real(), mode.errorEstimate()))
            .as("%s: mode %d, %s", label, index + 1, mode)
            .isTrue();
      }
    }
  }

  /** Whether the eigenvalue of this index, from 0, is within a relative error of a value. */
  public boolean brackets(int index, double value, double error) {
    BigDecimal centre = new BigDecimal(value);
    if (value == 0) {
      BigDecimal tiny = BigDecimal.ONE.movePointLeft(digits.getPrecision() * 5 / 8);
      return countBelow(tiny.negate()) <= index && countBelow(tiny) > index;
    }
    BigDecimal relative = new BigDecimal(Math.min(error, 0.999));
    BigDecimal near = centre.divide(BigDecimal.ONE.add(relative), digits);
    BigDecimal far = centre.divide(BigDecimal.ONE.subtract(relative), digits);
    return countBelow(near.min(far)) <= index && countBelow(near.max(far)) > index;
  }

  private int countBelow(BigDecimal shift) {
    int n = mass.length;
    BigDecimal[][] a = new BigDecimal[n][];
    for (int i = 0; i < n; i++) {
      a[i] = Arrays.copyOf(stiffness[i], i + 1);
      a[i][i] = a[i][i].subtract(shift.multiply(mass[i]));
    }
    int negative = 0;
    for (int k = 0; k < n; k++) {
      negative += a[k][k].signum() < 0 ? 1 : 0;
      for (int i = k + 1; i < n; i++) {
        if (a[i][k].signum() != 0) {
          BigDecimal multiplier = a[i][k].divide(a[k][k], digits);
          for (int j = k + 1; j <= i; j++) {
            if (a[j][k].signum() != 0) {
              a[i][j] = a[i][j].subtract(multiplier.multiply(a[j][k], digits), digits);
            }
          }
        }
      }
    }
    return negative;
  }
}

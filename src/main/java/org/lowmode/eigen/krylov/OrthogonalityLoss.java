package org.lowmode.eigen.krylov;

import static org.lowmode.base.Numbers.ROUNDOFF;

/**
 * Predicts how far each new block of Lanczos vectors is from orthogonal to the earlier ones, so
 * that it is reorthogonalized only when it must be (Simon's partial reorthogonalization, in norms).
 * The parts along the basis obey the recurrence itself: ω₊ = ‖R⁻¹‖ (‖C‖ (ω + u) + ‖R₋‖ ω₋).
 */
final class OrthogonalityLoss {
  /**
   * Chosen: a loss that moves no Ritz value by more than a sixteenth of {@link BlockLanczos#GAP},
   * in a run whose values span a factor of 256.
   */
  private static final double MOST = BlockLanczos.GAP / 16 / 256;

  private double allowed;
  private double weight = 1;
  private double operatorNorm;
  private double coupling;
  private double last = ROUNDOFF;
  private double beforeLast;
  private boolean everLeft;

  /** With no loss allowed, every block is reorthogonalized. */
  OrthogonalityLoss(double allowed) {
    this.allowed = allowed;
  }

  /**
   * Whether the next block must be reorthogonalized. If so, that is taken as done.
   *
   * @param imageNorm the length of the longest image under C in this step
   * @param newNorm ‖R‖, for the triangle R that turns the new block into the rest of those images
   * @param inverseNorm ‖R⁻¹‖
   */
  boolean isTooLarge(double imageNorm, double newNorm, double inverseNorm) {
    operatorNorm = Math.max(operatorNorm, imageNorm);
    double carried = inverseNorm * (operatorNorm * (last + ROUNDOFF) + coupling * beforeLast);
    // Cholesky's QR loses the square of the ratio within the block.
    double next = carried + ROUNDOFF * Math.pow(imageNorm * inverseNorm, 2);
    boolean tooLarge = !(next * weight < allowed && next < MOST);
    everLeft |= !tooLarge;
    beforeLast = last;
    last = tooLarge ? ROUNDOFF : next;
    coupling = newNorm;
    return tooLarge;
  }

  /**
   * Takes note of the largest relative residual of the wanted pairs. Later blocks weigh about that
   * much in their vectors, so they may lose more (as inexact Krylov methods relax their products).
   */
  void relax(double residual) {
    weight = Math.min(1, residual);
  }

  /** Allows no loss from here on. */
  void forbid() {
    allowed = 0;
  }

  /** Whether the basis is orthogonal to the roundoff. */
  boolean isNone() {
    return !everLeft;
  }
}

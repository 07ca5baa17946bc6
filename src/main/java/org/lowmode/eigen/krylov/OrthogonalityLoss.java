package org.lowmode.eigen.krylov;

import static org.lowmode.base.Numbers.ROUNDOFF;

/**
 * Predicts how far each new block of Lanczos vectors is from orthogonal to the earlier ones, so
 * that it is reorthogonalized only when it must be (Simon's partial reorthogonalization, in norms).
 * The parts along the basis obey the recurrence itself: ω₊ = ‖R⁻¹‖ (‖C‖ (ω + u) + ‖R₋‖ ω₋).
 */
final class OrthogonalityLoss {
  private double allowed;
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
    boolean tooLarge = !(next < allowed);
    everLeft |= !tooLarge;
    beforeLast = last;
    last = tooLarge ? ROUNDOFF : next;
    coupling = newNorm;
    return tooLarge;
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

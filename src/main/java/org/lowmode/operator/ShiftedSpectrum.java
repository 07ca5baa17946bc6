package org.lowmode.operator;

import static org.lowmode.base.Numbers.ROUNDOFF;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.lowmode.base.BadInputException;
import org.lowmode.eigen.Mode;
import org.lowmode.eigen.Request;
import org.lowmode.eigen.Spectrum;

/**
 * The modes of A + ρI from those of A, where the sum itself has no dominant form: A is a product,
 * or ρ works against its diagonal. An eigenvalue beyond the m found has |λ + ρ| ≥ |λₘ| − |ρ|, so m
 * grows until that bound shows that none of them belongs among the first k.
 */
final class ShiftedSpectrum {
  private static final int MOST_EXTRA_MODES = 256;
  private static final double LEAST_ACCURACY = 1e-6;

  private ShiftedSpectrum() {}

  /**
   * Adds ρ to the first modes.
   *
   * @param keepsOrder whether the eigenvalues and ρ are known to be real and not negative
   */
  static Spectrum of(
      Function<Request, Spectrum> solver,
      int size,
      double rho,
      boolean keepsOrder,
      Request request) {
    int k = request.k();
    int iterations = 0;
    double seconds = 0;
    for (int extra = keepsOrder ? 0 : 4; extra <= MOST_EXTRA_MODES; extra *= 4) {
      int m = (int) Math.min(size, (long) k + extra);
      Spectrum found =
          solver.apply(new Request(m, request.method(), request.vectors(), request.resources()));
      iterations += found.iterations();
      seconds += found.factorSeconds();
      Mode last = found.modes().get(m - 1);
      List<Mode> modes =
          found.modes().stream()
              .map(mode -> shifted(mode, rho))
              .sorted(Comparator.comparingDouble(ShiftedSpectrum::magnitude))
              .limit(k)
              .toList();
      double unseen = magnitude(last) * (1 - last.errorEstimate()) - Math.abs(rho);
      if (keepsOrder || m == size || magnitude(modes.get(k - 1)) <= unseen) {
        return new Spectrum(modes, found.method(), iterations, seconds, found.note());
      }
    }
    throw new BadInputException(
        "rho",
        "is too large beside the first "
            + (k + MOST_EXTRA_MODES)
            + " eigenvalues to tell which come first; solve without it and add it yourself");
  }

  private static Mode shifted(Mode mode, double rho) {
    double real = mode.real() + rho;
    double error = mode.errorEstimate() * magnitude(mode) + ROUNDOFF * Math.abs(rho);
    double room = Math.hypot(real, mode.imaginary()) - error;
    double estimate = room > 0 ? error / room + ROUNDOFF : Double.POSITIVE_INFINITY;
    boolean converged =
        mode.converged() && estimate <= Math.max(LEAST_ACCURACY, 2 * mode.errorEstimate());
    return new Mode(real, mode.imaginary(), estimate, mode.residual(), converged, mode.vector());
  }

  private static double magnitude(Mode mode) {
    return Math.hypot(mode.real(), mode.imaginary());
  }
}

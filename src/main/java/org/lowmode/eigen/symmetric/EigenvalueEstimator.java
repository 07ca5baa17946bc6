package org.lowmode.eigen.symmetric;

import static org.lowmode.base.Numbers.ROUNDOFF;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lowmode.base.Resources;
import org.lowmode.eigen.Mode;
import org.lowmode.eigen.Request;
import org.lowmode.eigen.krylov.BlockLanczos;
import org.lowmode.eigen.krylov.IterationGoal.Pair;
import org.lowmode.eigen.krylov.SearchSpace;
import org.lowmode.eigen.symmetric.SymmetricInverse.Quotient;
import org.lowmode.kernel.Blas;
import org.lowmode.kernel.BlockBlas;
import org.lowmode.kernel.BlockKernel;

/**
 * The closing step, which turns an eigenvector into an eigenvalue and its error estimate.
 *
 * <p>One more solve gives two values. The energy quotient does not feel the factors' rounding, but
 * fails once the condition number passes 1 / u. The quotient of the inverse holds at any condition,
 * with the factors' error. The one with the smaller bound is kept, and the other checks it.
 */
final class EigenvalueEstimator {
  /**
   * Chosen: some thousand roundoffs, which a residual passes only where its iteration stopped
   * early.
   */
  private static final double CONVERGED = 1e-13;

  private final ShiftStrategy shifts;
  private final SearchSpace space;
  private final Resources resources;
  private final boolean shapes;
  private final @Nullable ShapeErrors shapeErrors;
  private final AssembledInputBound entryRounding;

  EigenvalueEstimator(
      ShiftStrategy shifts, SearchSpace space, Request request, @Nullable ShapeErrors shapeErrors) {
    this.shapeErrors = shapeErrors;
    this.shifts = shifts;
    this.space = space;
    this.resources = request.resources();
    this.shapes = request.vectors();
    this.entryRounding = new AssembledInputBound(space, resources);
  }

  /**
   * Measures a mode. It comes back converged if any digit is certain.
   *
   * @param z a unit vector in the space that is left
   * @param distance its λ + σ, by the iteration
   * @param earlier the modes that are deflated
   */
  Mode estimate(double[] z, double distance, List<Mode> earlier) {
    double[] image = space.copy(z);
    double[] shape = shapes ? new double[z.length] : null;
    Quotient measurement = shifts.inverse().applyAndMeasure(image, distance, shape);
    double[] leak = space.copy(image);
    space.project(image);
    double ratio = Blas.dot(z, image, resources) / Blas.dot(z, z, resources);
    double leakSquared = 0;
    double residualSquared = 0;
    for (int i = 0; i < z.length; i++) {
      leakSquared += (leak[i] - image[i]) * (leak[i] - image[i]);
      residualSquared += (image[i] - ratio * z[i]) * (image[i] - ratio * z[i]);
    }
    if (shape != null) {
      space.clean(shape, leak, earlier.stream().map(Mode::vector).toArray(double[][]::new));
    }
    space.release(new double[][] {image, leak}, 0, 2);
    double residual = Math.sqrt(residualSquared) / ratio;
    // First order in the residual, which holds without a gap to the next eigenvalue. The 2 is a
    // chosen margin for the residual's own rounding.
    return conclude(
        new Observation(z, shape, measurement, distance, ratio, residual, leakSquared),
        2 * residual,
        earlier);
  }

  /**
   * What one more solve shows of a unit vector z.
   *
   * @param ratio the image's part along z, for the inverse times the distance
   * @param residual the length of its part in the space that is left, over that ratio
   * @param leakSquared the square of its part along other modes
   */
  private record Observation(
      double[] z,
      double @Nullable [] shape,
      Quotient quotient,
      double distance,
      double ratio,
      double residual,
      double leakSquared) {}

  /**
   * Measures all the modes above a Ritz value. Since the rest of the spectrum lies a gap below,
   * their residuals R move each value by at most ‖R‖² over its distance from that rest. What
   * rounding leaves between two of them counts squared over their own distance, or in full if that
   * is less.
   *
   * @param scale the multiple of the inverse that the pairs belong to
   */
  List<Mode> estimateAll(List<Pair> pairs, double scale, double clearAbove, List<Mode> earlier) {
    List<double[]> known = new ArrayList<>(pairs.stream().map(Pair::vector).toList());
    known.addAll(space.locked());
    List<Observation> observations = new ArrayList<>();
    double[] coupling = new double[pairs.size()];
    for (int from = 0; from < pairs.size(); from += BlockKernel.VECTORS) {
      observations.addAll(observeBlock(pairs, from, scale, known, coupling));
    }
    double squares =
        IntStream.range(0, pairs.size())
            .mapToDouble(j -> Math.pow(observations.get(j).residual * pairs.get(j).value(), 2))
            .sum();
    List<Mode> modes = new ArrayList<>();
    for (int j = 0; j < pairs.size(); j++) {
      double value = pairs.get(j).value();
      // The 2 is the same margin as for one residual.
      modes.add(
          conclude(
              observations.get(j),
              2 * (squares / (value * (value - clearAbove)) + coupling[j]),
              earlier));
    }
    return modes;
  }

  private List<Observation> observeBlock(
      List<Pair> pairs, int from, double scale, List<double[]> known, double[] coupling) {
    List<Pair> own = pairs.subList(from, Math.min(from + BlockKernel.VECTORS, pairs.size()));
    double[][] images =
        own.stream().map(pair -> space.copy(pair.vector())).toArray(double[][]::new);
    double[] distances = own.stream().mapToDouble(pair -> scale / pair.value()).toArray();
    double[][] vectors = new double[shapes ? images.length : 0][space.size()];
    double[] panel = space.panel();
    List<Quotient> quotients =
        shifts.inverse().applyAndMeasureAll(images, distances, vectors, panel);
    space.releasePanels(panel);
    double[] nullParts = Stream.of(images).mapToDouble(space::removeNullPart).toArray();
    // Parts are taken of the residual. Those of the image would count a lack of orthogonality too.
    double[] ratios = new double[images.length];
    double[] dots = new double[2];
    for (int j = 0; j < images.length; j++) {
      double[] z = own.get(j).vector();
      space.dots(new double[][] {images[j], z}, 2, z, dots);
      ratios[j] = dots[0] / dots[1];
      Blas.subtract(new double[][] {z}, 1, new double[] {ratios[j]}, images[j], resources);
    }
    double[][] all = Stream.concat(known.stream(), Stream.of(images)).toArray(double[][]::new);
    double[][] parts = BlockBlas.gram(all, known.size(), images, resources);
    double[][] remainders = new double[images.length][all.length];
    for (int j = 0; j < images.length; j++) {
      for (int i = 0; i < known.size(); i++) {
        remainders[j][i] = -parts[j][i];
      }
      remainders[j][known.size() + j] = 1;
    }
    BlockBlas.combine(all, all.length, remainders, images, resources);
    List<Observation> observations = new ArrayList<>();
    for (int j = 0; j < images.length; j++) {
      double[] z = own.get(j).vector();
      double ratio = ratios[j] + parts[j][from + j];
      double leakSquared = nullParts[j];
      for (int i = 0; i < known.size(); i++) {
        double part = i == from + j ? 0 : Math.abs(parts[j][i]);
        double lead = i < pairs.size() ? pairs.get(i).value() / own.get(j).value() : 1;
        leakSquared += part * part / Math.min(1, lead);
        coupling[from + j] +=
            i < pairs.size() && part > 0 ? part * Math.min(1, part / Math.abs(lead - 1)) : 0;
      }
      double residual = Math.sqrt(space.dot(images[j], images[j])) / ratio;
      observations.add(
          new Observation(
              z,
              shapes ? vectors[j] : null,
              quotients.get(j),
              distances[j],
              ratio,
              residual,
              leakSquared));
    }
    space.release(images, 0, images.length);
    return observations;
  }

  /** The mode, given the relative error that its vector's residual causes. */
  private Mode conclude(Observation seen, double iterationError, List<Mode> earlier) {
    Quotient measurement = seen.quotient;
    double measured = seen.distance / seen.ratio;

    double byInverse = measured - shifts.shift();
    double inverseError = measurement.inverseError() + measured * deflationError(measured, earlier);
    double quotientError = measurement.quotientError() + measured * seen.leakSquared;
    double value = quotientError <= inverseError ? measurement.value() : byInverse;
    double error = quotientError <= inverseError ? quotientError : inverseError;
    double disagreement = Math.abs(measurement.value() - byInverse);
    if (disagreement > quotientError + inverseError) {
      error += disagreement;
    }
    double[] delta = shifts.inverse().entryRounding();
    if (delta != null) {
      error += entryRounding.bound(shifts.inverse(), delta, seen.z, seen.distance);
    }
    // The last division is counted.
    error += measured * (iterationError + ROUNDOFF);
    boolean certain = seen.ratio > 0 && error < Math.abs(value) / 2;
    double estimate = certain ? error / (Math.abs(value) - error) : Double.POSITIVE_INFINITY;
    Mode mode = new Mode(value, 0, estimate, seen.residual, certain, seen.shape);
    if (shapeErrors != null) {
      shapeErrors.add(mode, shifts.inverse(), seen.distance, error + inverseError);
    }
    return mode;
  }

  /** The relative effect of deflating with vectors that are not exact: r² times the mode's lead. */
  private double deflationError(double distance, List<Mode> earlier) {
    double sum = 0;
    for (Mode mode : earlier) {
      double residual = Math.max(mode.residual(), ROUNDOFF);
      // A mode that has not converged to the roundoff is known to lie a gap from the later ones.
      double gap = residual > CONVERGED ? BlockLanczos.GAP : 1;
      sum += residual * residual / gap * distance / Math.abs(mode.real() + shifts.shift());
    }
    return sum;
  }
}

package org.lowmode.eigen.pencil;

import static org.lowmode.base.Numbers.ROUNDOFF;
import static org.lowmode.kernel.BlockKernel.VECTORS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.numbers.core.DD;
import org.lowmode.base.Parallel;
import org.lowmode.eigen.Mode;
import org.lowmode.kernel.Blas;
import org.lowmode.kernel.BlockBlas;
import org.lowmode.kernel.PreciseBlas;
import org.lowmode.matrix.Pencil;

/**
 * Turns the vectors of a slice into eigenvalues with error bounds, by Rayleigh–Ritz with the exact
 * entries in double-double, and by inverse iteration where that is not yet enough.
 *
 * <p>For a vector x = Σ cⱼxⱼ with quotient ρ, the correction w = (K − σM)⁻¹(K x − ρ M x) has the
 * coefficients cⱼ(λⱼ − ρ) / (λⱼ − σ). Rayleigh–Ritz has removed the slice's own modes, and the
 * search has shown that all others lie below σ or beyond the cut. So the size of w bounds Σ cⱼ²|λⱼ
 * − ρ|, the error of ρ. docs/pencils.md gives the steps.
 */
final class RitzRefinement {
  /** The first round nearly always suffices; later ones remove rounding that Lanczos piled up. */
  private static final int MOST_ROUNDS = 5;

  /**
   * The roundings, in u², of an entry and its share of a product. Counted: two in the entry and two
   * in the product with its low part. Doubled, as a chosen allowance for the sum along the row.
   */
  private static final double ENTRY_ROUNDINGS = 8 * ROUNDOFF * ROUNDOFF;

  /** Chosen: a shape is refined until it is a hundred times better than it must be. */
  private static final double SHAPE_GOAL = Mode.TOLERANCE / 100;

  /**
   * What one vector shows.
   *
   * @param iteration the bound on the quotient's error from the vector's own
   * @param rounding that from the entries and their products, which no iteration lessens
   * @param model that from {@link Pencil#entryError}
   * @param shape the vector's error outside the slice, against its peak
   */
  private record Measure(
      double[] x,
      double[] correction,
      DD quotient,
      double iteration,
      double rounding,
      double model,
      double shape,
      double residual,
      double peak) {
    double value() {
      return quotient.hi();
    }

    double error() {
      return iteration + rounding + model;
    }

    /** How many times larger the value's error is than it need be. */
    double excess() {
      return iteration / (ROUNDOFF * Math.abs(value()) + rounding + Double.MIN_VALUE);
    }
  }

  private final PrecisionLadder ladder;
  private final Pencil pencil;
  private final ShiftInvert operator;
  private final boolean twoSided;
  private final double shift;
  private final double cut;
  private final double[][] vectors;
  private final VectorGroup group;
  private final Products[] stiffness;
  private final Products[] mass;

  /**
   * Takes over the vectors of a slice.
   *
   * @param twoSided whether the mass is indefinite, so that K gives the norm
   */
  RitzRefinement(PrecisionLadder ladder, ShiftInvert operator, Slice slice, boolean twoSided) {
    this.ladder = ladder;
    this.pencil = ladder.pencil;
    this.operator = operator;
    this.twoSided = twoSided;
    this.shift = operator.inverse.shift;
    this.cut = slice.cut();
    this.vectors = slice.members().stream().map(Slice.Found::vector).toArray(double[][]::new);
    this.group = new VectorGroup(pencil, ladder.resources);
    this.stiffness = new Products[VectorGroup.width(pencil, vectors.length)];
    this.mass = new Products[stiffness.length];
    Arrays.setAll(stiffness, j -> new Products(pencil.size(), ladder.resources));
    Arrays.setAll(mass, j -> new Products(pencil.size(), ladder.resources));
  }

  /** The vectors, their corrections, and a group's products and panels. */
  static long vectorsHeld(Pencil pencil, int count) {
    int width = VectorGroup.width(pencil, count);
    return 2L * count + 4L * width + (width > 1 ? 2 * VECTORS : 0);
  }

  /**
   * The slice's modes, nearest first. Their shapes are refined beyond what the values need only if
   * so asked.
   */
  List<Estimate> run(boolean shapes) {
    double previous = Double.POSITIVE_INFINITY;
    for (int round = 1; ; round++) {
      double[] energies = rayleighRitz();
      List<Measure> measures =
          measureAll(energies).stream().sorted(Comparator.comparingDouble(this::rank)).toList();
      double excess =
          measures.stream()
              .mapToDouble(
                  measure -> Math.max(measure.excess(), shapes ? measure.shape / SHAPE_GOAL : 0))
              .max()
              .orElse(0);
      if (excess <= 1 || !(excess < previous / 2) || round == MOST_ROUNDS || ladder.baseline) {
        return measures.stream().map(measure -> estimate(measure, measures)).toList();
      }
      previous = excess;
      measures.forEach(measure -> Blas.add(measure.x, -1, measure.correction));
    }
  }

  /** Of two values of one magnitude, the negative one comes first. */
  private double rank(Measure measure) {
    return twoSided && measure.value() < 0 ? Math.nextDown(-measure.value()) : measure.value();
  }

  /**
   * Turns the vectors to the Ritz vectors, and returns their squared lengths in the operator's
   * product.
   */
  private double[] rayleighRitz() {
    int count = vectors.length;
    DD[][] k = new DD[count][count];
    DD[][] m = new DD[count][count];
    for (int j = 0; j < count; j++) {
      if (j % stiffness.length == 0) {
        multiply(groupFrom(j));
      }
      int column = j;
      Parallel.forEach(
          ladder.resources.threads(),
          j + 1,
          i -> {
            k[i][column] = stiffness[column % stiffness.length].dot(vectors[i]);
            m[i][column] = mass[column % mass.length].dot(vectors[i]);
            k[column][i] = k[i][column];
            m[column][i] = m[i][column];
          });
    }
    SmallPencil.Solution small = twoSided ? SmallPencil.solve(m, k) : SmallPencil.solve(k, m);
    PreciseBlas.combine(vectors, small.vectors());
    return Arrays.stream(small.values())
        .map(value -> twoSided ? 1 : value + operator.weight())
        .toArray();
  }

  private double[][] groupFrom(int first) {
    return Arrays.copyOfRange(vectors, first, Math.min(first + stiffness.length, vectors.length));
  }

  /** Leaves K and M times each of some vectors in the workspace. */
  private void multiply(double[][] some) {
    ladder.resources.checkpoint();
    group.load(some);
    group.times(pencil.stiffness(), stiffness);
    group.times(pencil.mass(), mass);
  }

  /**
   * A vector's quotient and residual.
   *
   * @param norm |xᵀM x|
   */
  private record Residual(DD quotient, double norm, double[] vector) {}

  private List<Measure> measureAll(double[] energies) {
    // The rounding of the largest energy in the slice reaches every value.
    double span = twoSided ? 0 : Arrays.stream(energies).max().orElseThrow();
    List<Measure> measures = new ArrayList<>();
    for (int from = 0; from < vectors.length; from += stiffness.length) {
      double[][] some = groupFrom(from);
      multiply(some);
      Residual[] residuals = new Residual[some.length];
      Parallel.forEach(
          ladder.resources.threads(),
          some.length,
          j -> residuals[j] = residual(some[j], stiffness[j], mass[j]));
      double[][] forms = group.magnitudeForms();
      double[][] corrections = Stream.of(residuals).map(Residual::vector).toArray(double[][]::new);
      group.solve(operator.inverse, corrections);
      double[][] parts =
          BlockBlas.gram(vectors, vectors.length, duals(corrections), ladder.resources);
      for (int j = 0; j < some.length; j++) {
        for (int i = 0; i < vectors.length; i++) {
          parts[j][i] /= energies[i];
        }
        Blas.subtract(vectors, vectors.length, parts[j], corrections[j], ladder.resources);
      }
      double[][] duals = duals(corrections);
      for (int j = 0; j < some.length; j++) {
        measures.add(
            measure(
                some[j],
                residuals[j],
                Math.abs(Blas.dot(corrections[j], duals[j], ladder.resources)),
                Math.abs(Blas.dot(corrections[j], mass[j].high, ladder.resources)),
                forms[0][j] + (Math.abs(residuals[j].quotient.hi()) + span) * forms[1][j]));
      }
    }
    return measures;
  }

  /** The operator's B times each of some vectors, in the workspace of K's products. */
  private double[][] duals(double[][] some) {
    multiply(some);
    double[][] duals = new double[some.length][];
    for (int j = 0; j < some.length; j++) {
      duals[j] = stiffness[j].high;
      Blas.add(duals[j], operator.weight(), mass[j].high);
    }
    return duals;
  }

  private static Residual residual(double[] x, Products stiffness, Products mass) {
    DD massForm = mass.dot(x);
    DD quotient = stiffness.dot(x).divide(massForm);
    double norm = Math.abs(massForm.hi());
    double[] w = new double[x.length];
    for (int i = 0; i < w.length; i++) {
      double low = stiffness.low[i] - (quotient.hi() * mass.low[i] + quotient.lo() * mass.high[i]);
      w[i] = Math.fma(-quotient.hi(), mass.high[i], stiffness.high[i]) + low;
    }
    return new Residual(quotient, norm, w);
  }

  /**
   * Bounds the errors of one vector.
   *
   * @param solved its residual, which the solve has turned into the correction w
   * @param squaredLength that of w, in the operator's product
   * @param squaredMotion wᵀM w
   * @param magnitudes the sum of the magnitudes of the terms in the quotient's residual
   */
  private Measure measure(
      double[] x, Residual solved, double squaredLength, double squaredMotion, double magnitudes) {
    double[] w = solved.vector;
    DD quotient = solved.quotient;
    double norm = solved.norm;
    double distance = Math.abs(quotient.subtract(shift).hi());
    // A value beyond the cut is one of many copies, which a count of its own brackets.
    double gap = distance < cut ? 1 - distance / cut : 1;
    double energy = squaredLength / norm;
    double motion = twoSided ? energy / distance : squaredMotion / norm;
    // Counted: modes beyond twice the distance weigh twice their energy at most. Doubling both
    // terms is a chosen margin for the one solve that w comes from.
    double iteration = 4 * (energy + distance * motion / gap);

    double peak = Blas.largest(x);
    return new Measure(
        x,
        w,
        quotient,
        iteration,
        ENTRY_ROUNDINGS * magnitudes / norm,
        pencil.entryError().applyAsDouble(x) / norm
            + pencil.relativeError() * Math.abs(quotient.hi()),
        4 * Blas.largest(w) / gap / peak,
        Math.sqrt(motion),
        peak);
  }

  /**
   * Modes that are as near as their errors share those errors. Others leak into each other's
   * shapes.
   */
  private Estimate estimate(Measure own, List<Measure> all) {
    double iteration = 0;
    double entries = 0;
    double distance = Math.abs(own.quotient.subtract(shift).hi());
    double room = distance < cut ? Math.min(distance, cut - distance) : distance;
    double shape = own.shape + 4 * ROUNDOFF + (own.rounding + own.model) / room;
    int multiplicity = 0;
    for (Measure other : all) {
      double apart = Math.abs(own.quotient.subtract(other.quotient).hi());
      if (apart <= 2 * (own.error() + other.error() + ROUNDOFF * Math.abs(own.value()))) {
        multiplicity++;
        iteration += other.iteration;
        entries = Math.max(entries, other.rounding + other.model);
      } else {
        shape += Math.sqrt(own.error()) * Math.sqrt(other.error()) / apart * other.peak / own.peak;
      }
    }
    return new Estimate(
        own.value(),
        iteration + entries + ROUNDOFF * Math.abs(own.value()),
        own.residual,
        own.x,
        shape,
        multiplicity);
  }
}

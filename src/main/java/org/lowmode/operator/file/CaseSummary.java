package org.lowmode.operator.file;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lowmode.base.BadInputException;
import org.lowmode.base.InputFile;
import org.lowmode.base.Resources;
import org.lowmode.ldu.symmetric.FactorCost;
import org.lowmode.matrix.ExactMatrix;
import org.lowmode.matrix.OffDiagonal;
import org.lowmode.matrix.SparseAlgebra;
import org.lowmode.matrix.io.MatrixReader;
import org.lowmode.matrix.io.MatrixReader.Shape;
import org.lowmode.operator.Cost;
import org.lowmode.operator.CostModel;
import org.lowmode.operator.Settings;
import org.lowmode.order.GraphOrdering;
import org.lowmode.order.GraphOrdering.Forecast;

/**
 * What checking and costing a case needs to know of its files, whatever ρ is.
 *
 * @param massive the rows that have mass, which bound the finite eigenvalues
 * @param entries those of all its files
 * @param asymmetry why the problem is not symmetric; null if it is
 * @param dominant whether Algorithm 1 takes it before ρ is added
 * @param lumped whether M is diagonal and positive
 * @param exact whether its files leave no doubt about any entry
 */
record CaseSummary(
    int size,
    int massive,
    double entries,
    List<Factor> factors,
    @Nullable String asymmetry,
    boolean dominant,
    boolean lumped,
    boolean exact) {
  /**
   * A matrix that is to be factored.
   *
   * @param arcs its off-diagonal entries, if the forecast is the quick one for this very matrix, by
   *     which the solver chooses its route; otherwise −1
   */
  record Factor(Forecast forecast, boolean symmetric, int arcs) {}

  /** A guess for a matrix too large to order here: a band of some thirty, squared. */
  private static final double UNSEEN_WORK_PER_ENTRY = 1000;

  /** A few factorizations of this size take about a second. */
  private static final double QUICK_WORK = 2e9;

  private static final double QUICK_ENTRIES = 2e6;

  /** Measured by benchmark-files: reading and ordering, for each entry. */
  private static final double SECONDS_PER_ENTRY = 6e-7;

  /** Twice the operations, in fronts that are searched for pivots. */
  private static final double GENERAL_SLOWDOWN = 10;

  /** Counted: a column, a value, a source, and half the twenty bytes of its exact digits. */
  private static final double BYTES_PER_ENTRY = 26;

  /** Counted: a low part, both parts of a shifted matrix, and an uncertainty. */
  private static final double PENCIL_BYTES_PER_ENTRY = 32;

  /** Counted: three exact sums, the dominance, the diagonal and the ordering. */
  private static final double BYTES_PER_ROW = 100;

  /**
   * Summarizes a model.
   *
   * @param mayGuess whether to give up ordering a graph that an approximate factor could take
   */
  static CaseSummary of(MatrixModel model, boolean mayGuess, Resources resources) {
    boolean symmetric = model.isSymmetric();
    boolean lumped = model.mass == null || model.lumpedMass() != null;
    if (!symmetric && !lumped) {
      throw new BadInputException(
          "mass",
          "must be diagonal and positive unless the problem is symmetric, but "
              + model.asymmetry());
    }
    List<ExactMatrix> beside = new ArrayList<>();
    for (ExactMatrix other : new ExactMatrix[] {model.mass, model.rhoMatrix}) {
      if (other != null) {
        beside.add(other);
      }
    }
    double entries = beside.stream().mapToDouble(CaseSummary::entries).sum();
    boolean dominant = !symmetric || new SymmetricForm(model, 0).isDominant();
    List<Factor> factors = new ArrayList<>();
    for (int i = 0; i < model.factors.size(); i++) {
      ExactMatrix matrix = model.factors.get(i);
      OffDiagonal pattern = matrix.offDiagonal();
      for (ExactMatrix other : beside) {
        pattern =
            other.isDiagonal()
                ? pattern
                : SparseAlgebra.largerMagnitudes(pattern, other.offDiagonal(), symmetric);
      }
      entries += entries(matrix);
      boolean quick = mayGuess && symmetric && dominant && model.rhoMatrix == null;
      Forecast forecast =
          quick
              ? GraphOrdering.quickForecast(pattern, resources)
              : GraphOrdering.forecast(pattern, resources);
      factors.add(new Factor(forecast, pattern.symmetric(), quick ? pattern.column().length : -1));
      dominant &= symmetric || DominanceCheck.of(model.name(i), matrix).nearlyHolds();
    }
    int massive = model.size();
    for (boolean occupied : model.mass == null ? new boolean[0] : model.mass.occupiedRows()) {
      massive -= occupied ? 0 : 1;
    }
    return new CaseSummary(
        model.size(),
        massive,
        entries,
        factors,
        symmetric ? null : model.asymmetry(),
        dominant,
        lumped,
        model.isExact());
  }

  /**
   * Of files that do not fit this heap, only the syntax is checked. The rest is taken on trust
   * here, and checked by the process that solves them.
   */
  static CaseSummary unseen(CaseFiles files) {
    int size = 0;
    double entries = 0;
    List<Factor> factors = new ArrayList<>();
    for (InputFile file : files.factors()) {
      Shape shape = MatrixReader.check(file, files.factorOptions());
      double count = (double) shape.entries();
      size = Math.max(size, shape.size());
      entries += count;
      factors.add(new Factor(new Forecast(count / 2, UNSEEN_WORK_PER_ENTRY * count), true, -1));
    }
    entries +=
        entries(files, "dominance", files.dominance(), size)
            + entries(files, "mass", files.mass(), size)
            + entries(files, "rho_matrix", files.rhoMatrix(), size);
    return new CaseSummary(
        size,
        size,
        entries,
        factors,
        files.isProduct() ? MatrixModel.PRODUCT : null,
        files.isProduct() || files.mass() == null,
        true,
        true);
  }

  /** Whether the mass could leave the pencil without a lowest mode, and finding out is quick. */
  boolean isWorthChecking() {
    return asymmetry == null
        && !lumped
        && entries <= QUICK_ENTRIES
        && factors.get(0).forecast.work() <= QUICK_WORK;
  }

  /** The forecast by which the solver chooses its route; null if it must make its own. */
  @Nullable Forecast quickForecast() {
    return factors.get(0).arcs < 0 ? null : factors.get(0).forecast;
  }

  /**
   * The cost of a case.
   *
   * @param unguessed this summary with no guess in it
   */
  Cost cost(Settings settings, Supplier<CaseSummary> unguessed) {
    // A symmetric problem's data error comes from its vectors, whether or not they are kept.
    Settings run = exact || asymmetry != null ? settings : settings.with("vectors", true);
    double reading = SECONDS_PER_ENTRY * entries;
    double held = BYTES_PER_ENTRY * entries + BYTES_PER_ROW * size * factors.size();
    Factor first = factors.get(0);
    Cost approximated =
        first.arcs < 0 || MatrixOperator.rho(settings) < 0
            ? null
            : CostModel.ifApproximated(
                run, size, first.arcs, false, FactorCost.of(first.forecast), reading, held);
    if (approximated != null) {
      return approximated;
    }
    double factoring = 0;
    double solving = 0;
    double bytes = 0;
    for (Factor factor : first.forecast.guessed() ? unguessed.get().factors : factors) {
      FactorCost triangle = FactorCost.of(factor.forecast);
      factoring += triangle.factorSeconds() * (factor.symmetric ? 1 : GENERAL_SLOWDOWN);
      solving += triangle.solveSeconds() * (factor.symmetric ? 1 : 2);
      bytes += (double) triangle.bytes() * (factor.symmetric ? 1 : 2);
    }
    boolean keepsDominance =
        dominant && !settings.has("rho_matrix") && MatrixOperator.rho(settings) >= 0;
    if (asymmetry == null && !(keepsDominance && settings.interval().isAll())) {
      FactorCost factor = new FactorCost((long) bytes, factoring, solving);
      return CostModel.ofPencil(
          settings,
          size,
          settings.plannedModes(size),
          reading,
          factor,
          held + PENCIL_BYTES_PER_ENTRY * entries);
    }
    return CostModel.of(run, size, reading + factoring, solving, held + bytes, asymmetry == null);
  }

  private static double entries(ExactMatrix matrix) {
    return (double) matrix.size() + matrix.offDiagonal().column().length;
  }

  private static double entries(CaseFiles files, String key, @Nullable InputFile file, int size) {
    return file == null ? 0 : (double) MatrixReader.check(file, files.options(key, size)).entries();
  }
}

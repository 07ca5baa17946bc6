package org.lowmode.ldu;

import java.util.function.Consumer;
import org.lowmode.base.Resources;
import org.lowmode.base.Team;

/**
 * L and D by supernodes. A solve takes the stages of the layout in turn. The parts of a stage run
 * side by side, and what they pass on is then added in a fixed order.
 */
final class SupernodalFactors implements SymmetricFactorization {
  /** With fewer entries a solve is over before another thread wakes. */
  private static final long SHARED_FROM = 500_000;

  private final Layout layout;
  private final double[] pivots;
  private final PartSolver[] solvers;
  private final Resources resources;
  private final int threads;
  private final int nullity;

  SupernodalFactors(
      Layout layout, double[][] values, double[] pivots, Kernel kernel, Resources resources) {
    this.layout = layout;
    this.pivots = pivots;
    this.resources = resources;
    threads = layout.entries < SHARED_FROM ? 1 : resources.threads();
    nullity = Pivots.countZeros(pivots);
    solvers = new PartSolver[values.length];
    Team.forEach(
        threads,
        solvers.length,
        p -> solvers[p] = new PartSolver(layout.tree, layout.parts[p], values[p], kernel));
  }

  @Override
  public int size() {
    return pivots.length;
  }

  @Override
  public void solve(double[] x) {
    forward(x, part -> part.divide(pivots));
    backward(x, part -> {});
  }

  @Override
  public void solveLower(double[] x) {
    forward(
        x,
        part -> {
          part.divideByRoots(pivots);
          part.save(x);
        });
  }

  @Override
  public void solveUpper(double[] x) {
    backward(
        x,
        part -> {
          part.load(x);
          part.divideByRoots(pivots);
        });
  }

  private void forward(double[] x, Consumer<PartSolver> after) {
    for (int[] stage : layout.stages) {
      resources.checkpoint();
      Team.forEach(
          threads,
          stage.length,
          i -> {
            PartSolver part = solvers[stage[i]];
            part.load(x);
            part.forward();
            after.accept(part);
          });
      for (int p : stage) {
        solvers[p].passOn(x);
      }
    }
  }

  private void backward(double[] x, Consumer<PartSolver> before) {
    for (int k = layout.stages.length - 1; k >= 0; k--) {
      resources.checkpoint();
      int[] stage = layout.stages[k];
      Team.forEach(
          threads,
          stage.length,
          i -> {
            PartSolver part = solvers[stage[i]];
            before.accept(part);
            part.backward(x);
            part.save(x);
          });
    }
  }

  @Override
  public int nullity() {
    return nullity;
  }

  @Override
  public double roundingError() {
    return layout.roundingError;
  }

  @Override
  public long bytes() {
    return layout.bytes() + layout.factorBytes();
  }
}

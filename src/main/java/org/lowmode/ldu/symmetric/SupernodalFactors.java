package org.lowmode.ldu.symmetric;

import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lowmode.base.Parallel;
import org.lowmode.base.Resources;
import org.lowmode.kernel.BlockKernel;
import org.lowmode.kernel.Kernel;
import org.lowmode.kernel.Kernels;
import org.lowmode.ldu.PanelSolver;
import org.lowmode.ldu.SymmetricFactorization;

/**
 * L and D by supernodes. A solve takes the stages of the layout in turn. The blocks of a stage run
 * side by side, and what they pass on is then added in a fixed order.
 */
final class SupernodalFactors implements SymmetricFactorization {
  /** With fewer entries a solve is over before another thread wakes. */
  private static final long SHARED_FROM = 500_000;

  private final FactorLayout layout;
  private final SolveBlockSweeps[] sweeps;

  private final Resources resources;
  private final int threads;
  private final int nullity;
  private final int negativePivots;

  /** Empty until a panel is solved for. */
  private InterleavedSweeps[] interleaved = {};

  SupernodalFactors(
      FactorLayout layout,
      double[][] values,
      double[] pivots,
      Supplier<Kernel> kernel,
      Resources resources) {
    this.layout = layout;

    this.resources = resources;
    threads = layout.entries < SHARED_FROM ? 1 : resources.threads();
    nullity = Pivots.countZeros(pivots);
    negativePivots = Pivots.countNegative(pivots);
    sweeps = new SolveBlockSweeps[layout.blocks.length];
    Parallel.forEach(
        threads,
        sweeps.length,
        b ->
            sweeps[b] =
                new SolveBlockSweeps(
                    layout.tree,
                    layout.blocks[b],
                    values[layout.arrayOf[b]],
                    layout.offset[layout.blocks[b].from()],
                    pivots,
                    kernel));
  }

  @Override
  public int size() {
    return layout.tree.size();
  }

  @Override
  public void solve(double[] x) {
    solve(sweeps, x);
  }

  @Override
  public void solveLower(double[] x) {
    solveLower(sweeps, x);
  }

  @Override
  public void solveUpper(double[] x) {
    solveUpper(sweeps, x);
  }

  /** The interleaved sweeps have no compensated sums, which the row of a hub needs. */
  @Override
  public @Nullable PanelSolver panels() {
    if (Stream.of(layout.blocks).anyMatch(SolveBlock::hasHub)) {
      return null;
    }
    return new PanelSolver() {
      @Override
      public void solve(double[] panel) {
        SupernodalFactors.this.solve(interleaved(), panel);
      }

      @Override
      public void solveLower(double[] panel) {
        SupernodalFactors.this.solveLower(interleaved(), panel);
      }

      @Override
      public void solveUpper(double[] panel) {
        SupernodalFactors.this.solveUpper(interleaved(), panel);
      }
    };
  }

  private Sweeps[] interleaved() {
    if (interleaved.length == 0) {
      int[] consecutive = IntStream.range(0, size()).toArray();
      interleaved = new InterleavedSweeps[sweeps.length];
      Parallel.forEach(
          threads,
          sweeps.length,
          b -> interleaved[b] = sweeps[b].interleaved(layout.tree, consecutive));
    }
    Kernels.panelForWork(4.0 * BlockKernel.VECTORS * layout.entries);
    return interleaved;
  }

  private void solve(Sweeps[] blocks, double[] x) {
    // The vector stays in the blocks between the sweeps.
    forward(blocks, x, Sweeps::divide);
    backward(blocks, x, block -> {});
  }

  private void solveLower(Sweeps[] blocks, double[] x) {
    forward(
        blocks,
        x,
        block -> {
          block.divideByRoots();
          block.save(x);
        });
  }

  private void solveUpper(Sweeps[] blocks, double[] x) {
    backward(
        blocks,
        x,
        block -> {
          block.load(x);
          block.divideByRoots();
        });
  }

  private void forward(Sweeps[] blocks, double[] x, Consumer<Sweeps> after) {
    for (int[] stage : layout.stages) {
      resources.checkpoint();
      Parallel.forEach(
          threads,
          stage.length,
          i -> {
            Sweeps block = blocks[stage[i]];
            block.load(x);
            block.forward();
            after.accept(block);
          });
      for (int b : stage) {
        blocks[b].passOn(x);
      }
    }
  }

  /** What the forward sweep read last goes first, as it may still be in the cache. */
  private void backward(Sweeps[] blocks, double[] x, Consumer<Sweeps> before) {
    for (int k = layout.stages.length - 1; k >= 0; k--) {
      resources.checkpoint();
      int[] stage = layout.stages[k];
      Parallel.forEach(
          threads,
          stage.length,
          i -> {
            Sweeps block = blocks[stage[stage.length - 1 - i]];
            before.accept(block);
            block.backward(x);
            block.save(x);
          });
    }
  }

  @Override
  public int nullity() {
    return nullity;
  }

  @Override
  public int negativePivots() {
    return negativePivots;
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

package org.lowmode.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.lowmode.base.BadInputException;
import org.lowmode.base.Resources;
import org.lowmode.eigen.Factor;
import org.lowmode.eigen.GeneralSolver;
import org.lowmode.eigen.Request;
import org.lowmode.eigen.Spectrum;
import org.lowmode.ldu.Pivoting;
import org.lowmode.matrix.AssembledMatrix;
import org.lowmode.matrix.ExactMatrix;

/** The matrices of one case, read and handed to the solver that suits them. */
final class MatrixCase {
  private final Settings settings;
  private final List<MatrixSource> sources;
  private final List<ExactMatrix> matrices = new ArrayList<>();
  private final Set<String> notes = new LinkedHashSet<>();

  /** ρ goes into the diagonal where it can, and else is added to the eigenvalues. */
  private final double rho;

  private final double rhoAfterwards;

  MatrixCase(Settings settings, Resources resources) {
    this.settings = settings;
    sources = MatrixSource.of(settings);
    for (MatrixSource source : sources) {
      ExactMatrix entries = MatrixFiles.read(source.file(), resources);
      matrices.add(source.interpret(entries, resources));
      requireSameSize(sources.get(0), size(), source, entries.size());
      if (!source.isLiteral()) {
        note(source, MatrixNotes.meaning(source, entries));
      }
    }
    double given = MatrixOperator.rho(settings);
    rhoAfterwards = given == 0 || fitsDiagonal(given) ? 0 : given;
    rho = given - rhoAfterwards;
  }

  private boolean fitsDiagonal(double shift) {
    if (matrices.size() > 1 || isSymmetric() || settings.baseline()) {
      return matrices.size() == 1;
    }
    String name = sources.get(0).file().name();
    return Dominance.of(name, matrices.get(0), shift).holds()
        || !Dominance.of(name, matrices.get(0), 0).nearlyHolds();
  }

  static void requireSameSize(MatrixSource first, int size, MatrixSource other, int otherSize) {
    if (size != otherSize) {
      throw new BadInputException(
          "factors",
          first.file().name()
              + " has "
              + size
              + " rows, but "
              + other.file().name()
              + " has "
              + otherSize);
    }
  }

  /**
   * Refuses what the accurate solver cannot take. A shift only moves eigenvalues, so any is allowed
   * if the matrix itself would do.
   */
  static Dominance accept(MatrixSource source, ExactMatrix matrix, double rho) {
    String name = source.file().name();
    Dominance dominance = Dominance.of(name, matrix, rho);
    if (dominance.nearlyHolds() || Dominance.of(name, matrix, 0).nearlyHolds()) {
      return dominance;
    }
    throw dominance.refusal(rho == 0 ? name : name + " with rho added");
  }

  int size() {
    return matrices.get(0).size();
  }

  Spectrum solve(Request request) {
    Function<Request, Spectrum> solver = settings.baseline() ? this::conventional : this::accurate;
    Spectrum spectrum =
        rhoAfterwards == 0
            ? solver.apply(request)
            : ShiftedSpectrum.of(
                solver, size(), rhoAfterwards, rhoAfterwards > 0 && isSemidefinitePair(), request);
    notes.add(spectrum.note());
    notes.remove("");
    return new Spectrum(
        spectrum.modes(),
        spectrum.method(),
        spectrum.iterations(),
        spectrum.factorSeconds(),
        String.join("; ", notes));
  }

  LinearSystem linearSystem() {
    if (rhoAfterwards != 0) {
      throw new BadInputException("rho", "leaves no dominant matrix to factor");
    }
    return new LinearSystem(factors(), pivoting(), null, Nodes.NONE);
  }

  private boolean isSymmetric() {
    return matrices.size() == 1 && matrices.get(0).offDiagonal().symmetric();
  }

  /** The product of two semidefinite matrices has real eigenvalues, none of them negative. */
  private boolean isSemidefinitePair() {
    return matrices.size() == 2
        && matrices.stream()
            .allMatch(
                matrix ->
                    matrix.offDiagonal().symmetric()
                        && Arrays.stream(matrix.dominance(0, new BitSet(), false))
                            .allMatch(v -> v >= 0));
  }

  private Spectrum accurate(Request request) {
    return isSymmetric()
        ? SymmetricFile.accurate(matrices.get(0), rho, dominance(0), request)
        : GeneralSolver.accurate(factors(), pivoting(), request.withoutLanczos());
  }

  private Spectrum conventional(Request request) {
    List<AssembledMatrix> assembled = new ArrayList<>();
    for (int i = 0; i < matrices.size(); i++) {
      double[] diagonal =
          Dominance.inRange(sources.get(i).file().name(), matrices.get(i).diagonal(rho));
      assembled.add(new AssembledMatrix(matrices.get(i).offDiagonal(), diagonal));
    }
    return isSymmetric()
        ? SymmetricFile.conventional(assembled.get(0), request)
        : GeneralSolver.conventional(assembled, request.withoutLanczos());
  }

  private List<Factor> factors() {
    List<Factor> factors = new ArrayList<>();
    for (int i = 0; i < matrices.size(); i++) {
      factors.add(dominance(i).factor());
    }
    return factors;
  }

  private Dominance dominance(int index) {
    MatrixSource source = sources.get(index);
    Dominance dominance = accept(source, matrices.get(index), rho);
    if (source.isLiteral()) {
      note(source, MatrixNotes.rounding(matrices.get(index), dominance));
    }
    note(source, MatrixNotes.deficit(dominance));
    return dominance;
  }

  private Pivoting pivoting() {
    String word = settings.word("pivoting");
    return word.equals("column") ? Pivoting.COLUMN_DOMINANCE : Pivoting.ofWord(word);
  }

  private void note(MatrixSource source, String text) {
    notes.add(sources.size() == 1 || text.isEmpty() ? text : source.file().name() + ": " + text);
  }
}

package org.lowmode.operator;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.core.DD;
import org.lowmode.base.BadInputException;
import org.lowmode.base.Resources;
import org.lowmode.eigen.FactoredPairProblem;
import org.lowmode.eigen.GeneralSolver;
import org.lowmode.eigen.Mode;
import org.lowmode.eigen.Request;
import org.lowmode.eigen.Spectrum;
import org.lowmode.eigen.SymmetricSolver;
import org.lowmode.operator.Axis.Side;
import org.lowmode.operator.Key.Kind;

/** Δ²u − ρ Δu = λ u: uniform plates and beams, simply supported or clamped on each side. */
final class BiharmonicOperator implements Operator {
  private static final List<Key> KEYS =
      BoxKeys.keys(
          3,
          List.of("simply-supported", "clamped"),
          Key.of("rho", Kind.FORMULA, "0", "The tension."),
          Key.word(
              "scheme",
              null,
              "For clamped sides: the paper's product S·T in dim 1, or the standard matrix.",
              "product",
              "standard"));

  @Override
  public String name() {
    return "biharmonic";
  }

  @Override
  public List<Key> keys() {
    return KEYS;
  }

  @Override
  public Settings canonical(Settings given) {
    Settings settings = BoxKeys.canonical(given, 3);
    Coefficient.tension(settings);
    List<End> ends = ends(settings);
    boolean clampedBeam = ends.equals(List.of(End.CLAMPED, End.CLAMPED));
    if (!ends.contains(End.CLAMPED)) {
      settings = settings.without("scheme");
    } else if (!settings.has("scheme")) {
      settings =
          settings.with("scheme", clampedBeam && !settings.baseline() ? "product" : "standard");
    }
    if (isProduct(settings) && !clampedBeam) {
      throw new BadInputException(
          "scheme", "product exists only in dim 1 with both ends clamped; use standard");
    }
    if (isProduct(settings) && !settings.constant("rho")) {
      throw new BadInputException(
          "rho",
          "the product scheme takes a constant rho only; for varying tension use operator: beam");
    }
    // One eigenvalue of S·T is the spurious zero.
    BoxKeys.requireUnknowns(settings, Box.sites(axes(settings)) - (isProduct(settings) ? 1 : 0));
    return settings;
  }

  @Override
  public Cost cost(Settings settings) {
    boolean refined = settings.has("scheme") && settings.integer("dim") > 1;
    boolean assembled = refined || settings.baseline();
    int factors = assembled && settings.constant("rho") ? 1 : 2;
    return Costs.of(
        settings, axes(settings), assembled ? 2 : 1, factors, settings.baseline() ? 1 : 3);
  }

  @Override
  public Solution solve(Settings settings, Resources resources) {
    Box box = new Box(axes(settings), null);
    Coefficient tension = Coefficient.tension(settings);
    List<End> ends = ends(settings);
    Spectrum spectrum;
    if (isProduct(settings)) {
      Beam beam = Beam.onCells(box.axis(0), tension.at(0, 0, 0));
      spectrum = ontoNodes(BeamOperator.spectrum(beam, settings, resources));
    } else {
      Plate plate = Plate.of(box, tension, ends, resources.threads());
      Request request = settings.request(resources);
      spectrum =
          settings.baseline()
              ? conventional(plate, request)
              : accurate(plate, box, tension, ends, request);
    }
    return new Solution(box.unknowns(), spectrum, box);
  }

  private static Spectrum conventional(Plate plate, Request request) {
    return plate.symmetric()
        ? SymmetricSolver.conventional(plate.assemble(), null, request)
        : GeneralSolver.conventional(plate.assemble(), request.withoutLanczos());
  }

  private static Spectrum accurate(
      Plate plate, Box box, Coefficient tension, List<End> ends, Request request) {
    Resources resources = request.resources();
    if (!ends.contains(End.CLAMPED)) {
      return SymmetricSolver.solve(
          new FactoredPairProblem(plate.stretched(), plate.laplacian(), resources), request);
    }
    if (!plate.symmetric()) {
      return GeneralSolver.ofInverse(
          box.dimension() == 1
              ? new ClampedEndsInverse(plate, resources)
              : new RefinedInverse(plate, resources),
          request.withoutLanczos());
    }
    double rho = tension.at(box.position(0, 0), box.position(0, 1), box.position(0, 2));
    if (box.dimension() > 1) {
      return SymmetricSolver.solve(new PlateProblem(plate, rho, resources), request);
    }
    Coefficient one = Coefficient.constant("mesh", 1);
    Beam beam =
        Beam.onNodes(
            box.axis(0), one, Coefficient.constant("rho", rho), one, ends.get(0), ends.get(1));
    return SymmetricSolver.solve(new BeamProblem(beam, resources), request);
  }

  /** The product scheme's deflections lie at cell midpoints; a node takes the mean of its two. */
  private static Spectrum ontoNodes(Spectrum spectrum) {
    List<Mode> modes = spectrum.modes().stream().map(BiharmonicOperator::ontoNodes).toList();
    return new Spectrum(
        modes, spectrum.method(), spectrum.iterations(), spectrum.factorSeconds(), spectrum.note());
  }

  private static Mode ontoNodes(Mode mode) {
    double[] cells = mode.vector();
    if (cells == null) {
      return mode;
    }
    double[] nodes = new double[cells.length + 1];
    Arrays.setAll(nodes, i -> ((i > 0 ? cells[i - 1] : 0) + (i < cells.length ? cells[i] : 0)) / 2);
    return new Mode(mode.real(), 0, mode.errorEstimate(), mode.residual(), mode.converged(), nodes);
  }

  @Override
  public double[] reference(Settings settings) {
    List<End> ends = ends(settings);
    double rho = settings.formula("rho").at(0, 0, 0);
    int k = settings.integer("k");
    if (!settings.constant("rho") || rho < 0 || (ends.size() > 2 && ends.contains(End.CLAMPED))) {
      return new double[0];
    }
    if (ends.size() == 2) {
      return ClosedForms.beam(ends.get(0), ends.get(1), settings.number("lx"), 1, rho, 1, k);
    }
    return ClosedForms.box(axes(settings), k).stream()
        .map(mu -> mu.add(rho).multiply(mu))
        .mapToDouble(DD::doubleValue)
        .toArray();
  }

  @Override
  public String boundary(Settings settings) {
    return BoxKeys.boundary(settings);
  }

  private static boolean isProduct(Settings settings) {
    return settings.has("scheme") && settings.word("scheme").equals("product");
  }

  private static List<End> ends(Settings settings) {
    return BoxKeys.sides(settings).stream().map(End::of).toList();
  }

  private static List<Axis> axes(Settings settings) {
    return BoxKeys.axes(settings, word -> Side.DIRICHLET);
  }
}

package selfforce.spectral;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import selfforce.core.Key;
import selfforce.core.Offer;
import selfforce.core.Settings;
import selfforce.defaults.Scales;
import selfforce.defaults.ShellRules;
import selfforce.defaults.SpectralRules;
import selfforce.engine.EngineKeys;
import selfforce.engine.GridGeometry;
import selfforce.problem.Problem;
import selfforce.spacetime.HyperboloidalShell;
import selfforce.spacetime.HyperboloidalSlicing;
import selfforce.spacetime.ShellSlicing;
import selfforce.spacetime.SliceShell;

/** The shells, from the inside out. Each has its own row at an interface. */
record RadialGrid(List<Shell> shells) {
  static final int MIN_SHELL_POINTS = 3;
  static final int MAX_SHELL_POINTS = 1000;

  static RadialGrid from(Settings settings, Problem problem) {
    Optional<HyperboloidalSlicing> tilted =
        problem.slices().map(it -> it.from(settings.get(EngineKeys.INNER_RADIUS, it.inner())));
    List<Double> edges =
        tilted.map(it -> edges(settings, problem, it)).orElseGet(() -> edges(settings, problem));
    int count = edges.size() - 1;
    List<Double> shares =
        reals(
            settings,
            SpectralKeys.SHARES,
            tilted.isPresent()
                ? Collections.nCopies(count, 1.0)
                : SpectralRules.shares(problem.scales(), edges));
    if (shares.size() != count) {
      throw settings.refusal(
          SpectralKeys.SHARES, "needs one number for each of " + count + " shells");
    }
    double total = shares.stream().mapToDouble(Double::doubleValue).sum();
    // A default share of 1 is a full shell, and a user's shares have no scale of their own.
    double fullShells = total / (settings.has(SpectralKeys.SHARES) ? Collections.max(shares) : 1);
    int perShell =
        tilted.isPresent()
            ? ShellRules.SHELL_POINTS
            : SpectralRules.shellPoints(problem.scales(), problem.accuracy());
    int rows = settings.getInt(EngineKeys.RADIAL_POINTS, (int) Math.round(fullShells * perShell));
    List<Shell> shells = new ArrayList<>();
    double below = 0;
    for (int s = 0, first = 0; s < count; s++) {
      below += shares.get(s);
      int size = (int) Math.round(rows * below / total) - first;
      if (size < MIN_SHELL_POINTS || size > MAX_SHELL_POINTS) {
        double perPoint = total / shares.get(s);
        throw settings.refusal(
            String.format(
                Locale.ROOT,
                "leaves %d points for shell %d of %d, and each needs %d to %d",
                size,
                s + 1,
                count,
                MIN_SHELL_POINTS,
                MAX_SHELL_POINTS),
            size < MIN_SHELL_POINTS
                ? Offer.atLeast(EngineKeys.RADIAL_POINTS, MIN_SHELL_POINTS * perPoint)
                : Offer.atMost(EngineKeys.RADIAL_POINTS, MAX_SHELL_POINTS * perPoint));
      }
      double inner = edges.get(s);
      double outer = edges.get(s + 1);
      SliceShell slices =
          tilted.isPresent()
              ? new HyperboloidalShell(tilted.get(), inner, outer)
              : new ShellSlicing(inner, outer);
      shells.add(new Shell(slices, first, size));
      first += size;
    }
    return new RadialGrid(List.copyOf(shells));
  }

  /** On hyperboloidal slices more points make more shells, unless the shells are given. */
  private static List<Double> edges(
      Settings settings, Problem problem, HyperboloidalSlicing slices) {
    if (slices.inner() > problem.hole().horizon()
        || slices.inner() <= problem.hole().innerHorizon()) {
      throw settings.refusal(
          "must lie between the hole's two horizons",
          Offer.atMost(EngineKeys.INNER_RADIUS, problem.hole().horizon()));
    }
    double end =
        ShellRules.innermostEnd(
            problem.hole(), problem.scales(), problem.accuracy(), Shell.mayDropDegrees(problem));
    int count =
        settings
            .find(SpectralKeys.SHARES)
            .map(shares -> shares.values().size())
            .or(() -> settings.find(EngineKeys.RADIAL_POINTS).map(ShellRules::shellsOf))
            .orElseGet(() -> ShellRules.shells(slices, problem.scales(), problem.accuracy(), end));
    return edges(
        settings,
        problem,
        slices.inner(),
        ShellRules.interfaces(slices, problem.scales(), count, end),
        Double.POSITIVE_INFINITY);
  }

  private static List<Double> edges(Settings settings, Problem problem) {
    Scales orbit = problem.scales();
    double sourceEnd = problem.sourceEnd(0);
    double reach = Math.max(sourceEnd, orbit.maxRadius());
    double inner = settings.get(EngineKeys.INNER_RADIUS, problem.hole().horizon());
    boolean finite = settings.get(EngineKeys.OUTER_END).equals("boundary");
    double outer = finite ? settings.get(EngineKeys.OUTER_RADIUS) : Double.POSITIVE_INFINITY;
    if (outer <= reach) {
      throw settings.refusal(
          "must lie beyond the orbit and its source",
          Offer.atLeast(EngineKeys.OUTER_RADIUS, Math.nextUp(reach)));
    }
    List<Double> edges =
        edges(settings, problem, inner, SpectralRules.interfaces(orbit, sourceEnd, outer), outer);
    if (!finite && edges.get(edges.size() - 2) < reach) {
      throw settings.refusal(
          SpectralKeys.INTERFACES,
          "the last starts the hyperboloidal shell, so it must not lie within the orbit or its"
              + " source, which end at "
              + reach);
    }
    return edges;
  }

  private static List<Double> edges(
      Settings settings, Problem problem, double inner, List<Double> usual, double outer) {
    List<Double> edges = new ArrayList<>(List.of(inner));
    edges.addAll(reals(settings, SpectralKeys.INTERFACES, usual));
    edges.add(outer);
    for (int i = 1; i < edges.size(); i++) {
      if (edges.get(i) <= Math.max(edges.get(i - 1), problem.hole().horizon())) {
        throw settings.refusal(
            SpectralKeys.INTERFACES,
            "must increase, and lie between the horizon and the outer end");
      }
    }
    return edges;
  }

  private static List<Double> reals(Settings settings, Key<Key.Reals> key, List<Double> fallback) {
    return settings.get(key, new Key.Reals(fallback)).values();
  }

  int rows() {
    return shells.getLast().end();
  }

  double[] rowRadii() {
    double[] radii = new double[rows()];
    for (Shell shell : shells) {
      for (int i = 0; i < shell.size(); i++) {
        radii[shell.first() + i] = shell.radius(i);
      }
    }
    return radii;
  }

  /** J/N, by row. */
  double[] sourceScales() {
    return shells.stream()
        .flatMapToDouble(
            it ->
                IntStream.range(0, it.size())
                    .mapToDouble(i -> it.slices().sourceScale(it.radius(i))))
        .toArray();
  }

  /** The index of the innermost shell that holds a radius. */
  int shellAt(double radius) {
    GridGeometry.requireInside(
        radius, shells.getFirst().slices().inner(), shells.getLast().slices().outer());
    int index = 0;
    while (index < shells.size() - 1 && radius > shells.get(index).slices().outer()) {
      index++;
    }
    return index;
  }
}

package mlp.internal.sensitivity;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import mlp.internal.difference.Direction;
import mlp.internal.difference.Shifts;
import mlp.internal.difference.Unavailable;
import mlp.internal.estimate.Host;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Counterparts;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.formula.RangeHazards;
import mlp.internal.formula.UnsupportedFormula;
import mlp.internal.model.Model;
import mlp.internal.path.Dynamics;
import mlp.internal.scheme.Scheme;
import mlp.internal.series.Problem;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.SpecException;
import org.jspecify.annotations.Nullable;

/**
 * The terminal term's derivatives along many directions at once, in place of their narrow twins. It
 * needs paths of one exact step, so that a sample is one formula of its normal numbers.
 *
 * <p>That formula is taken at a case in which each direction has moved by a different part of its
 * width. There no two parameters are equal and none is 0, so all its twins compile alike.
 */
final class ReverseSweep implements Serializable {
  private static final long serialVersionUID = 1;

  /** Tuned by timing: a sweep takes about as long as so many twins. */
  static final int TWINS_OF_SWEEP = 2;

  // The arguments of its program after the noise. The point is moved by zeros, for its Hessian.
  private static final int SIGNS = 1;
  private static final int ZEROS = 2;
  private static final int OUT = 4;

  final Problem host;

  /** Null unless it takes the Hessian too. */
  final @Nullable Shifts shifts;

  private final boolean mirrored;

  /** With their widths. */
  private final LinkedHashMap<Direction, Double> asked;

  private transient @Nullable Compiled compiled;

  /** For one unknown after another, its rows hold the directions and then the Hessian. */
  record Compiled(Program program, List<String> names) {}

  private ReverseSweep(Host host, Map<Direction, Double> widths, @Nullable Shifts shifts) {
    this.host = host.problem;
    this.mirrored = host.series(Scheme.TERMINAL, 0).variant().mirrored();
    this.asked = new LinkedHashMap<>(widths);
    this.shifts = shifts;
  }

  /** Null unless it can take the Hessian that is asked for, or else enough of the directions. */
  static @Nullable ReverseSweep of(
      Host host, Map<Direction, Double> widths, @Nullable Shifts shifts) {
    Model model = host.problem.model();
    int least = shifts == null ? TWINS_OF_SWEEP : 0;
    if (widths.size() < least
        || model.back().logarithm() != null
        || !(model.dynamics() instanceof Dynamics.OneFormula)) {
      return null;
    }
    ReverseSweep sweep = new ReverseSweep(host, widths, shifts);
    try {
      return sweep.compiled().names().size() < least ? null : sweep;
    } catch (SpecException | UnsupportedFormula | Unavailable | Problem.LostTransform together) {
      return null;
    }
  }

  boolean takes(TwinRows rows) {
    return rows.stencil().isNarrow()
        && (rows.shifts() == null ? compiled().names().contains(rows.name()) : shifts != null);
  }

  /** For the key of stored work. */
  String name() {
    return "sweep of "
        + asked.entrySet().stream()
            .map(each -> each.getKey().name() + " " + Double.toHexString(each.getValue()))
            .toList()
        + (shifts == null ? "" : " and " + shifts.entries());
  }

  synchronized Compiled compiled() {
    if (compiled == null) {
      compiled = compile();
    }
    return compiled;
  }

  private Compiled compile() {
    CaseSpec moved = host.spec();
    int index = 0;
    for (Map.Entry<Direction, Double> each : asked.entrySet()) {
      index++;
      moved = each.getKey().moved(moved, each.getValue() * index / asked.size() / asked.size());
    }
    CaseSpec generic = moved;
    Graph graph = new Graph();
    List<Node> samples = samples(graph, generic);
    Counterparts counterparts = new Counterparts(graph, samples);
    Map<List<Direction>, Counterparts.Changes> taken = new LinkedHashMap<>();
    for (List<Direction> group :
        asked.keySet().stream()
            .collect(
                Collectors.groupingBy(Direction::group, LinkedHashMap::new, Collectors.toList()))
            .values()) {
      double[] widths =
          group.stream().mapToDouble(each -> Objects.requireNonNull(asked.get(each))).toArray();
      taken.computeIfAbsent(
          group,
          same ->
              counterparts.compare(
                  j -> samples(new Graph(), group.get(j).moved(generic, widths[j])), widths));
    }
    Node noise = graph.argument(0, 0, host.model().dynamics().drawsPerPath());
    // A number that has left the range of doubles on its way must fail the block.
    Node guard =
        new RangeHazards(graph, samples, new Analysis(graph, samples, List.of(noise), Interval.ANY))
            .oneUnlessStruck();
    Program.Builder program = Program.of(graph);
    int row = 0;
    for (int k = 0; k < samples.size(); k++) {
      List<Node> runs = new ArrayList<>(counterparts.derivatives(k, List.copyOf(taken.values())));
      runs.addAll(hessian(graph, samples.get(k)));
      for (Node run : runs) {
        program.set(graph.argument(OUT, row, run.length()), graph.multiply(guard, run));
        row += run.rows();
      }
    }
    return new Compiled(
        program.compile(),
        taken.keySet().stream().flatMap(List::stream).map(Direction::name).toList());
  }

  /** As {@link Shifts} has it, with G by a second sweep. */
  private List<Node> hessian(Graph graph, Node sample) {
    if (shifts == null) {
      return List.of();
    }
    int d = shifts.sizes.length;
    Node x = graph.argument(ZEROS, 0, d);
    Node signs = graph.argument(SIGNS, 0, d);
    Node gradient = graph.spread(Derivatives.of(graph, sample, x), d);
    Node slopes =
        Derivatives.pullBack(
            graph, gradient, graph.multiply(graph.coefficients(shifts.sizes), signs), x);
    return Sums.entries(graph, shifts, graph.spread(slopes, d), signs);
  }

  private List<Node> samples(Graph graph, CaseSpec spec) {
    Model model = host.near(spec).model();
    if (!(model.dynamics() instanceof Dynamics.OneFormula paths)) {
      throw new Unavailable("the paths of a twin take steps");
    }
    Node start = graph.vector(model.start());
    Node x = shifts == null ? start : graph.add(start, graph.argument(ZEROS, 0, model.dimension()));
    double[] signs = mirrored ? new double[] {1, -1} : new double[] {1};
    List<Node> sums = new ArrayList<>(Collections.nCopies(model.unknowns(), graph.constant(0)));
    for (double sign : signs) {
      List<Node> g =
          model
              .equation()
              .formulas()
              .g(graph, paths.end(graph, x, graph.constant(sign * Math.sqrt(model.remaining()))));
      IntStream.range(0, g.size()).forEach(k -> sums.set(k, graph.add(sums.get(k), g.get(k))));
    }
    return sums.stream().map(sum -> graph.multiply(model.scale() / signs.length, sum)).toList();
  }
}

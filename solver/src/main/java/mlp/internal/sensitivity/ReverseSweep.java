package mlp.internal.sensitivity;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import mlp.internal.difference.Direction;
import mlp.internal.difference.Shifts;
import mlp.internal.difference.Unavailable;
import mlp.internal.estimate.Host;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.formula.UnsupportedFormula;
import mlp.internal.model.Model;
import mlp.internal.path.Dynamics;
import mlp.internal.scheme.Scheme;
import mlp.internal.series.Problem;
import mlp.internal.spec.SpecException;
import org.jspecify.annotations.Nullable;

/**
 * Derivatives along many directions at once, in place of their narrow twins. It needs paths of one
 * exact step, so that a path is one formula of its normal numbers. For one unknown after another,
 * its rows hold the directions and then the Hessian.
 */
final class ReverseSweep implements Serializable {
  private static final long serialVersionUID = 1;

  /** Tuned by timing: a sweep takes about as long as so many twins, the case's own included. */
  static final int TWINS_OF_SWEEP = 3;

  // The arguments of the terminal term's program beside the noise. The zeros are added to x.
  private static final int ZEROS = 0;
  private static final int SIGNS = 2;

  final Problem host;

  /** Null unless it takes the Hessian too. */
  final @Nullable Shifts shifts;

  private final boolean mirrored;
  private final int m;

  /** With their widths. */
  private final LinkedHashMap<Direction, Double> asked;

  private transient @Nullable Compiled compiled;

  /** The levels are null if it cannot take them. */
  record Compiled(List<String> names, Program terminal, @Nullable SweptLevels levels) {}

  private ReverseSweep(Host host, Map<Direction, Double> widths, @Nullable Shifts shifts) {
    this.host = host.problem;
    this.mirrored = host.series(Scheme.TERMINAL, 0).variant().mirrored();
    this.m = host.m;
    this.asked = new LinkedHashMap<>(widths);
    this.shifts = shifts;
  }

  /** Null unless it can take the Hessian that is asked for, or else enough of the directions. */
  static @Nullable ReverseSweep of(
      Host host, Map<Direction, Double> widths, @Nullable Shifts shifts) {
    Model model = host.problem.model();
    int least = shifts == null ? TWINS_OF_SWEEP - 1 : 0;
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

  boolean takes(int term, TwinRows rows) {
    return rows.stencil().isNarrow()
        && (term == Scheme.TERMINAL || compiled().levels() != null)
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
      Neighbours neighbours = new Neighbours(host, asked);
      neighbours.keepThoseAlikeIn(this::samples);
      compiled = new Compiled(neighbours.names(), terminal(neighbours), levels(neighbours));
    }
    return compiled;
  }

  private Program terminal(Neighbours neighbours) {
    Neighbours.Compared formula = neighbours.new Compared(this::samples);
    Graph graph = formula.graph;
    List<Node> runs = new ArrayList<>();
    for (Node sample : formula.results) {
      runs.addAll(formula.derivatives(List.of(sample), List.of(graph.constant(1))));
      runs.addAll(hessian(graph, sample));
    }
    return formula.writing(
        runs, Map.of(graph.argument(1, 0, host.model().dynamics().drawsPerPath()), Interval.ANY));
  }

  private @Nullable SweptLevels levels(Neighbours neighbours) {
    Model model = neighbours.model;
    boolean plain =
        model.hasLargeLevels()
            && model.unknowns() == 1
            && model.secondPoint() == null
            && !model.traits().readsGradient()
            && (shifts == null || model.form().usesWeight());
    try {
      return plain ? new SweptLevels(neighbours, m, mirrored, shifts) : null;
    } catch (UnsupportedFormula | Unavailable inF) {
      return null;
    }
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
    return Sums.entries(graph, shifts, graph.spread(slopes, d), signs, graph.constant(0));
  }

  private List<Node> samples(Graph graph, Model model) {
    Node start = graph.vector(model.start());
    Node x = shifts == null ? start : graph.add(start, graph.argument(ZEROS, 0, model.dimension()));
    return Neighbours.terminal(
            graph, model, x, graph.constant(Math.sqrt(model.remaining())), mirrored)
        .stream()
        .map(sample -> graph.multiply(model.scale(), sample))
        .toList();
  }
}

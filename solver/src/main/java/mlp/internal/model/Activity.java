package mlp.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import mlp.internal.formula.Envelope;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import mlp.internal.formula.Rewriter;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.kernel.Workspace;
import mlp.internal.operator.TimeFeatures;
import mlp.internal.operator.Timeline;
import org.jspecify.annotations.Nullable;

/** How the size of f is spread over time, at a few fixed states and by its {@link Envelope}. */
final class Activity {
  /** Derived: 90% of a density within a quarter of the time give it at least this mean square. */
  private static final double MEAN_SQUARE = 0.81 * 4;

  /**
   * Tuned: a density this high is a window on a background, however small its share. A pole like
   * 1/√t reaches 19 in the first cell.
   */
  private static final double PEAK = 32;

  /** Tuned: the states know the sizes of f's terms, and the envelope all of its windows. */
  private static final double ENVELOPE_SHARE = 1.0 / 3;

  /** Tuned: the states are left out if they take more additions than this, about 50 ms. */
  private static final double MOST_WORK = 5e7;

  /** Tuned: the evaluations in each cell, by the midpoint rule. */
  private static final int PLACES = 3;

  /**
   * Each x is moved by {@code shift} of its size, u is {@code ofG} times g there plus {@code plus},
   * and ∇u has the length {@code slope}.
   */
  private record State(double shift, double ofG, double plus, double slope) {}

  /** Tuned: on both sides of the start, of g and of 0, and clear of round numbers. */
  private static final List<State> STATES =
      List.of(
          new State(0, 1, 0.07, 0.3),
          new State(0.13, 0.6, -0.11, -0.7),
          new State(-0.17, 0.7, 0.03, 0.1),
          new State(0.05, 1.3, 0.9, 1.1));

  private final Graph graph = new Graph();
  private final Semilinear equation;
  private final double[] start;
  private final double remaining;
  private final Formulas.Inputs inputs;
  private final List<Node> f;

  Activity(Semilinear equation, double[] start, int unknowns, double remaining) {
    this.equation = equation;
    this.start = start;
    this.remaining = remaining;
    int d = start.length;
    this.inputs = Formulas.Inputs.variables(graph, unknowns, d);
    this.f =
        equation.formulas().f(graph, inputs).stream()
            .filter(result -> result.reads(inputs.t()))
            .toList();
  }

  private List<Node> others() {
    return Stream.of(List.of(inputs.x(), inputs.y()), inputs.u(), inputs.du(), inputs.uy())
        .flatMap(List::stream)
        .toList();
  }

  private Timeline timeline() {
    return equation.operator().sde().timeline;
  }

  /** Null if f does not read t. */
  @Nullable TimeFeatures features() {
    List<Node> variables = Stream.concat(Stream.of(inputs.t()), others().stream()).toList();
    List<Expression> formulas = f.stream().map(each -> new Expression(each, variables)).toList();
    return f.isEmpty() ? null : new TimeFeatures(formulas, timeline(), remaining);
  }

  /** The share of each cell between these ends, or null if even times serve f well enough. */
  double @Nullable [] concentratedShares(double[] ends) {
    Node time = timeline().sampledTime(graph, graph.argument(0, 0, Node.SCALAR));
    double[] times = new double[PLACES * (ends.length - 1)];
    Arrays.setAll(
        times, i -> ends[i / PLACES] + length(ends, i / PLACES) * (i % PLACES + 0.5) / PLACES);
    Map<Node, Node> timed = Map.of(inputs.t(), time);
    List<Node> envelopes =
        Envelope.of(graph, f, inputs.t(), others()).stream()
            .map(new Rewriter(graph, timed)::copy)
            .toList();
    List<Node> probes = atStates(time);
    boolean affordable = Pointwise.compile(graph, probes).work() * times.length <= MOST_WORK;
    double[] byEnvelope = shares(envelopes, ends, times);
    double[] byStates = shares(affordable ? probes : List.of(), ends, times);
    if (!isConcentrated(byEnvelope, ends) && !isConcentrated(byStates, ends)) {
      return null;
    }
    double[] shares = new double[byStates.length];
    Arrays.setAll(shares, i -> ENVELOPE_SHARE * byEnvelope[i] + (1 - ENVELOPE_SHARE) * byStates[i]);
    normalise(shares);
    return shares;
  }

  /** Each f at each state, and its change with the solution, which a large source would hide. */
  private List<Node> atStates(Node time) {
    List<Node> probes = new ArrayList<>();
    for (State state : STATES) {
      Node x =
          graph.vector(
              Arrays.stream(start).map(at -> at + state.shift() * (at == 0 ? 1 : at)).toArray());
      List<Node> g = equation.formulas().g(graph, x);
      Rewriter whole = at(time, x, g, state, 1);
      Rewriter halved = at(time, x, g, state, 0.5);
      for (Node each : f) {
        probes.add(whole.copy(each));
        probes.add(graph.subtract(whole.copy(each), halved.copy(each)));
      }
    }
    return probes;
  }

  private Rewriter at(Node time, Node x, List<Node> g, State state, double part) {
    Map<Node, Node> values = new HashMap<>(Map.of(inputs.t(), time, inputs.x(), x, inputs.y(), x));
    for (int k = 0; k < g.size(); k++) {
      // No two unknowns are equal, nor u and uy, since f may read their difference.
      Node plus = graph.constant(state.plus() * (1 + (double) k / g.size()));
      Node u = graph.multiply(part, graph.add(graph.multiply(state.ofG(), g.get(k)), plus));
      values.put(inputs.u().get(k), u);
      values.put(inputs.uy().get(k), graph.add(u, plus));
      values.put(
          inputs.du().get(k), graph.constant(part * state.slope() / Math.sqrt(start.length)));
    }
    return new Rewriter(graph, values);
  }

  /** The mean of the profiles' own shares; all 0 if each is 0. What has no value counts as 0. */
  private double[] shares(List<Node> profiles, double[] ends, double[] times) {
    double[] sum = new double[ends.length - 1];
    int lanes = Workspace.lanesFor(start.length);
    for (double[] values : new Pointwise(graph, profiles, ScalarKernel.INSTANCE, lanes).at(times)) {
      double[] own = new double[sum.length];
      for (int i = 0; i < values.length; i++) {
        if (Double.isFinite(values[i])) {
          own[i / PLACES] += Math.abs(values[i]) / PLACES * (length(ends, i / PLACES) / remaining);
        }
      }
      normalise(own);
      Arrays.setAll(sum, i -> sum[i] + own[i]);
    }
    normalise(sum);
    return sum;
  }

  private static void normalise(double[] masses) {
    double total = 0;
    for (double mass : masses) {
      total += mass;
    }
    for (int i = 0; i < masses.length && total > 0; i++) {
      masses[i] /= total;
    }
  }

  private boolean isConcentrated(double[] shares, double[] ends) {
    double meanSquare = 0;
    double peak = 0;
    for (int i = 0; i < shares.length; i++) {
      double density = shares[i] * (remaining / length(ends, i));
      meanSquare += shares[i] * density;
      peak = Math.max(peak, density);
    }
    return meanSquare >= MEAN_SQUARE || peak >= PEAK;
  }

  private static double length(double[] ends, int cell) {
    return ends[cell + 1] - ends[cell];
  }
}

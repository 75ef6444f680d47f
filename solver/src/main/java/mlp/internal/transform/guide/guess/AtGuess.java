package mlp.internal.transform.guide.guess;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Rewriter;
import mlp.internal.model.Formulas;
import mlp.internal.model.Model;
import mlp.internal.model.SecondPoint;
import mlp.internal.operator.Jumps;
import mlp.internal.operator.MarkRule;

/**
 * The job's equation with a guess put in. Where a mean over jumps or over the second point is
 * needed, a {@link MarkRule} takes it.
 */
public final class AtGuess {
  public final Graph graph;
  public final List<Node> values;
  public final List<Node> slopes;

  /** The variables that {@link #f} is written in. */
  public final Formulas.Inputs inputs;

  public final List<Node> f;

  private final Model model;
  private final Node t;
  private final Node x;
  private final Map<Node, Rewriter> bySecondPoint = new HashMap<>();

  /** The values are formulas of t and x, which are variables. */
  public AtGuess(Model model, Graph graph, Node t, Node x, List<Node> values) {
    int d = model.dimension();
    this.model = model;
    this.graph = graph;
    this.t = t;
    this.x = x;
    this.values = values;
    this.slopes =
        values.stream()
            .map(value -> graph.spread(graph.rounded(Derivatives.of(graph, value, x)), d))
            .toList();
    IntFunction<List<Node>> variables =
        length -> values.stream().map(value -> graph.variable(length)).toList();
    List<Node> u = variables.apply(Node.SCALAR);
    List<Node> du = variables.apply(d);
    this.inputs =
        model.secondPoint() == null
            ? Formulas.Inputs.local(t, x, u, du)
            : new Formulas.Inputs(t, x, u, du, graph.variable(d), variables.apply(Node.SCALAR));
    this.f = model.equation().formulas().f(graph, inputs);
  }

  /** The normal numbers that the means take: first those of the jumps. */
  public static int normals(Model model) {
    return normalsOfJumps(model) + model.secondPointDraws();
  }

  private static int normalsOfJumps(Model model) {
    Jumps jumps = model.operator().jumps();
    return jumps == null ? 0 : jumps.size().rows();
  }

  /** The mean of a function of the second point. A local equation has x for it. */
  private Node overSecondPoint(Node normals, UnaryOperator<Node> function) {
    SecondPoint second = model.secondPoint();
    if (second == null) {
      return function.apply(x);
    }
    int count = second.formula().rows();
    Node own =
        normals.isScalar() || count == 0
            ? normals
            : graph.slice(normals, normalsOfJumps(model), count);
    return MarkRule.forFormulas(second.formula(), graph, values, x)
        .mean(
            graph,
            t,
            x,
            own,
            y -> function.apply(model.operator().admit(graph, graph.spread(y, x.length()))));
  }

  /** A formula of the {@link #inputs} at the guess, for one second point. */
  public Node at(Node formula, Node y) {
    return bySecondPoint.computeIfAbsent(y, this::rewriter).copy(formula);
  }

  private Rewriter rewriter(Node y) {
    Map<Node, Node> actual = new HashMap<>(Map.of(inputs.y(), y));
    Rewriter there = new Rewriter(graph, Map.of(x, y));
    for (int k = 0; k < values.size(); k++) {
      actual.put(inputs.uy().get(k), y.equals(x) ? values.get(k) : there.copy(values.get(k)));
      actual.put(inputs.u().get(k), values.get(k));
      actual.put(inputs.du().get(k), slopes.get(k));
    }
    return new Rewriter(graph, actual);
  }

  /** Its mean over the second point. */
  public Node mean(Node formula, Node normals) {
    return overSecondPoint(normals, y -> at(formula, y));
  }

  /** The same by a fixed rule. */
  public Node mean(Node formula) {
    return graph.rounded(mean(formula, MarkRule.fixed(graph)));
  }

  /** R for each unknown, with these formulas of the inputs for f. */
  List<Node> residuals(List<Node> formulas, Node normals) {
    List<Node> linear = model.operator().apply(graph, t, x, normals, values);
    return IntStream.range(0, f.size())
        .mapToObj(k -> graph.add(linear.get(k), mean(formulas.get(k), normals)))
        .toList();
  }

  /** R for each unknown, by a fixed rule. */
  public List<Node> residuals() {
    return residuals(f, MarkRule.fixed(graph));
  }
}

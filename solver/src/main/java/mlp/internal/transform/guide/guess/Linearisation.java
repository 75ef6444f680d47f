package mlp.internal.transform.guide.guess;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Rewriter;
import mlp.internal.formula.Smoothing;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import mlp.internal.model.Model;

/**
 * The slopes a and b of f at a guess, which the paths of its error take. Gradients differentiate
 * them, so the kinks of f are rounded off first. In a system each unknown takes its own slope as a,
 * and b = 0.
 */
final class Linearisation {
  /** Tuned: a kink of f is rounded off over half of the 10% quantile of |its argument|. */
  private static final double QUANTILE = 0.1;

  private static final double ROUNDING = 0.5;

  /**
   * Tuned: in a step h, a b that jumps is rounded off further, by so many times √(h/T) of this
   * quantile. Else it would throw paths to and fro across its jump, and their derivatives explode.
   */
  private static final double STEP_ROUNDING = 1.5;

  private static final double STEP_QUANTILE = 0.9;

  /** What stands for the largest value of a formula on the paths. */
  private static final double NEARLY_ALL = 0.98;

  /** Tuned: b jumps if rounding off changes it by this part of its size somewhere. */
  private static final double JUMP = 0.15;

  /** Tuned: stiffness asks for no more first steps than these; trials may. */
  private static final int MOST_CELLS = 32;

  /** Each f with its kinks rounded off, in the variables of the guess's f. */
  final List<Node> smooth = new ArrayList<>();

  final List<Node> rates = new ArrayList<>();
  final Node drift;

  /** The variable that {@link #driftOfStep} reads. */
  final Node duration;

  final Node driftOfStep;

  /** Whether the slope of f by ∇u jumps. Then R has a kink wherever ∇û crosses that. */
  final boolean sharp;

  /** The steps that follow the paths without running away. */
  final int leastCells;

  private final Model model;
  private final AtGuess at;
  private final Graph graph;
  private final Kinks kinks;

  /** Kinks are rounded off in the variables. */
  Linearisation(Model model, AtGuess at, List<Node> variables, Kinks kinks) {
    this.model = model;
    this.at = at;
    this.graph = at.graph;
    this.kinks = kinks;
    this.duration = graph.variable(Node.SCALAR);
    Node shared = graph.constant(0);
    Node unrounded = shared;
    for (int k = 0; k < at.f.size(); k++) {
      Node ofStep = Smoothing.by(graph, at.f.get(k), variables, this::width);
      smooth.add(after(0, ofStep));
      rates.add(at.mean(Derivatives.of(graph, smooth.get(k), at.inputs.u().get(k))));
      if (at.f.size() == 1) {
        shared = at.mean(Derivatives.of(graph, ofStep, at.inputs.du().get(k)));
        unrounded = at.mean(Derivatives.of(graph, at.f.get(k), at.inputs.du().get(k)));
      }
    }
    this.drift = after(0, shared);
    this.sharp =
        shared.reads(duration)
            && largest(graph.subtract(unrounded, drift)) > JUMP * largest(unrounded);
    this.driftOfStep = sharp ? shared : drift;
    this.leastCells =
        Integer.highestOneBit((int) Math.min(MOST_CELLS, model.remaining() * largest(stiffness())));
  }

  private Node after(double length, Node formula) {
    return new Rewriter(graph, Map.of(duration, graph.constant(length))).copy(formula);
  }

  private Expression expression(Node result) {
    return new Expression(result, List.of(at.inputs.t(), at.inputs.x()));
  }

  private double largest(Node formula) {
    return kinks.width(expression(formula), NEARLY_ALL, 1);
  }

  private Node width(Node gap) {
    Expression measured = expression(at.at(after(0, gap), at.inputs.x()));
    Node part = graph.map(Op.SQRT, graph.multiply(1 / model.remaining(), duration));
    return graph.add(
        graph.constant(kinks.width(measured, QUANTILE, ROUNDING)),
        graph.multiply(kinks.width(measured, STEP_QUANTILE, STEP_ROUNDING), part));
  }

  /** About the fastest rate at which a, or the drift of a path, acts. */
  private Node stiffness() {
    Node x = at.inputs.x();
    int d = x.length();
    Node speed =
        graph.add(
            model.operator().sde().drift(graph, at.inputs.t(), x),
            after(model.remaining() / MOST_CELLS, driftOfStep));
    // Signs without a pattern, so that neighbours do not cancel.
    Node signs =
        graph.vector(
            IntStream.range(0, d).mapToDouble(i -> 1 - 2 * (Integer.bitCount(i) % 2)).toArray());
    Node slopes = graph.spread(Derivatives.pullBack(graph, graph.spread(speed, d), signs, x), d);
    return rates.stream()
        .map(rate -> graph.map(Op.ABS, rate))
        .reduce(
            graph.reduce(Reduction.MAX, graph.map(Op.ABS, slopes)),
            (a, b) -> graph.map(Op.MAX, a, b));
  }
}

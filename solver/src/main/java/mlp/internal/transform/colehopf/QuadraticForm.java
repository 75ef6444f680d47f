package mlp.internal.transform.colehopf;

import java.util.Arrays;
import java.util.List;
import mlp.internal.formula.Affine;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Polynomials;
import mlp.internal.model.Formulas;
import mlp.internal.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * Says whether f = h(t, x) + c(t, x)·∇u − λ|σᵀ∇u|², with a constant λ.
 *
 * @param rate 2λ
 * @param obstacle why it is not, or null
 */
record QuadraticForm(double rate, @Nullable String obstacle) {
  private static final int POINTS = 16;

  /** λ is the same at all points if it differs by no more than rounding explains. */
  private static final double ROUNDING = 1e-11;

  private static final String NOT_OF_THE_FORM =
      "f is not h(t, x) + dot(c(t, x), du) - lambda * sum(z^2) with a constant lambda other than 0";

  static QuadraticForm of(Model model) {
    String obstacle = obstacle(model);
    double rate = obstacle == null ? rate(model) : Double.NaN;
    return new QuadraticForm(
        rate, obstacle == null && Double.isNaN(rate) ? NOT_OF_THE_FORM : obstacle);
  }

  private static @Nullable String obstacle(Model model) {
    if (model.spec().method().isClassic()) {
      return "the classic scheme is the paper's, and has no such transform";
    } else if (model.spec().equation().code() != null) {
      return "the form of f cannot be read from Java code; state f and g as formulas";
    } else if (model.unknowns() > 1
        || model.secondPoint() != null
        || model.operator().jumps() != null) {
      return "the transform does not make a system, [jumps] or [nonlocal] linear";
    } else if (model.operator().dates().interruptPaths()) {
      return "the transform is not supported with [[events]] before T, or with [exercise]";
    } else if (model.paths().hasGivenSteps()) {
      return "the error of given steps is not measured through a logarithm; remove process.steps";
    }
    return model.traits().readsGradient() ? null : NOT_OF_THE_FORM;
  }

  /** NaN unless f has the form. Its part of degree 2 in p = ∇u is ½ p·(∇f(p) − ∇f(0)). */
  private static double rate(Model model) {
    Graph graph = new Graph();
    int d = model.dimension();
    Node t = graph.variable(Node.SCALAR);
    Node x = graph.variable(d);
    Node u = graph.variable(Node.SCALAR);
    Node p = graph.variable(d);
    Node f =
        model
            .equation()
            .formulas()
            .f(graph, Formulas.Inputs.local(t, x, List.of(u), List.of(p)))
            .get(0);
    if (f.reads(u) || Polynomials.degree(graph, f, List.of(p)) != 2) {
      return Double.NaN;
    }
    Node slope = Derivatives.of(graph, f, p);
    Node change = graph.subtract(slope, Affine.atZero(graph, slope, List.of(p)));
    Node z = model.operator().sde().z(graph, t, x, p);
    Node ratio = graph.divide(graph.total(graph.times(change, p), d), graph.dot(z, z));
    double[] ratios = Polynomials.atRandom(graph, List.of(ratio), POINTS)[0];
    Arrays.sort(ratios);
    double median = ratios[POINTS / 2];
    return ratios[POINTS - 1] - ratios[0] < ROUNDING * Math.abs(median) ? -median : Double.NaN;
  }
}

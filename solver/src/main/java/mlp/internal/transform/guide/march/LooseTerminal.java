package mlp.internal.transform.guide.march;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Loosening;
import mlp.internal.formula.Node;
import mlp.internal.formula.Smoothing;
import mlp.internal.model.Model;
import mlp.internal.operator.Sde;
import mlp.internal.transform.guide.guess.Features;
import mlp.internal.transform.guide.guess.Guess;
import mlp.internal.transform.guide.guess.Kinks;
import mlp.internal.transform.guide.guess.Shape;
import mlp.internal.transform.guide.guess.Table;
import mlp.internal.transform.guide.guess.Times;

/** The guess is g itself, with its kinks rounded off and constants that move with the time. */
enum LooseTerminal implements Shape {
  SHAPE;

  @Override
  public String method() {
    return "moving_constants";
  }

  /** Each g as a formula of (t, x), with its kinks rounded off. */
  static List<Expression> smooth(Model model, Kinks kinks) {
    Graph graph = new Graph();
    List<Node> variables = List.of(graph.variable(Node.SCALAR), graph.variable(model.dimension()));
    Node x = variables.get(Sde.X);
    ToDoubleFunction<Node> width =
        gap -> kinks.widthBySpread(new Expression(gap, variables), Features.ROUNDING);
    return model.equation().formulas().g(graph, x).stream()
        .map(g -> new Expression(Smoothing.of(graph, g, List.of(x), width), variables))
        .toList();
  }

  /** With the parameters of all unknowns counted from 0. */
  static List<Node> at(
      Graph graph, List<Expression> smooth, Node t, Node x, IntFunction<Node> parameter) {
    int[] count = {0};
    return smooth.stream()
        .map(g -> Loosening.of(graph, g.at(graph, t, x), x, () -> parameter.apply(count[0]++)))
        .toList();
  }

  @Override
  public Guess guess(Model model, List<Table> tables, Kinks kinks) {
    List<Expression> smooth = smooth(model, kinks);
    return (graph, t, x) -> {
      Node all = tables.get(0).at(graph, Times.remaining(model, graph, t));
      return at(graph, smooth, t, x, k -> graph.slice(all, k, Node.SCALAR));
    };
  }
}

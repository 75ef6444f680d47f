package mlp.internal.formula;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;

/** Formulas as polynomials in some variables. */
public final class Polynomials {
  /** The degree of what is no polynomial, and the most that is counted. */
  public static final int ENDLESS = 1 << 10;

  private Polynomials() {}

  /** An upper limit of a formula's degree in the variables. */
  public static int degree(Graph graph, Node formula, List<Node> variables) {
    Map<Node, Integer> degrees = new HashMap<>();
    for (Node node : graph.neededBy(List.of(formula))) {
      int[] of = node.arguments.stream().mapToInt(a -> degrees.getOrDefault(a, 0)).toArray();
      int most = Arrays.stream(of).max().orElse(variables.contains(node) ? 1 : 0);
      boolean switches = node.is(Op.SELECT) && of[0] == 0;
      int degree =
          node.is(Op.MULTIPLY) || node.is(Reduction.DOT)
              ? of[0] + of[1]
              : most == 0 || switches || (isRational(node) && !(node.is(Op.DIVIDE) && of[1] > 0))
                  ? most
                  : ENDLESS;
      degrees.put(node, Math.min(ENDLESS, degree));
    }
    return degrees.getOrDefault(formula, 0);
  }

  private static boolean isRational(Node node) {
    return node.kind instanceof Node.Mapped
        ? Stream.of(Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.DIVIDE, Op.GATE).anyMatch(node::is)
        : node.kind instanceof Node.Reduced
            ? node.is(Reduction.SUM) || node.is(Reduction.DOT)
            : !(node.kind instanceof Node.LookUp || node.kind instanceof Node.Cofactors);
  }

  /**
   * Some formulas at random points, as [row][point], with each variable and each part that is not
   * rational taken as an unknown of its own. An identity that holds at such points holds
   * everywhere, which values of the formulas themselves could not show: a far region may differ.
   */
  public static double[][] atRandom(Graph graph, List<Node> formulas, int points) {
    Graph own = new Graph();
    Map<Node, Node> unknowns = new HashMap<>();
    int rows = 0;
    for (Node node : graph.neededBy(formulas)) {
      if (node.isVariable() || !(node.isClosed() || isRational(node))) {
        unknowns.put(node, own.argument(0, rows, node.length()));
        rows += node.rows();
      }
    }
    // This generator's sequence is fixed by its specification.
    Random random = new Random(1);
    double[][] inputs = new double[Math.max(1, rows)][points];
    for (double[] row : inputs) {
      Arrays.setAll(row, point -> 4 * random.nextDouble() - 2);
    }
    Rewriter copies = new Rewriter(own, unknowns);
    return new Pointwise(own, formulas.stream().map(copies::copy).toList()).at(inputs);
  }
}

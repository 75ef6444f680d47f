package mlp.internal.operator;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Rewriter;
import mlp.internal.formula.Ridges;
import mlp.internal.kernel.Op;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the mean of a function of a {@link RandomFormula} without bias, from a few standard
 * normal numbers, by a lattice rule that they shift. A smooth function of one mark is then left
 * with almost no noise. A vector of normal marks takes the lattice along one direction, if one is
 * known to matter, and is else only mirrored.
 */
public final class MarkRule {
  /** Derived: these reach 6.3 standard deviations, and miss the weights' sum by 2e^(−2π²/0.81). */
  private static final int NORMAL_NODES = 15;

  private static final double NORMAL_SPACING = 0.9;

  /** Tuned: the nodes for uniform and exponential marks. */
  private static final int EVEN_NODES = 8;

  /** One for each kind of mark, with no factor in common with those counts. */
  private static final int[] STRIDES = {1, 11, 13};

  /** Any number will do for which no node falls on the end of a mark's range. */
  private static final double FIXED_NORMAL = 0.08;

  private final RandomFormula formula;
  private final List<RandomFormula.Mark> marks;
  private final int dimension;

  /** Of the lattice among the normal marks, with the length 1; null if they are mirrored. */
  private final double @Nullable [] direction;

  private final int nodes;

  public MarkRule(RandomFormula formula) {
    this(formula, null);
  }

  /**
   * For a function that varies most with this weighted sum of the formula's rows, if any is given.
   */
  private MarkRule(RandomFormula formula, double @Nullable [] weights) {
    List<Node> variables = formula.expression().variables();
    this.formula = formula;
    this.marks = variables.stream().skip(2).map(formula::markOf).toList();
    this.dimension = variables.get(Sde.X).length();
    this.direction =
        formula.normalRows() == 1
            ? new double[] {1}
            : weights == null || formula.normalRows() == 0 ? null : directionOf(weights);
    this.nodes =
        direction != null
            ? NORMAL_NODES
            : formula.rows() > formula.normalRows() ? EVEN_NODES : marks.isEmpty() ? 1 : 2;
  }

  /** Any direction leaves the mean as it is, so the slope is taken at one arbitrary point. */
  private double @Nullable [] directionOf(double[] weights) {
    Graph graph = new Graph();
    Node normal = graph.variable(dimension);
    Node half = graph.constant(0.5);
    Node[] values =
        formula.expression().variables().stream()
            .map(each -> graph.spread(half, dimension))
            .toArray(Node[]::new);
    values[Sde.T] = half;
    values[Sde.X + 1] = normal;
    Node slope =
        Derivatives.pullBack(
            graph,
            graph.spread(formula.expression().at(graph, values), dimension),
            graph.vector(weights),
            normal);
    Node there =
        graph.spread(
            graph.rounded(new Rewriter(graph, Map.of(normal, half)).copy(slope)), dimension);
    double length = Math.sqrt(graph.dot(there, there).value(0));
    return length > 0 && Double.isFinite(length)
        ? IntStream.range(0, dimension).mapToDouble(i -> there.value(i) / length).toArray()
        : null;
  }

  /** For a function of some formulas of x: along the one sum through which they see it, if any. */
  public static MarkRule forFormulas(
      RandomFormula formula, Graph graph, List<Node> formulas, Node x) {
    List<double[]> ridges = Ridges.of(graph, formulas, x, 1);
    return new MarkRule(formula, ridges == null || ridges.isEmpty() ? null : ridges.get(0));
  }

  /** How many normal numbers it takes. */
  public int normals() {
    return formula.rows();
  }

  /** Says whether the rule is good with {@link #fixed} numbers. */
  public boolean isFine() {
    return normals() <= 1 || (direction != null && marks.size() == 1);
  }

  /** Stands in for the normal numbers, where any rule will do. */
  public static Node fixed(Graph graph) {
    return graph.constant(FIXED_NORMAL);
  }

  /** The normals are a vector of at least {@link #normals} rows, or one number for all. */
  public Node mean(Graph graph, Node t, Node x, Node normals, UnaryOperator<Node> function) {
    Node sum = graph.constant(0);
    for (int k = 0; k < nodes; k++) {
      List<Node> values = new ArrayList<>(List.of(t, x));
      Node weight = graph.constant(1.0 / nodes);
      for (int m = 0; m < marks.size(); m++) {
        Node own = normals.isScalar() ? normals : graph.slice(normals, m * dimension, dimension);
        Node mark = markAt(graph, m, k, own);
        if (direction != null && marks.get(m) == RandomFormula.Mark.NORMAL) {
          // The drawn number along the direction shifts the lattice, which then takes its place.
          Node along = graph.vector(direction);
          Node drawn = graph.sum(graph.multiply(own, along));
          Node z =
              graph.multiply(
                  NORMAL_SPACING,
                  graph.add(graph.map(Op.NORMCDF, drawn), graph.constant(k - nodes / 2.0)));
          mark = graph.add(own, graph.multiply(graph.subtract(z, drawn), along));
          Node density = graph.map(Op.EXP, graph.multiply(-0.5, graph.multiply(z, z)));
          weight = graph.multiply(NORMAL_SPACING / Math.sqrt(2 * Math.PI), density);
        }
        values.add(mark);
      }
      Node value = function.apply(formula.expression().at(graph, values.toArray(Node[]::new)));
      sum = graph.add(sum, graph.times(weight, value));
    }
    return sum;
  }

  private Node markAt(Graph graph, int m, int k, Node normal) {
    Node shift = graph.map(Op.NORMCDF, normal);
    if (marks.get(m) == RandomFormula.Mark.NORMAL) {
      return graph.multiply(k % 2 == 0 ? 1 : -1, normal);
    }
    // Folding keeps a number uniform and makes the function periodic, which a lattice needs.
    Node place = graph.add(shift, graph.constant((double) k * STRIDES[m] / nodes));
    Node turn = graph.subtract(place, graph.map(Op.FLOOR, place));
    Node uniform = graph.map(Op.ABS, graph.subtract(graph.multiply(2, turn), graph.constant(1)));
    return marks.get(m) == RandomFormula.Mark.UNIFORM
        ? uniform
        : graph.multiply(
            -1, graph.map(Op.LOG, graph.map(Op.MAX, uniform, graph.constant(Double.MIN_NORMAL))));
  }
}

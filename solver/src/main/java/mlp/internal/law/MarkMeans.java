package mlp.internal.law;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import mlp.internal.formula.Structure;
import mlp.internal.kernel.Elementary;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.operator.RandomFormula;
import org.jspecify.annotations.Nullable;

/** The mean of each coordinate of a jump, by adaptive quadrature over the draws that it reads. */
public final class MarkMeans {
  /** The work grows a thousandfold with each further draw. */
  private static final int MOST_DRAWS = 2;

  private static final double TOLERANCE = 1e-12;
  private static final int DEEPEST = 44;

  /** Clenshaw-Curtis rules are nested, and have nodes at the ends, so they miss no jump. */
  private static final int ORDER = 16;

  private static final double[] FINE = Quadrature.clenshawCurtis(ORDER).weights();
  private static final double[] COARSE = Quadrature.clenshawCurtis(ORDER / 2).weights();
  private static final double[] NODES = Quadrature.clenshawCurtis(ORDER).nodes();

  /** The first cuts of each law. Beyond the outer ones, the density is below 1e-55. */
  private static final Map<RandomFormula.Mark, double[]> CUTS =
      Map.of(
          RandomFormula.Mark.NORMAL, new double[] {-16, -8, -4, -2, 0, 2, 4, 8, 16},
          RandomFormula.Mark.UNIFORM, new double[] {0x1p-53, 0.25, 0.5, 0.75, 1 - 0x1p-53},
          RandomFormula.Mark.EXPONENTIAL, new double[] {0x1p-53, 1, 4, 16, 64, 256});

  private final Pointwise program;
  private final List<RandomFormula.Mark> marks;
  private final double[][] points;

  private MarkMeans(Graph graph, Node integrand, List<RandomFormula.Mark> marks) {
    this.program = new Pointwise(graph, List.of(integrand), ScalarKernel.INSTANCE, 2 * ORDER);
    this.marks = marks;
    this.points = new double[marks.size()][ORDER + 1];
  }

  /**
   * The mean of a function of each row of a part of the size; null if some coordinate reads too
   * many draws. A mean that does not exist is NaN or infinite.
   */
  public static double @Nullable [] of(
      RandomFormula size, Expression part, int dimension, BiFunction<Graph, Node, Node> function) {
    Graph graph = new Graph();
    Map<List<Object>, Double> known = new HashMap<>();
    double[] means = new double[dimension];
    for (int i = 0; i < dimension; i++) {
      List<RandomFormula.Mark> marks = new ArrayList<>();
      Node row =
          Structure.row(
              graph,
              part.result(),
              i,
              (variable, index) -> {
                marks.add(size.markOf(variable));
                return graph.argument(0, marks.size() - 1, Node.SCALAR);
              });
      if (row == null || marks.size() > MOST_DRAWS) {
        return null;
      }
      Node integrand = function.apply(graph, row);
      means[i] =
          known.computeIfAbsent(
              List.of(integrand, marks),
              key ->
                  integrand.isConstant()
                      ? integrand.value(0)
                      : new MarkMeans(graph, integrand, marks).mean(0));
    }
    return means;
  }

  /** Over the draws from one on, with those before it fixed. */
  private double mean(int draw) {
    double[] cuts = Objects.requireNonNull(CUTS.get(marks.get(draw)));
    double sum = 0;
    double last = 0;
    for (int i = 0; i + 1 < cuts.length; i++) {
      last = integrate(draw, cuts[i], cuts[i + 1], 0);
      sum += last;
    }
    // An integrand that has not died out by the last cut has no mean that samples could show.
    boolean unbounded =
        marks.get(draw) != RandomFormula.Mark.UNIFORM
            && Math.abs(last) > 1e-3 * (1 + Math.abs(sum));
    return unbounded ? Double.NaN : sum;
  }

  private double integrate(int draw, double from, double to, int depth) {
    double[] nodes = Arrays.stream(NODES).map(node -> from + node * (to - from)).toArray();
    double[] values = values(draw, nodes);
    double fine = 0;
    double coarse = 0;
    for (int q = 0; q <= ORDER; q++) {
      double term = (to - from) * values[q] * density(marks.get(draw), nodes[q]);
      fine += FINE[q] * term;
      coarse += q % 2 == 0 ? COARSE[q / 2] * term : 0;
    }
    // An outer integral must not chase the error of the inner ones.
    double tolerance = TOLERANCE * (draw + 1 < marks.size() ? 100 : 1) * (1 + Math.abs(fine));
    if (!(Math.abs(fine - coarse) > tolerance) || depth == DEEPEST) {
      return fine;
    }
    double middle = (from + to) / 2;
    return integrate(draw, from, middle, depth + 1) + integrate(draw, middle, to, depth + 1);
  }

  private double[] values(int draw, double[] nodes) {
    if (draw + 1 == marks.size()) {
      points[draw] = nodes;
      return program.at(points)[0];
    }
    double[] values = new double[nodes.length];
    for (int q = 0; q < nodes.length; q++) {
      Arrays.fill(points[draw], nodes[q]);
      values[q] = mean(draw + 1);
    }
    return values;
  }

  private static double density(RandomFormula.Mark mark, double value) {
    return switch (mark) {
      case NORMAL -> Elementary.exp(-value * value / 2) / Math.sqrt(2 * Math.PI);
      case UNIFORM -> 1;
      case EXPONENTIAL -> Elementary.exp(-value);
    };
  }
}

package mlp.internal.difference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import mlp.internal.model.Model;
import mlp.internal.model.Quantities;
import mlp.internal.series.Problem;

/** Derivatives of formulas of (t, x) at a point, where nothing has to be sampled. */
public final class ExactSlopes {
  private ExactSlopes() {}

  /**
   * For each unknown; {@link Figure#UNKNOWN} where there is no slope.
   *
   * @param formulas gives those of a twin
   */
  public static List<Figure> along(
      Problem problem, Direction direction, Function<Model, List<Expression>> formulas) {
    Neighbourhood near =
        new Neighbourhood(
            offset -> {
              Model twin =
                  offset == 0 ? problem.model() : Twins.at(problem, direction, offset).model();
              return finite(evaluator(formulas.apply(twin), twin, false).apply(twin.start()));
            },
            direction.scale(problem.spec()));
    return IntStream.range(0, near.close().size()).mapToObj(k -> slope(near, k)).toList();
  }

  /** In the order of the rows of {@link Differences}. */
  public static List<Figure> hessian(Model model, List<Expression> formulas, List<int[]> pairs) {
    Function<double[], double[][]> evaluator = evaluator(formulas, model, true);
    Quantities rows = model.quantities();
    double[] sizes = Shifts.sizes(model);
    List<Figure> figures = new ArrayList<>();
    Neighbourhood near = null;
    int moved = -1;
    for (int[] pair : pairs) {
      if (near == null || pair[0] != moved) {
        moved = pair[0];
        near =
            new Neighbourhood(
                offset -> evaluator.apply(movedBy(model.start(), pair[0], offset)),
                sizes[moved] > 0 ? sizes[moved] : 1);
      }
      for (int k = 0; k < formulas.size(); k++) {
        boolean continuous = !Double.isNaN(slope(near, k).value());
        figures.add(continuous ? slope(near, rows.gradientRow(k) + pair[1]) : Figure.UNKNOWN);
      }
    }
    return figures;
  }

  private static double[] movedBy(double[] x, int coordinate, double offset) {
    double[] moved = x.clone();
    moved[coordinate] += offset;
    return moved;
  }

  private static double[][] finite(double[][] rows) {
    if (!Arrays.stream(rows).allMatch(row -> Double.isFinite(row[0]))) {
      throw new Unavailable("the formula has no finite value there");
    }
    return rows;
  }

  /** The wider spacing rounds less, and the change from the close one bounds its own error. */
  private static Figure slope(Neighbourhood near, int row) {
    Triple close = near.close(row);
    Triple wider = near.wider(row);
    double sign = near.side < 0 ? -1 : 1;
    double value = sign * wider.slopes()[0] / (Triple.WIDER * near.tiny);
    double change = Math.abs(value - sign * close.slopes()[0] / near.tiny);
    return close.isRough(wider) || !Double.isFinite(change)
        ? Figure.UNKNOWN
        : new Figure(value, 0, 2 * change + wider.rounding() / (Triple.WIDER * near.tiny));
  }

  /** Gives the rows of an estimate at x, each as one sample. */
  private static Function<double[], double[][]> evaluator(
      List<Expression> formulas, Model model, boolean gradient) {
    Graph graph = new Graph();
    Node x = graph.argument(0, 0, model.dimension());
    List<Node> rows = new ArrayList<>();
    formulas.forEach(formula -> rows.add(formula.at(graph, graph.constant(model.spec().t()), x)));
    for (int k = 0; gradient && k < formulas.size(); k++) {
      rows.add(graph.spread(Derivatives.of(graph, rows.get(k), x), model.dimension()));
    }
    Pointwise program = new Pointwise(graph, rows);
    return place ->
        program.at(
            Arrays.stream(place)
                .mapToObj(number -> new double[] {number})
                .toArray(double[][]::new));
  }
}

package mlp.internal.transform.guide.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.model.Model;
import mlp.internal.operator.Boundary;
import mlp.internal.transform.guide.guess.Axis;
import mlp.internal.transform.guide.guess.Cloud;
import mlp.internal.transform.guide.guess.CurveTable;
import mlp.internal.transform.guide.guess.Fitter;
import mlp.internal.transform.guide.guess.Kinks;
import mlp.internal.transform.guide.guess.Times;
import org.jspecify.annotations.Nullable;

/** What a grid is to solve and over which ranges, whatever its cells. */
final class GridProblem {
  private final Cloud cloud;
  private final Model model;
  private final GridShape shape;
  private final double[] variances;
  private final List<Expression> bases;

  /** Null unless u is a sum over the coordinates. */
  private final @Nullable Kinds kinds;

  private final List<Side> sides = new ArrayList<>();

  /**
   * Measures the ranges on the cloud.
   *
   * @param curved whether a feature may take no value beyond those seen
   * @param covered the axes of an earlier draft, which it keeps within its own
   */
  GridProblem(Cloud cloud, Variables variables, boolean curved, List<Axis> covered) {
    this.cloud = cloud;
    this.model = cloud.model;
    boolean sum = variables == Variables.SEPARATE;
    double[] measured = Fading.measure(cloud);
    boolean fades =
        measured.length > 0
            && (!sum
                || Projection.ofSum(model, Fading.of(model, Kinks.after(measured, null)).get(0))
                    != null);
    this.shape = new GridShape(variables, fades);
    this.variances = fades ? measured : new double[0];
    this.bases = shape.bases(model, Kinks.after(variances, null));
    this.kinds =
        sum ? Kinds.of(model, Objects.requireNonNull(Projection.ofSum(model, bases.get(0)))) : null;
    Boundary walls = model.operator().boundary();
    List<Interval> ranges = variables.ranges(cloud);
    for (Interval seen : kinds == null ? ranges : kinds.join(ranges)) {
      Side side = curved ? Side.within(seen) : Side.around(seen);
      if (sides.size() < covered.size()) {
        Axis axis = covered.get(sides.size());
        side =
            Side.within(
                Interval.of(
                    Math.min(side.low(), axis.low()),
                    Math.max(side.high(), axis.node(axis.cells()))));
      }
      sides.add(
          walls == null ? side : side.walled(walls, variables.coordinates(model)[sides.size()]));
    }
  }

  List<Field> fields(int cells) {
    return kinds == null
        ? Stream.generate(() -> new Field(sides, cells)).limit(model.unknowns()).toList()
        : sides.stream().map(side -> new Field(List.of(side), cells)).toList();
  }

  /** Null if a range is empty, or a node has no point. */
  @Nullable Differences solver(List<Field> fields) {
    if (!sides.stream().allMatch(side -> side.high() > side.low())) {
      return null;
    } else if (kinds != null) {
      Graph graph = new Graph();
      Node x = model.operator().sde().chart.toX(graph, graph.argument(0, 0, fields.size()));
      double[][] places =
          cloud
              .program(graph, List.of(x))
              .at(fields.stream().map(field -> field.positions(0)).toArray(double[][]::new));
      double[][] points =
          Stream.concat(Stream.<double[]>of(new double[places[0].length]), Arrays.stream(places))
              .toArray(double[][]::new);
      return new Differences(
          cloud,
          kinds.apply(Objects.requireNonNull(Projection.ofSum(model, bases.get(0)))),
          fields,
          points);
    }
    List<Expression> features = shape.variables().axes(model);
    double[][] targets =
        IntStream.range(0, features.size())
            .mapToObj(fields.get(0)::positions)
            .toArray(double[][]::new);
    double[][] points = new Representatives(cloud, features).at(targets);
    return points == null
        ? null
        : new Differences(
            cloud,
            Projection.ofFeatures(
                model, features, bases, fields.stream().map(Field::live).toList()),
            fields,
            points);
  }

  /** From the splines as [field][time][coefficient]. */
  Fitter.Draft draft(List<Field> fields, Times times, double[][][] splines) {
    if (kinds == null) {
      return new Fitter.Draft(
          shape,
          IntStream.range(0, splines.length)
              .mapToObj(k -> fields.get(k).table(times, splines[k]))
              .toList(),
          variances);
    }
    double[][] joined = new double[times.nodes()][];
    Arrays.setAll(
        joined,
        node -> Arrays.stream(splines).flatMapToDouble(own -> Arrays.stream(own[node])).toArray());
    List<Axis> axes = fields.stream().map(field -> field.axes.get(0)).toList();
    return new Fitter.Draft(
        shape,
        List.of(new CurveTable(times, axes, joined, kinds.ofRow(), model.dimension())),
        variances);
  }
}

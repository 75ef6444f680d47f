package mlp.internal.transform.guide.grid;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.model.Model;
import mlp.internal.operator.Operator;
import mlp.internal.transform.guide.guess.Axis;
import mlp.internal.transform.guide.guess.Cloud;
import org.jspecify.annotations.Nullable;

/**
 * The variables in which an equation is one of one or two dimensions, or a sum of such in one.
 *
 * @param axes of each field
 * @param curved whether a feature is not linear in the chart, so that it may not take every value
 * @param nodeWork of evaluating the equation at one node, in nanoseconds
 */
record Reduced(Variables variables, int axes, int fields, boolean curved, double nodeWork) {
  /** The narrowest tile, which is enough to tell features that leave something out. */
  private static final int TRIAL_PATHS = 16;

  /** Tuned by timing: a unit of a program's work, a row of a point, and a field's differences. */
  private static final double ADDITION = 0.2;

  private static final double LOAD = 0.5;
  private static final double DIFFERENCES = 9;

  /** Tuned by timing: look-ups in a surface take so many times what a program counts for them. */
  private static final double SURFACE_LOOK_UPS = 4;

  /** The one with the fewest nodes, or null. */
  static @Nullable Reduced of(Model model) {
    Supplier<Cloud> trial = () -> new Cloud(model, ScalarKernel.INSTANCE, TRIAL_PATHS, 1, null);
    Reduced best = null;
    for (Variables variables : Variables.values()) {
      if (best == null || (best.axes > 1 && variables == Variables.SEPARATE)) {
        Reduced other =
            variables == Variables.SEPARATE ? ofSum(model) : ofFeatures(model, variables, trial);
        best = other == null ? best : other;
      }
    }
    return best;
  }

  private static @Nullable Reduced ofSum(Model model) {
    Operator operator = model.operator();
    boolean plain =
        model.unknowns() == 1
            && operator.jumps() == null
            && operator.absorbingWalls() == null
            && model.secondPoint() == null;
    Projection projection =
        plain && model.dimension() > 1 ? Projection.ofSum(model, Fading.none(model).get(0)) : null;
    return projection == null
        ? null
        : priced(model, Variables.SEPARATE, Kinds.of(model, projection).apply(projection), false);
  }

  private static @Nullable Reduced ofFeatures(
      Model model, Variables variables, Supplier<Cloud> trial) {
    if (variables == Variables.FOUND
        ? model.operator().boundary() != null
        : variables.coordinates(model).length > 2) {
      return null;
    }
    List<Expression> features = variables.axes(model);
    boolean curved = features.stream().anyMatch(feature -> isCurved(model, feature));
    if (features.isEmpty() || features.size() > (curved ? 1 : 2)) {
      return null;
    }
    // Any function of the features will do to see what jumps and second points make of it.
    Cloud cloud = trial.get();
    Field some =
        new Field(
            features.stream().map(feature -> Side.around(cloud.ranges(feature).get(0))).toList(),
            Axis.LIVE);
    Arrays.setAll(some.values, n -> StrictMath.sin(n));
    some.refresh();
    Projection projection =
        Projection.ofFeatures(
            model,
            features,
            Fading.none(model),
            Collections.nCopies(model.unknowns(), some.live()));
    boolean whole = variables.coordinates(model).length == model.dimension();
    return whole
            || new Representatives(cloud, features)
                .sayAll(projection, (1 + features.size()) * model.unknowns())
        ? priced(model, variables, projection, curved)
        : null;
  }

  private static boolean isCurved(Model model, Expression feature) {
    Graph graph = new Graph();
    Node y = graph.argument(0, 0, model.dimension());
    Node s = feature.at(graph, graph.constant(0), model.operator().sde().chart.toX(graph, y));
    Random random = new Random(1);
    double[][] line = new double[y.length()][];
    Arrays.setAll(
        line,
        i -> DoubleStream.iterate(random.nextDouble(), a -> a + 1 + i % 3).limit(3).toArray());
    double[] at = new Pointwise(graph, List.of(s)).at(line)[0];
    return !(Math.abs(at[0] - 2 * at[1] + at[2]) <= 1e-9 * (Math.abs(at[0]) + Math.abs(at[2])));
  }

  private static Reduced priced(
      Model model, Variables variables, Projection projection, boolean curved) {
    int axes = projection.speeds().size();
    int fields = projection.terminal().length();
    boolean looksUp = model.operator().jumps() != null || model.secondPoint() != null;
    double formulas =
        (looksUp && axes == 2 ? SURFACE_LOOK_UPS : 1)
            * ADDITION
            * Pointwise.compile(projection.graph(), projection.results()).work();
    return new Reduced(
        variables,
        axes,
        fields,
        curved,
        formulas
            + LOAD * (variables == Variables.SEPARATE ? fields : model.dimension())
            + DIFFERENCES * axes * fields);
  }
}

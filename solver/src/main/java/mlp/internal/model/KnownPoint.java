package mlp.internal.model;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Rewriter;
import mlp.internal.operator.Box;
import mlp.internal.spec.Figures;
import mlp.internal.spec.Key;
import mlp.internal.spec.MethodSpec;
import org.jspecify.annotations.Nullable;

/** A point at which the job itself gives u, so that there is nothing to sample. */
public enum KnownPoint {
  HORIZON,
  ON_A_WALL,
  BEYOND_A_WALL;

  /** Null for any other point, and for one on a wall whose gradient the job asks for. */
  static @Nullable KnownPoint of(Model model) {
    Box walls = model.operator().absorbingWalls();
    if (walls != null && walls.excludes(model.start()) != null) {
      return BEYOND_A_WALL;
    } else if (model.remaining() == 0) {
      return HORIZON;
    }
    MethodSpec method = model.spec().method();
    boolean wantsGradient = method.gradientTolerance() != null || method.isClassic();
    return walls != null && walls.touches(model.start()) && !wantsGradient ? ON_A_WALL : null;
  }

  /** The walls' value at the point, as an estimate; beyond them with its gradient. */
  public double[] valueOfWalls(Model model) {
    List<Expression> values = Objects.requireNonNull(model.operator().boundary()).values();
    return estimate(model, values, Key.WALL_VALUE, this == BEYOND_A_WALL);
  }

  /** Formulas of (t, x) at the point, one for each unknown or none for 0, which a key has given. */
  public static double[] estimate(Model model, List<Expression> values, Key key, boolean gradient) {
    Quantities quantities = model.quantities();
    double[] rows = new double[gradient ? quantities.rows() : quantities.unknowns()];
    Graph graph = new Graph();
    Node x = graph.variable(model.dimension());
    Rewriter here = new Rewriter(graph, Map.of(x, graph.vector(model.start())));
    for (int k = 0; k < values.size(); k++) {
      Node value = values.get(k).at(graph, graph.constant(model.spec().t()), x);
      Node slope = graph.spread(Derivatives.of(graph, value, x), model.dimension());
      rows[k] = graph.rounded(here.copy(value)).value(0);
      Node there = graph.rounded(here.copy(slope));
      for (int i = 0; gradient && i < model.dimension(); i++) {
        rows[quantities.gradientRow(k) + i] = there.value(i);
      }
      if (!Double.isFinite(rows[k])) {
        throw key.error("is " + rows[k] + " at x = " + Figures.vector(model.start()));
      }
    }
    return rows;
  }

  /** What the answer says of it. */
  public String remark(Model model) {
    Box walls = model.operator().absorbingWalls();
    return switch (this) {
      case HORIZON -> "at.t is the time at which u is given, so this is g itself";
      case ON_A_WALL ->
          "at.x lies on an absorbing wall, so this is domain.value itself;"
              + " method.gradient_tolerance asks for the gradient there";
      case BEYOND_A_WALL ->
          "at.x has been absorbed already, so this is domain.value itself: "
              + Objects.requireNonNull(walls).excludes(model.start());
    };
  }
}

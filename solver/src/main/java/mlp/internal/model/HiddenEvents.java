package mlp.internal.model;

import java.util.List;
import java.util.Map;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.formula.Switches;
import mlp.internal.operator.Event;

/** How large an event the formulas may hide on a thin set, by their {@link Switches}. */
public final class HiddenEvents {
  private HiddenEvents() {}

  /**
   * For each unknown, in the scale of the samples: in g and the payments, or else in ∫f dt. The
   * samples of a tilt or an exponential are on another scale than the formulas, and get 0.
   */
  public static double[] sizes(Model model, boolean terminal) {
    double[] sizes = new double[model.unknowns()];
    if (model.spec().equation().code() != null
        || model.has(Property.WEIGHTED)
        || model.back().logarithm() != null) {
      return sizes;
    }
    Graph graph = new Graph();
    Formulas.Inputs inputs = Formulas.Inputs.variables(graph, sizes.length, model.dimension());
    Node x = inputs.x();
    Map<Node, Interval> domains =
        Map.of(inputs.t(), Interval.of(0, model.timeline().horizon()), x, model.domain());
    List<Node> own = terminal ? model.own().g(graph, x) : model.own().f(graph, inputs);
    for (int k = 0; k < sizes.length; k++) {
      double height = Switches.height(graph, own.get(k), x, domains);
      for (Event event : terminal ? model.operator().dates().onPaths() : List.<Event>of()) {
        height =
            Math.max(
                height,
                Switches.height(graph, event.pay().get(k).at(graph, inputs.t(), x), x, domains));
      }
      sizes[k] = height * (terminal ? 1 : model.remaining()) * model.scale();
    }
    return sizes;
  }
}

package mlp.internal.model;

import java.util.ArrayList;
import java.util.Collections;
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
  public static List<Switches.Size> sizes(Model model, boolean terminal) {
    if (model.spec().equation().code() != null
        || model.has(Property.WEIGHTED)
        || model.back().logarithm() != null) {
      return none(model);
    }
    Graph graph = new Graph();
    Formulas.Inputs inputs = Formulas.Inputs.variables(graph, model.unknowns(), model.dimension());
    Node x = inputs.x();
    Map<Node, Interval> domains =
        Map.of(inputs.t(), Interval.of(0, model.timeline().horizon()), x, model.domain());
    List<Node> own = terminal ? model.own().g(graph, x) : model.own().f(graph, inputs);
    List<Switches.Size> sizes = new ArrayList<>();
    for (int k = 0; k < model.unknowns(); k++) {
      Switches.Size size = Switches.of(graph, own.get(k), x, domains);
      for (Event event : terminal ? model.operator().dates().onPaths() : List.<Event>of()) {
        Node payment = event.pay().get(k).at(graph, inputs.t(), x);
        size = size.orLarger(Switches.of(graph, payment, x, domains));
      }
      sizes.add(size.times((terminal ? 1 : model.remaining()) * model.scale()));
    }
    return sizes;
  }

  public static List<Switches.Size> none(Model model) {
    return Collections.nCopies(model.unknowns(), Switches.Size.NONE);
  }
}

package mlp.internal.process;

import java.util.List;
import java.util.function.IntFunction;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;

/**
 * One step of a chain as expressions: x moves to {@code end}, S grows by Γ times a gain, and Γ is
 * multiplied by a factor. Without factors, both lists are empty.
 */
record Transition(Node end, List<Node> factors, List<Node> gains, IntFunction<Node> weight) {
  // The arguments of every program of a step.
  static final int STATE = 0;
  static final int CLOCK = 1;
  static final int NOISE = 2;

  /** What happens in a step, and the random numbers that it takes. */
  record Recipe(Sde sde, int unknowns, StepNoise noise, List<Effect> effects) {
    Transition build(Graph graph, TimeGrid.Tick tick) {
      Step step = new Step(graph, sde, tick, noise);
      effects.forEach(effect -> effect.apply(step));
      return step.finish(unknowns);
    }
  }
}

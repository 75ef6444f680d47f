package mlp.internal.step;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.operator.Dates;
import mlp.internal.operator.Sde;

/**
 * One step of a chain as expressions: x moves to {@code end}, S grows by Γ times a gain, and Γ is
 * multiplied by a factor. Without factors, both lists are empty.
 */
public record Transition(Node end, List<Node> factors, List<Node> gains, IntFunction<Node> weight) {
  // The arguments of every program of a step.
  public static final int STATE = 0;
  public static final int CLOCK = 1;
  public static final int NOISE = 2;

  /** This step, and then the events of a date at its end. */
  public Transition then(Graph graph, Dates.Outcome date) {
    return new Transition(
        date.x(),
        factors.stream().map(factor -> graph.multiply(factor, date.keep())).toList(),
        IntStream.range(0, gains.size())
            .mapToObj(
                k -> graph.add(gains.get(k), graph.times(factors.get(k), date.gains().get(k))))
            .toList(),
        k -> graph.multiply(date.keep(), weight.apply(k)));
  }

  /**
   * What happens in a step, and the random numbers that it takes.
   *
   * @param byRows whether its programs are written out for each coordinate
   */
  public record Recipe(
      Sde sde, int unknowns, StepNoise noise, List<Effect> effects, boolean byRows) {
    public Transition build(Graph graph, TimeGrid.Tick tick) {
      Step step = new Step(graph, sde, tick, noise);
      effects.forEach(effect -> effect.apply(step));
      return step.finish(unknowns);
    }
  }
}

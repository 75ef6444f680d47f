package mlp.internal.sensitivity;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import mlp.internal.difference.Figure;

/** The derivatives that share a relative tolerance: the entries of a parameter, or the Hessian. */
record Group(List<Derivative> members) {
  /** Tuned: an estimate within so many standard errors cannot be told from 0. */
  private static final double NEAR_ZERO = 4;

  /** Over the figures that are known; 0 if there are none. */
  double largest(int unknown, ToDoubleFunction<Figure> measure) {
    return members.stream()
        .flatMap(
            member ->
                IntStream.range(0, member.names.size())
                    .mapToObj(entry -> member.figure(entry, unknown)))
        .filter(figure -> !Double.isNaN(figure.value()))
        .mapToDouble(measure)
        .max()
        .orElse(0);
  }

  boolean isNearZero(int unknown) {
    return largest(
            unknown,
            figure ->
                Math.abs(figure.value())
                    - NEAR_ZERO * figure.error()
                    - (Double.isFinite(figure.bias()) ? figure.bias() : 0))
        <= 0;
  }
}

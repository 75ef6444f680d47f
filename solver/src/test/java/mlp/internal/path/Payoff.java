package mlp.internal.path;

import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;

/** A function φ of the end of a path, with its gradient. */
record Payoff(ToDoubleFunction<double[]> value, UnaryOperator<double[]> gradient) {
  static Payoff constant(double value) {
    return new Payoff(x -> value, x -> new double[x.length]);
  }

  /** A function of the first coordinate. */
  static Payoff ofFirst(DoubleUnaryOperator value, DoubleUnaryOperator slope) {
    return new Payoff(
        x -> value.applyAsDouble(x[0]),
        x -> {
          double[] gradient = new double[x.length];
          gradient[0] = slope.applyAsDouble(x[0]);
          return gradient;
        });
  }

  /** a·x. */
  static Payoff linear(double... a) {
    return new Payoff(x -> Algebra.dot(a, x), x -> a);
  }

  /** cos(a·x). */
  static Payoff wave(double... a) {
    return new Payoff(
        x -> Math.cos(Algebra.dot(a, x)),
        x -> {
          double slope = -Math.sin(Algebra.dot(a, x));
          return Algebra.vector(x.length, i -> slope * a[i]);
        });
  }

  /** φ(log x). */
  Payoff ofLogarithm() {
    return new Payoff(
        x -> value.applyAsDouble(Algebra.log(x)),
        x -> {
          double[] slopes = gradient.apply(Algebra.log(x));
          return Algebra.vector(x.length, i -> slopes[i] / x[i]);
        });
  }
}

package mlp.internal.exercise;

import java.util.List;
import java.util.function.ToDoubleFunction;
import mlp.internal.operator.Exercise;
import mlp.internal.stopping.Goal;

/** Two estimates between whose means a quantity lies, with their standard errors. */
record Bounds(double low, double high, double errorOfLow, double errorOfHigh) {
  static Bounds exactly(double value) {
    return new Bounds(value, value, 0, 0);
  }

  /** The mean of some that are independent. */
  static Bounds meanOf(List<Bounds> all) {
    ToDoubleFunction<ToDoubleFunction<Bounds>> mean =
        figure -> all.stream().mapToDouble(figure).reduce(0, Double::sum) / all.size();
    return new Bounds(
        mean.applyAsDouble(Bounds::low),
        mean.applyAsDouble(Bounds::high),
        Math.sqrt(mean.applyAsDouble(each -> each.errorOfLow * each.errorOfLow) / all.size()),
        Math.sqrt(mean.applyAsDouble(each -> each.errorOfHigh * each.errorOfHigh) / all.size()));
  }

  /** Each limit fails at most 2.5 times in 100. */
  double lower() {
    return low - Goal.QUANTILE * errorOfLow;
  }

  double upper() {
    return high + Goal.QUANTILE * errorOfHigh;
  }

  double middle() {
    return Double.isFinite(gap()) ? (lower() + upper()) / 2 : Double.NaN;
  }

  double middleOfMeans() {
    return (low + high) / 2;
  }

  double halfWidth() {
    return (upper() - lower()) / 2;
  }

  double gap() {
    return high - low;
  }

  double error() {
    return (errorOfLow + errorOfHigh) / 2;
  }

  /** Those of the better of it and a payoff. */
  Bounds orExercised(Exercise exercise, double payoff) {
    double from = exercise.better(lower(), payoff);
    double to = exercise.better(upper(), payoff);
    if (from == lower() && to == upper()) {
      return this;
    }
    double error = Math.min(error(), (to - from) / 2 / Goal.QUANTILE);
    return new Bounds(from + Goal.QUANTILE * error, to - Goal.QUANTILE * error, error, error);
  }

  /** Those of a quantity that may also be this value. */
  Bounds including(double value) {
    return new Bounds(Math.min(low, value), Math.max(high, value), errorOfLow, errorOfHigh);
  }
}

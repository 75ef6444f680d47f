package mlp.internal.path;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.ToDoubleFunction;
import mlp.internal.path.Paths.Path;

/** Compares means over paths with their true values. */
final class Bands {
  /**
   * In standard errors: a false alarm in 1.7 million checks. These tests make about 2,700, so a
   * change of the random streams fails one by chance about once in 600 times.
   */
  private static final double BAND = 5;

  /** Relative to 1 + |truth|. A wider band would let a wrong or wild estimate pass. */
  private static final double LARGEST_ERROR = 0.05;

  private static final double ROUNDING = 1e-8;

  /** The step of the central difference that gives the gradient of a closed form. */
  private static final double STEP = 1e-5;

  private Bands() {}

  static <T> void assertMean(String what, List<T> paths, ToDoubleFunction<T> of, double truth) {
    assertMean(what, paths, of, truth, 0);
  }

  /** The bias is what time steps may add to the band. */
  static <T> void assertMean(
      String what, List<T> paths, ToDoubleFunction<T> of, double truth, double bias) {
    double sum = 0;
    double squares = 0;
    for (T path : paths) {
      double deviation = of.applyAsDouble(path) - truth;
      sum += deviation;
      squares += deviation * deviation;
    }
    int n = paths.size();
    double miss = sum / n;
    double error = Math.sqrt(Math.max(0, squares / n - miss * miss) / (n - 1));
    assertThat(truth + miss).as(what).isCloseTo(truth, within(BAND * error + bias + ROUNDING));
    assertThat(error).as("error of " + what).isLessThan(LARGEST_ERROR * (1 + Math.abs(truth)));
  }

  static void assertSolves(Paths paths, Payoff payoff, ToDoubleFunction<double[]> solution) {
    assertSolves(paths, payoff, solution, 0, 0);
  }

  /**
   * Checks that E[S + Γ φ(X)] is a given function of the start, and that the pullback and the
   * weight both give its gradient.
   *
   * @param bias allowed for the value and the pullback
   * @param weightBias allowed for the weight
   */
  static void assertSolves(
      Paths paths,
      Payoff payoff,
      ToDoubleFunction<double[]> solution,
      double bias,
      double weightBias) {
    List<Path> sample = paths.sample(payoff);
    double[] x = paths.start();
    assertMean("value", sample, Path::value, solution.applyAsDouble(x), bias);
    for (int coordinate = 0; coordinate < x.length; coordinate++) {
      int i = coordinate;
      double above = solution.applyAsDouble(Algebra.moved(x, i, STEP));
      double below = solution.applyAsDouble(Algebra.moved(x, i, -STEP));
      double slope = (above - below) / (2 * STEP);
      assertMean("pullback " + i, sample, path -> path.pullback()[i], slope, bias);
      assertMean("gradient by weight " + i, sample, path -> path.byWeight()[i], slope, weightBias);
    }
  }
}

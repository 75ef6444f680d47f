package mlp.internal.path;

import static mlp.internal.path.Algebra.diagonal;
import static mlp.internal.path.Algebra.dot;
import static mlp.internal.path.Algebra.matrix;
import static mlp.internal.path.Algebra.times;
import static mlp.internal.path.Algebra.vector;
import static mlp.internal.path.Bands.assertMean;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Function;
import mlp.internal.path.Paths.Path;
import org.apache.commons.math3.complex.Complex;

/**
 * The true law of Y at the end of a path, where Y is X, or log X for a geometric process. A change
 * of the start must shift Y by an amount that is not random.
 *
 * @param characteristic a ↦ E exp(i a·Y)
 * @param slopes row i is ∂Y/∂x_i
 * @param weighted row i is E[Y Z_i]: the slopes again, if the weight has no bias
 */
record Marginal(
    boolean logarithmic,
    double[] mean,
    double[][] covariance,
    Function<double[], Complex> characteristic,
    double[][] slopes,
    double[][] weighted) {

  /** A path, with its Y and the phase a·Y. */
  private record End(Path path, double[] y, double phase) {}

  static Marginal normal(double[] mean, double[][] covariance, double[][] slopes) {
    Function<double[], Complex> characteristic =
        a -> new Complex(-dot(a, times(covariance, a)) / 2, dot(a, mean)).exp();
    return new Marginal(false, mean, covariance, characteristic, slopes, slopes);
  }

  /** Given the integrals of the drift and of σσᵀ along the path. */
  static Marginal brownian(double[] x, double[] drift, double[][] covariance) {
    return normal(vector(x.length, i -> x[i] + drift[i]), covariance, diagonal(x.length, i -> 1));
  }

  /** As {@link #brownian}. */
  static Marginal geometric(double[] x, double[] drift, double[][] covariance) {
    Marginal y =
        normal(
            vector(x.length, i -> Math.log(x[i]) + drift[i] - covariance[i][i] / 2),
            covariance,
            diagonal(x.length, i -> 1 / x[i]));
    return new Marginal(true, y.mean, covariance, y.characteristic, y.slopes, y.slopes);
  }

  /** With constant coefficients, where c is σσᵀ, after the time h. */
  static Marginal reverting(double[] x, double[] rate, double[] level, double[][] c, double h) {
    return normal(
        vector(x.length, i -> level[i] + (x[i] - level[i]) * Math.exp(-rate[i] * h)),
        matrix(x.length, (i, j) -> c[i][j] * lasting(rate[i] + rate[j], h)),
        diagonal(x.length, i -> Math.exp(-rate[i] * h)));
  }

  /** ∫ e^(−rate·s) ds from 0 to h. */
  static double lasting(double rate, double h) {
    return rate == 0 ? h : -Math.expm1(-rate * h) / rate;
  }

  /** Adds something to Y that is independent of it and of the start. */
  Marginal plus(double[] shift, double[][] spread, Function<double[], Complex> itsCharacteristic) {
    return new Marginal(
        logarithmic,
        vector(mean.length, i -> mean[i] + shift[i]),
        matrix(mean.length, (i, j) -> covariance[i][j] + spread[i][j]),
        a -> characteristic.apply(a).multiply(itsCharacteristic.apply(a)),
        slopes,
        weighted);
  }

  Marginal weightedAs(double[][] rows) {
    return new Marginal(logarithmic, mean, covariance, characteristic, slopes, rows);
  }

  /** Checks the law, the pullback and the weight. */
  void assertOf(Paths paths) {
    List<End> ends = ends(paths);
    assertLaw(ends);
    assertWeight(ends);
  }

  /** For a singular σ. */
  void assertWithoutWeightOf(Paths paths) {
    List<End> ends = ends(paths);
    assertLaw(ends);
    assertThat(ends.get(0).path().weight()).isEmpty();
  }

  /** They give the phase a spread of about 1, where E exp(i a·Y) says the most about the shape. */
  private double[] frequencies() {
    int d = mean.length;
    return vector(d, i -> (i % 3 == 2 ? -0.7 : 1) / Math.sqrt(d * (covariance[i][i] + 0.01)));
  }

  private List<End> ends(Paths paths) {
    double[] a = frequencies();
    return paths.sample(logarithmic ? Payoff.wave(a).ofLogarithm() : Payoff.wave(a)).stream()
        .map(
            path -> {
              double[] y = logarithmic ? Algebra.log(path.end()) : path.end();
              return new End(path, y, dot(a, y));
            })
        .toList();
  }

  private void assertLaw(List<End> ends) {
    double[] a = frequencies();
    for (int row = 0; row < mean.length; row++) {
      int i = row;
      assertMean("mean " + i, ends, end -> end.y[i], mean[i]);
      for (int column = 0; column <= i; column++) {
        int j = column;
        assertMean(
            "covariance " + i + ", " + j,
            ends,
            end -> (end.y[i] - mean[i]) * (end.y[j] - mean[j]),
            covariance[i][j]);
      }
    }
    Complex wave = characteristic.apply(a);
    assertMean("E cos(a·Y)", ends, end -> end.path.value(), wave.getReal());
    assertMean("E sin(a·Y)", ends, end -> Math.sin(end.phase), wave.getImaginary());
    double[] reach = times(slopes, a);
    double worst = 0;
    for (End end : ends) {
      double sine = Math.sin(end.phase);
      for (int i = 0; i < mean.length; i++) {
        worst = Math.max(worst, Math.abs(end.path.pullback()[i] + reach[i] * sine));
      }
    }
    assertThat(worst).as("the largest error of a pullback").isLessThan(1e-7);
  }

  private void assertWeight(List<End> ends) {
    double[] a = frequencies();
    double sine = characteristic.apply(a).getImaginary();
    for (int row = 0; row < mean.length; row++) {
      int i = row;
      assertMean("E Z" + i, ends, end -> end.path.weight()[i], 0);
      assertMean(
          "E cos(a·Y) Z" + i, ends, end -> end.path.byWeight()[i], -dot(a, weighted[i]) * sine);
      for (int column = 0; column < mean.length; column++) {
        int j = column;
        assertMean(
            "E Y" + j + " Z" + i,
            ends,
            end -> (end.y[j] - mean[j]) * end.path.weight()[i],
            weighted[i][j]);
      }
    }
  }
}

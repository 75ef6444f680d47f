package mlp.internal.path;

import static mlp.internal.path.Algebra.diagonal;
import static mlp.internal.path.Algebra.matrix;
import static mlp.internal.path.Algebra.sandwich;
import static mlp.internal.path.Algebra.vector;
import static mlp.internal.path.Paths.FROM;
import static mlp.internal.path.Paths.HORIZON;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import mlp.Diffusion;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Any type, dimension, coefficients, mixing and duration give the law that they describe. */
class RandomProcessesTest {
  static IntStream seeds() {
    return IntStream.range(0, 18);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aRandomProcessHasItsLaw(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int d = random.nextInt(1, 5);
    double h = random.nextDouble(0.3, HORIZON - FROM);
    double[] x = random.doubles(d, 0.8, 2).toArray();
    double[] drift = random.doubles(d, -1, 1).toArray();
    double[] shift = vector(d, i -> drift[i] * h);
    double[] sigma = random.doubles(d, 0.6, 1.2).toArray();
    // A dominant diagonal keeps σ well away from singular, and so the weight's variance small.
    double[][] factor = matrix(d, (i, j) -> i == j ? sigma[i] : random.nextDouble(-0.6, 0.6) / d);
    double rho = random.nextDouble(-0.2, 0.6);
    boolean dense = random.nextBoolean();
    double[][] c =
        dense
            ? sandwich(factor, diagonal(d, i -> 1))
            : matrix(d, (i, j) -> sigma[i] * sigma[j] * (i == j ? 1 : rho));
    double[][] covariance = matrix(d, (i, j) -> c[i][j] * h);
    Diffusion process;
    Marginal law;
    if (seed % 3 == 0) {
      process = Diffusion.brownian().drift(drift);
      law = Marginal.brownian(x, shift, covariance);
    } else if (seed % 3 == 1) {
      process = Diffusion.geometric().drift(drift);
      law = Marginal.geometric(x, shift, covariance);
    } else {
      double[] rate = random.doubles(d, 0, 4).toArray();
      process = Diffusion.ornsteinUhlenbeck().rate(rate).mean(drift);
      law = Marginal.reverting(x, rate, drift, c, h);
    }
    process = dense ? process.sigma(factor) : process.sigma(sigma).correlation(rho);
    law.assertOf(Paths.of(process, x).until(FROM + h).seed(seed));
  }
}

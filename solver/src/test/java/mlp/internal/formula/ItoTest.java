package mlp.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The guide is exact only if the generator of its guess is. */
class ItoTest {
  private static final double[] DRIFT = {0.3, -1, 0.5};
  private static final double[][] COVARIANCE = {{1, 0.4, -0.2}, {0.4, 2, 0.1}, {-0.2, 0.1, 0.5}};
  private static final double STEP = 1e-5;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x[1] * x[2]",
        "log(1 + sum(x^2))",
        "sin(dot(w, x)) * exp(-mean(x^2))",
        "sum((x[1:2] - x[2:3])^2 * x[1:2])",
        "norm(A @ x)",
        "sum(tanh(x * sum(x)))",
        "dot(x, A @ x)^2",
        "sum(cos(x - x[2])) / (3 + x[3]^2)",
        "normcdf(mean(x^3)) * atan(sum(A @ (w * x)))"
      })
  void theGeneratorAgreesWithDifferencesOfTheGradient(String text) {
    Formulas formula = new Formulas(text);
    Random random = new Random(text.hashCode());
    for (int trial = 0; trial < 10; trial++) {
      double[] point = random.doubles(3, -1, 1).toArray();
      double expected = 0;
      for (int i = 0; i < 3; i++) {
        double[] above = point.clone();
        double[] below = point.clone();
        above[i] += STEP;
        below[i] -= STEP;
        expected += DRIFT[i] * formula.gradient(point)[i];
        for (int j = 0; j < 3; j++) {
          expected +=
              COVARIANCE[i][j]
                  * (formula.gradient(above)[j] - formula.gradient(below)[j])
                  / (4 * STEP);
        }
      }
      assertThat(formula.generator(DRIFT, COVARIANCE, point))
          .isCloseTo(expected, within(1e-6 * (1 + Math.abs(expected))));
    }
  }
}

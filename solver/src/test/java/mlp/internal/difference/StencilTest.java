package mlp.internal.difference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StencilTest {
  private static double apply(Stencil stencil, int sum, DoubleUnaryOperator u) {
    return stencil.apply(sum, node -> u.applyAsDouble(stencil.offset(node)));
  }

  @ParameterizedTest
  @CsvSource({"NARROW, 1", "CENTRAL, 4", "ONE_SIDED, 3"})
  void itIsExactForPolynomialsOfItsOrder(Stencil.Kind kind, int order) {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 50; trial++) {
      PolynomialFunction u = new PolynomialFunction(random.doubles(order + 1, -1, 1).toArray());
      Stencil stencil = new Stencil(kind, random.nextDouble(0.1, 1) * (trial % 2 == 0 ? 1 : -1));
      assertThat(apply(stencil, Stencil.ESTIMATE, u::value))
          .isCloseTo(u.getCoefficients()[1], within(1e-12));
      assertThat(
              IntStream.range(0, stencil.nodes())
                  .mapToDouble(node -> stencil.coefficient(Stencil.ESTIMATE, node))
                  .sum())
          .isCloseTo(0, within(1e-12));
    }
  }

  /** The true slope is 0 in each, on the side of the case. */
  @Test
  void theChecksOfACentralOneCoverAKinkAndAJumpOfTheCurvatureAnywhere() {
    Stencil stencil = new Stencil(Stencil.Kind.CENTRAL, 1);
    for (double place = 0; place < 2.5; place += 0.01) {
      for (double power : new double[] {1, 2}) {
        double from = place;
        DoubleUnaryOperator u = s -> Math.pow(Math.max(s - from, 0), power);
        double bound =
            2 * Math.abs(apply(stencil, Stencil.GAIN, u))
                + Math.abs(apply(stencil, Stencil.KINK, u));
        assertThat(Math.abs(apply(stencil, Stencil.ESTIMATE, u)))
            .as("at %s, power %s", place, power)
            .isLessThanOrEqualTo(1.01 * bound);
      }
    }
  }
}

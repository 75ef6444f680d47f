package mlp.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class ElementaryTest {
  private static double worstUlps(
      DoubleUnaryOperator ours, DoubleUnaryOperator truth, double low, double high) {
    return new Random(1)
        .doubles(100_000, low, high)
        .map(
            x ->
                Math.abs(ours.applyAsDouble(x) - truth.applyAsDouble(x))
                    / Math.ulp(truth.applyAsDouble(x)))
        .max()
        .orElseThrow();
  }

  @Test
  void functionsAreWithinAFewUlpsOfStrictMath() {
    for (double reach : new double[] {1e-6, 2, 700, 2e5}) {
      assertThat(
              worstUlps(
                  Elementary::exp, StrictMath::exp, -Math.min(reach, 709), Math.min(reach, 709)))
          .isLessThan(5);
      assertThat(worstUlps(Elementary::log, StrictMath::log, 0, reach)).isLessThan(5);
      assertThat(worstUlps(Elementary::sin, StrictMath::sin, -reach, reach)).isLessThan(6);
      assertThat(worstUlps(Elementary::cos, StrictMath::cos, -reach, reach)).isLessThan(6);
    }
  }

  @Test
  void exactValuesAreExact() {
    assertThat(Elementary.exp(0)).isOne();
    assertThat(Elementary.log(1)).isZero();
    assertThat(Elementary.sin(0)).isZero();
    assertThat(Elementary.cos(0)).isOne();
  }
}

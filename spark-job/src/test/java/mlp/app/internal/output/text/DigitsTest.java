package mlp.app.internal.output.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DigitsTest {
  @ParameterizedTest
  @CsvSource({
    "4.590312, 0.000811, 4.59031, 0.00082",
    "-0.00001, 0.0996, 0.00, 0.10",
    "123456.7, 1234, 123500, 1300",
    "1.5e-9, 2e-11, 1.500e-9, 2.0e-11",
    "2.5, 0, 2.5, 0",
    "1.23456789, NaN, 1.23457, -",
    "NaN, Infinity, -, -"
  })
  void valueStopsAtTheSecondDigitOfItsError(
      double value, double error, String shown, String bound) {
    assertThat(Digits.value(value, error)).isEqualTo(shown);
    assertThat(Digits.error(error)).isEqualTo(bound);
  }

  @Test
  void roundingNeverShrinksAnErrorNorMovesAValueByMoreThanATwentiethOfIt() {
    Random random = new Random(4);
    for (int trial = 0; trial < 5000; trial++) {
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(-200, 200));
      double error = Math.abs(value) * Math.pow(10, random.nextDouble(-25, 5));
      double shown = Double.parseDouble(Digits.error(error));
      assertThat(shown).isBetween(error, 1.1 * error);
      assertThat(Double.parseDouble(Digits.value(value, error)))
          .isCloseTo(value, within(shown / 19));
    }
  }

  @ParameterizedTest
  @CsvSource({"0.4123, 0.41 s", "99.7, 1 min 40 s", "3599.6, 1 h 0 min", "7500, 2 h 5 min"})
  void durationsUseTheUnitsThatFit(double seconds, String text) {
    assertThat(Digits.duration(seconds)).isEqualTo(text);
  }
}

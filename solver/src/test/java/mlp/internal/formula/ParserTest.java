package mlp.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import mlp.internal.spec.SpecException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParserTest {
  /** At x = (1, −2, 3). */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          1 + 2 * 3 - 4 / 8; 6.5
          -x[2]^2; -4
          2^3^2; 512
          2^-1; 0.5
          x[3] ** 2 / 2 / 3; 1.5
          x[2]^3 + x[2]^-2; -7.75
          x[3]^1.5; 5.196152422706632
          sum(x[2:d]); 1
          sum(x[1:2] * x[2:3]); -8
          mean(x) + prod(x); -5.333333333333333
          norm(x)^2; 14
          min(x) * max(x); -6
          sum(max(x, 0)) + min(1, 2, x[2]); 2
          dot(w, x) + sum(w * x); 17
          dot(x, A @ x); -11
          sum(x > 0) + (x[1] >= 1) + (x[1] != 1) + (x[2] == -2); 4
          if(x[2] < 0, 5, log(x[2])); 5
          clamp(x[3], 0, 2) + sign(x[2]) + floor(-0.5 * x[1]) + abs(x[2]); 2
          logistic(x[1]); 0.7310585786300049
          normcdf(x[1]); 0.8413447460685429
          tan(atan(x[2])) + cosh(x[1])^2 - sinh(x[1])^2; -1
          tanh(x[1]); 0.7615941559557649
          exp(log(x[3])) + sqrt(x[3] + 1); 5
          sin(pi * x[1] / 6) + cos(pi * x[1]); -0.5
          2 × λ − x[1] · 3; 1
          sum(x .^ 2) + sum(x²); 28
          np.sum(np.maximum(x, 0)) * np.cos(π); -4
          """)
  void meansWhatMathematicsDoes(String text, double value) {
    assertThat(new Formulas(text).at(1, -2, 3)).isCloseTo(value, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          1 + lamda; 4; did you mean 'lambda'
          sinn(x); 0; did you mean 'sin'
          2 x; 2; write * between
          x[0]; 2; count from 1
          x[4]; 2; from 1 to 3
          np.sin(x[1]); 8; Python counts from 0
          x1; 0; write x[1]
          (1 + 2; 6; ')' should follow
          |x|; 0; norm(x)
          0,5; 1; 0.5
          x + x[1:2]; 2; length 3 and a vector of length 2
          sum(1); 0; needs a vector
          clamp(x, 1); 0; takes 3 arguments
          0 < x < 1; 6; do not chain
          A * x; 0; A @ x
          e^x; 0; exp(a)
          Δu; 0; process.sigma
          laplacian(x); 0; process.sigma
          u_x; 0; du[1]
          (x[1] - 1)^+ - x[2]; 10; max(a, 0)
          1e999; 0; too large
          System.exit(0); 6; no meaning
          loop; 4; in terms of itself
          """)
  void errorsNameThePlaceAndTheFix(String text, int offset, String advice) {
    SpecException error = catchThrowableOfType(SpecException.class, () -> new Formulas(text));
    assertThat(error.offset()).isEqualTo(offset);
    assertThat(error.reason()).contains(advice);
  }

  @Test
  void limitsAreNamedWithTheirValues() {
    assertThatThrownBy(() -> new Formulas("(".repeat(5000) + "1" + ")".repeat(5000)))
        .hasMessageContaining("limit of 200");
    assertThatThrownBy(() -> new Formulas("1+".repeat(20_000) + "1"))
        .hasMessageContaining("limit of 20000");
    assertThat(new Formulas("x[1]+".repeat(3999) + "1").at(1, 0, 0)).isEqualTo(4000);
  }

  @Test
  void anyTextGivesAValueOrACleanError() {
    String[] parts =
        ("x x x[1] w A@ d 1 2 0 .5 1e308 + + - * / ^ ** ( ( ) ) ) [ ] : , < == @ sum( max( if( dot("
                + " sqrt( prod( norm( log( clamp( np. λ ² − \0 \uD83D ' loop end")
            .split(" ");
    Random random = new Random(1);
    int accepted = 0;
    for (int trial = 0; trial < 60_000; trial++) {
      StringBuilder text = new StringBuilder();
      for (int i = random.nextInt(8); i >= 0; i--) {
        text.append(parts[random.nextInt(parts.length)]);
      }
      try {
        Formulas formula = new Formulas(text.toString());
        formula.at(1, -2, 3);
        formula.analysis().jump();
        assertThat(formula.gradient(1, -2, 3)).hasSize(3);
        accepted++;
      } catch (SpecException clean) {
        assertThat(clean.offset()).as(text.toString()).isBetween(0, Math.max(8, text.length()));
      }
    }
    assertThat(accepted).isGreaterThan(1000);
  }
}

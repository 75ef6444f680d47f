package mlp.internal.block;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import mlp.internal.model.NumericalFailure;
import mlp.internal.model.NumericalFailure.Kind;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class OutcomeTest {
  @ParameterizedTest
  @EnumSource(Kind.class)
  void aFailureKeepsItsKindWhateverItSays(Kind kind) {
    byte[] stored = Outcome.of(new NumericalFailure(kind, "any words")).bytes();
    assertThat(Outcome.read(stored).failure().kind()).isEqualTo(kind);
    assertThat(Outcome.read(stored).failure().reason()).isEqualTo("any words");
  }

  @ParameterizedTest
  @CsvSource({
    "1, equation.g is NaN at x = (1), UNDEFINED",
    "2, the samples are too large for double precision, OVERFLOW",
    "1, the gradient weight is not finite on a path from t = 0, WEIGHT",
    "2, the gradient weight is not finite on a path from t = 0, WEIGHT_OVERFLOW"
  })
  void aReleasedCheckpointsFailureGetsItsKind(int code, String text, Kind kind) {
    assertThat(Outcome.read(((char) code + text).getBytes(UTF_8)).failure().kind()).isEqualTo(kind);
  }
}

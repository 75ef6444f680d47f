package mlp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import mlp.internal.answer.Answer;
import mlp.internal.cache.AnswerBytes;
import org.junit.jupiter.api.Test;

/** A result names the methods that gave it. */
class MethodsTest {
  private static final Method ROUGH = Method.coupled().tolerance(0.05);

  private static Result solve(String f, Method method) {
    return Solver.onThreads().solve(Equation.of(1, 0.5, f, "cos(x[1])"), method);
  }

  @Test
  void theSchemeAloneHasNone() {
    assertThat(solve("0", ROUGH).methods()).isEmpty();
    assertThat(solve("-u", Method.classic(2)).methods()).isEmpty();
  }

  @Test
  void theLinearPartNamesItselfAndIsStored() {
    Result result = solve("-u", ROUGH);
    assertThat(result.methods()).containsExactly("linear_part");
    assertThat(AnswerBytes.read(AnswerBytes.write(List.of(result.answer, result.answer))))
        .extracting(Answer::methods)
        .containsExactly(result.methods(), result.methods());
  }

  @Test
  void bytesThatEndBeforeTheMethodsStillShowTheGuide() {
    Result result = solve("sin(u)", ROUGH.guide(true).guess("cos(x[1])"));
    assertThat(result.methods()).containsExactly("guide");
    byte[] bytes = AnswerBytes.write(List.of(result.answer.withLater(List.of(), null, List.of())));
    byte[] older = Arrays.copyOf(bytes, bytes.length - Long.BYTES);
    assertThat(AnswerBytes.read(older).get(0).methods()).containsExactly("guide");
  }
}

package mlp;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import mlp.internal.answer.Answer;
import mlp.internal.difference.Wanted;
import org.junit.jupiter.api.Test;

/** How sensitivities are asked for and looked up; their numbers are made up. */
class SensitivitiesApiTest {
  private static final Equation LINEAR =
      Equation.of(2, 1, "r", "sum(w * x)").parameter("r", 0.5).parameter("w", new double[] {1, 2});

  private static Wanted wanted(Method method) {
    return Wanted.of(Solver.spec(LINEAR, method, 0, new double[] {0}));
  }

  private static Result madeUp(Equation equation, Answer.Sensitivity... found) {
    Answer answer =
        Solver.onThreads(1)
            .solve(equation, Method.classic(1))
            .answer
            .withSensitivities(List.of(found), null, List.of(), 0);
    return new Result(List.of(answer), answer, 2);
  }

  @Test
  void eachMethodSetsItsKeyAndLeavesTheOldRequestAsItWas() {
    Sensitivities few = Sensitivities.of(" w ", "T");
    Sensitivities all = few.time().fullHessian().tolerance(0.5).relativeTolerance(0.25);
    Wanted wanted = wanted(Method.coupled().sensitivities(all));
    assertThat(wanted.names())
        .containsExactly("w[1]", "w[2]", "T", "t", "x[1],x[1]", "x[1],x[2]", "x[2],x[2]");
    assertThat(wanted.absolute()).isEqualTo(0.5);
    assertThat(wanted.relative()).isEqualTo(0.25);
    assertThat(wanted(Method.coupled().sensitivities(few)).names())
        .containsExactly("w[1]", "w[2]", "T");
  }

  @Test
  void aLaterRequestReplacesAnEarlierOneAndNothingElse() {
    Method plain = Method.coupled().tolerance(0.1);
    Method first = plain.sensitivities(Sensitivities.of("r").time().tolerance(1));
    assertThat(wanted(first.sensitivities(Sensitivities.of().diagonalHessian())).names())
        .containsExactly("x[1],x[1]", "x[2],x[2]");
    assertThat(first.sensitivities(Sensitivities.of()).spec()).isEqualTo(plain.spec());
  }

  @Test
  void mistakesNameTheirKey() {
    assertRefused(Method.coupled(), Sensitivities.of("q"), "sensitivities.parameters");
    assertRefused(Method.coupled(), Sensitivities.of("w[3]"), "there is no w[3]");
    assertRefused(Method.coupled(), Sensitivities.of().tolerance(1), "nothing is asked for");
    assertRefused(Method.coupled(), Sensitivities.of("r").tolerance(-1), "sensitivities.tolerance");
    assertRefused(Method.classic(2), Sensitivities.of().time(), "sensitivities.time");
  }

  private static void assertRefused(Method method, Sensitivities wanted, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Solver.onThreads(1).solve(LINEAR, method.sensitivities(wanted)))
        .withMessageContaining(message);
  }

  @Test
  void aResultListsThemAndFindsThemByName() {
    Result result =
        madeUp(
            LINEAR,
            new Answer.Sensitivity("A[1,2]", 1.5, 0.01, 0.02),
            new Answer.Sensitivity("t", NaN, NaN, NaN),
            new Answer.Sensitivity("x[1],x[2]", -3, 0.1, NaN));
    assertThat(result.sensitivities())
        .extracting(Sensitivity::toString)
        .containsExactly(
            "by A[1,2]: 1.5 ± 0.02", "by t: no value", "by x[1],x[2]: -3, error unknown");
    assertThat(result.sensitivity("A[1, 2]").standardError()).isEqualTo(0.01);
    assertThat(result.sensitivity("x[2], x[1]").value()).isEqualTo(-3);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> result.sensitivity("A[2,1]"))
        .withMessageEndingWith("there are A[1,2]; t; x[1],x[2]");
  }

  @Test
  void withoutAnyALookUpIsAMistakeUnlessTheRunFailed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> madeUp(LINEAR).sensitivity("r"))
        .withMessageContaining("Method.sensitivities");
    Result failed = madeUp(Equation.of(2, 1, (t, x, u) -> u, x -> x[2]));
    assertThat(failed.status()).isEqualTo(Status.FAILED);
    assertThat(failed.sensitivity("r").value()).isNaN();
  }
}

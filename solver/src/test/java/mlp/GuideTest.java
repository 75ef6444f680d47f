package mlp;

import static mlp.Runs.assertGradient;
import static mlp.Runs.assertValue;
import static mlp.Runs.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The guide against closed forms. Every check holds for any guess, fitted or given. */
class GuideTest {
  private static final Method GUIDED = Method.coupled().guide(true);

  /** The identity: a guess that is far off makes every term of the error equation large. */
  @ParameterizedTest
  @ValueSource(strings = {"0", "1 + 0.3 * t - 0.1 * x[2]", "0.8 * log(2 + abs(x[1]) + sum(x^2))"})
  @Tag("slow")
  void aWrongGuessGivesTheRightAnswer(String guess) {
    Known problem = Known.hjb(10, 1, 1);
    Result result = problem.solve(GUIDED.guess(guess).tolerance(0.03));
    assertValue(result, problem.value());
    assertGradient(result, 0.03, problem.gradient());
    assertThat(result.answer.guide()).isNotNull();
  }

  @Test
  void itStepsInWherePicardIterationIsHopeless() {
    Equation damped = Equation.of(3, 1, "-8 * u + cos(x[1])", "1");
    Method method = Method.coupled().tolerance(1e-5).maxDraws(3e7).quasiRandom(false);
    Result result = solve(damped, method, 0.5);
    double amplitude = -Math.expm1(-8.5) / 8.5;
    assertValue(result, Math.exp(-8) + amplitude * Math.cos(0.5));
    assertGradient(result, 1e-4, -amplitude * Math.sin(0.5), 0, 0);
    assertThat(result.isGuided()).isTrue();
    assertThat(result.guideFeatures()).containsExactly("x[1]");
    assertThat(solve(damped, method.guide(false), 0.5).status())
        .isEqualTo(Status.TOLERANCE_NOT_MET);
  }

  @Test
  void aCheapProblemRunsWithoutIt() {
    Method method = Method.coupled().tolerance(2e-3);
    assertThat(Runs.bits(Known.paper2().solve(method).answer))
        .isEqualTo(Runs.bits(Known.paper2().solve(method.guide(false)).answer));
  }

  static List<Arguments> processes() {
    // With X's mean a·x + b at the horizon.
    return List.of(
        Arguments.of(Diffusion.brownian().drift(0.3).correlation(0.5), 1, 0.3),
        Arguments.of(Diffusion.geometric().drift(0.1).sigma(0.3), Math.exp(0.1), 0),
        Arguments.of(Diffusion.ornsteinUhlenbeck().mean(2), Math.exp(-1), 2 * -Math.expm1(-1)),
        Arguments.of(Diffusion.euler().drift("-x").sigma("1 + 0.3 * sin(x)"), Math.exp(-1), 0));
  }

  @ParameterizedTest
  @MethodSource("processes")
  void itWorksOnEachKindOfProcess(Diffusion process, double a, double b) {
    Result result =
        solve(Equation.of(3, 1, "5 * u", "mean(x)").with(process), GUIDED.tolerance(0.05), 1);
    assertValue(result, Math.exp(5) * (a + b));
    assertGradient(result, 0.05, Math.exp(5) * a / 3);
  }

  @Test
  void itSolvesAStiffSystem() {
    Equation system =
        Equation.system(
            1,
            1,
            List.of("v", "w"),
            List.of("w - 9 * v", "v - 9 * w + 8"),
            List.of("cos(x[1])", "0"));
    Result result = solve(system, GUIDED.tolerance(1e-4));
    // v + w and v − w decay at the rates 8 and 10.
    double sum = Math.exp(-8.5) - Math.expm1(-8);
    double difference = Math.exp(-10.5) + 0.8 * Math.expm1(-10);
    assertValue(result, (sum + difference) / 2);
    assertValue(result.unknown("w"), (sum - difference) / 2);
  }

  @Test
  void whatItCannotUseIsRefused() {
    Equation equation = Equation.of(2, 1, "u", "x[1]");
    assertRefused(
        Equation.of(2, 1, (t, x, u) -> u, x -> x[0]), GUIDED, "state f and g as formulas");
    assertRefused(equation, Method.classic(3).guide(true), "classic");
    assertRefused(equation, GUIDED.guess("1 / x[1]"), "method.guess");
    assertRefused(equation, GUIDED.guess("1", "2"), "one formula for each unknown");
    assertRefused(equation, GUIDED.features("u"), "method.features");
  }

  private static void assertRefused(Equation equation, Method method, String text) {
    assertThatThrownBy(() -> solve(equation, method))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(text);
  }
}

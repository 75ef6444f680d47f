package mlp.internal.estimate;

import static mlp.internal.estimate.MadeUp.assertRow;
import static mlp.internal.estimate.MadeUp.control;
import static mlp.internal.estimate.MadeUp.intoPaths;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import mlp.Diffusion;
import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.internal.answer.Answer;
import mlp.internal.series.Problem;
import org.junit.jupiter.api.Test;

/** Transforms that the product does not have, alone and composed. */
class TransformsTest {
  /** With it, u = 1 + x² solves u_t + ½u″ − 2u + h = 0. */
  private static final String SOURCE = "1 + 2 * x[1]^2";

  private static final double X = 0.3;

  private static Problem problem(Equation equation, Method method) {
    return Problem.of(Known.spec(equation, method.maxDraws(2e7), X));
  }

  private static Realisation solve(Problem problem) {
    return MadeUp.race(problem, List.of(), new ArrayList<>());
  }

  @Test
  void waysBackAddUpAndPathsStayExact() {
    Problem twice =
        problem(
                Equation.of(1, 1, "0", "x[1]^2 + 3 * x[1] + cos(x[1])"),
                Method.coupled().tolerance(3e-3))
            .under(control("x[1]^2", 1 + X * X, 2 * X))
            .under(control("3 * x[1]", 3 * X, 3));
    Realisation result = solve(twice);
    assertRow(result, 0, 1 + X * X + 3 * X + Math.exp(-0.5) * Math.cos(X));
    assertRow(result, 1, 2 * X + 3 - Math.exp(-0.5) * Math.sin(X));
    assertThat(twice.model().hasAutomaticSteps()).isFalse();
    assertThat(twice.name()).endsWith(", less x[1]^2, less 3 * x[1]");
  }

  /** The wall and the source each give about half of the value, so neither may be dropped. */
  @Test
  void aWallsValueAndASourceBothCount() {
    Equation walled =
        Equation.of(1, 1, "-2 * u + " + SOURCE, "1 + x[1]^2")
            .with(Diffusion.brownian().lower(-1).upper(1).absorbing("2"));
    Realisation result =
        solve(problem(walled, Method.coupled().tolerance(0.02)).under(intoPaths(0, -2, SOURCE)));
    assertRow(result, 0, 1 + X * X);
    assertThat(result.terms().get(0).mean(0)).isCloseTo(1 + X * X, within(0.04));
  }

  /** u = exp(−(2 + ½)(1 − t)) cos(x + b (1 − t)), with the terms split over two transforms. */
  @Test
  void theFactorsOfTwoTransformsMultiply() {
    Equation equation = Equation.of(1, 1, "-2 * u + 0.7 * du[1]", "cos(x[1])");
    Realisation result =
        solve(
            problem(equation, Method.coupled().tolerance(1e-3))
                .under(intoPaths(0.3, -0.5, "0"))
                .under(intoPaths(0.4, -1.5, "0")));
    assertRow(result, 0, Math.exp(-2.5) * Math.cos(X + 0.7));
    assertRow(result, 1, -Math.exp(-2.5) * Math.sin(X + 0.7));
  }

  @Test
  void aTermThatJumpsIsRefusedAndOneWithAKinkIsDifferentiated() {
    Method method = Method.coupled().gradientTolerance(0.01).tolerance(0.01);
    assertThatThrownBy(
            () ->
                problem(Equation.of(1, 1, "x[1] > 0.3", "0"), method)
                    .under(intoPaths(0, 0, "x[1] > 0.3")))
        .hasMessageContaining("may jump");
    String kink = "max(x[1] - 0.3, 0)";
    Realisation result =
        solve(problem(Equation.of(1, 1, kink, "0"), method).under(intoPaths(0, 0, kink)));
    assertRow(result, 0, 2 / (3 * Math.sqrt(2 * Math.PI)));
    assertRow(result, 1, 0.5);
  }

  @Test
  void theGuideFitsWhatAnEarlierTransformHasLeft() {
    String source = SOURCE + " - x[1]";
    Equation equation =
        Equation.of(
            1, 1, "0.5 * du[1] - 2 * u + " + source + " + sin(u) - sin(1 + x[1]^2)", "1 + x[1]^2");
    Problem first =
        problem(equation, Method.coupled().tolerance(2e-3).guide(true))
            .under(intoPaths(0.5, -2, source));
    Realisation result = MadeUp.race(first, Transforms.candidates(first, first), new ArrayList<>());
    assertRow(result, 0, 1 + X * X);
    assertRow(result, 1, 2 * X);
    assertThat(result.reports(0)).hasSize(2);
    assertThat(((Answer.Guided) result.reports(0).get(1)).guess())
        .isCloseTo(1 + X * X, within(0.01));
  }
}

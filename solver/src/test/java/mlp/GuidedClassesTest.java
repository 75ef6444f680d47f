package mlp;

import static mlp.Runs.assertGradient;
import static mlp.Runs.assertValue;
import static mlp.Runs.solve;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A wrong guess under jumps, walls and a second point, on waves whose decay has a closed form. */
class GuidedClassesTest {
  private static final Method WRONG =
      Method.coupled().guide(true).guess("0.2 + 0.6 * cos(1.3 * x[1]) * (1 + t)").tolerance(0.01);

  /** The jumps are even, and E cos(J) is their characteristic function at 1. */
  @ParameterizedTest
  @CsvSource({
    "1, 0.8 * normal, 0.726149037",
    "1, 4 * uniform - 2, 0.454648713",
    "1, sign(uniform - 0.5) * exponential, 0.5",
    "2, 0.8 * normal, 0.726149037"
  })
  void jumps(int dimension, String size, double meanCosine) {
    Diffusion process =
        Diffusion.brownian().jumps(2, size).jumpsCompensated(false).jumpsTogether(false);
    Result result = solve(Equation.of(dimension, 0.5, "u", "cos(x[1])").with(process), WRONG, 0.4);
    double factor = Math.exp(0.5 * (0.5 + 2 * (meanCosine - 1)));
    assertValue(result, factor * Math.cos(0.4));
    assertGradient(result, 0.03, -factor * Math.sin(0.4));
  }

  @Test
  void absorbingWalls() {
    Diffusion process = Diffusion.brownian().lower(0).upper(Math.PI).absorbing("1");
    Result result =
        solve(Equation.of(1, 0.5, "2 * (u - 1)", "1 + sin(x[1])").with(process), WRONG, 0.4);
    assertValue(result, 1 + Math.exp(0.75) * Math.sin(0.4));
    assertGradient(result, 0.1, Math.exp(0.75) * Math.cos(0.4));
  }

  @Test
  void aSecondPoint() {
    Equation equation = Equation.of(1, 0.5, "u - uy", "cos(x[1])").nonlocal("x + normal");
    Result result = solve(equation, WRONG, 0.4);
    assertValue(result, Math.exp(0.5 * (0.5 - Math.exp(-0.5))) * Math.cos(0.4));
  }

  @Test
  void aGivenGuessIsRefusedAtAReflectingWall() {
    Equation equation =
        Equation.of(1, 1, "u", "cos(x[1])").with(Diffusion.brownian().lower(0).reflecting());
    assertThatThrownBy(() -> solve(equation, WRONG, 0.4))
        .hasMessageContaining("method.guess")
        .hasMessageContaining("no flux");
  }
}

package mlp;

import static mlp.Runs.assertGradient;
import static mlp.Runs.assertValue;
import static mlp.Runs.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Guesses from a grid against closed forms. Each must be close, and the answer right. */
class GridGuessTest {
  private static final Method GUIDED = Method.coupled().guide(true).coleHopf(false).tolerance(0.01);

  private static void assertSolved(Result result, double truth, double closeness) {
    assertValue(result, truth);
    assertThat(result.methods()).startsWith("guide", "grid").isSubsetOf("guide", "grid", "quasi");
    assertThat(result.answer.guide().guess()).isCloseTo(truth, within(closeness));
  }

  /** The travelling wave of Ablowitz and Zeppetella, for u_t = u_ss + 6u(1 − u). */
  @Test
  void aFrontAlongOneFeature() {
    Equation equation =
        Equation.of(4, 1, "6 * u * (1 - u)", "(1 + exp(sum(x) / 2))^-2").with(Known.HEAT);
    Result result = solve(equation, GUIDED, 2);
    assertSolved(result, Math.pow(1 + Math.exp(-1), -2), 1e-4);
    assertGradient(result, 0.01, -Math.exp(-1) * Math.pow(1 + Math.exp(-1), -3));
  }

  @Test
  void aStepFadesAsDiffusionFadesIt() {
    Result result = solve(Equation.of(1, 1, "4 * u", "x[1] < 0"), GUIDED, 1);
    assertSolved(result, Math.exp(4) * 0.158655253931, 1e-3);
  }

  @Test
  void anAbsorbingAndAReflectingWall() {
    Diffusion process =
        Diffusion.brownian()
            .lower(0)
            .upper(Math.PI / 2)
            .absorbing()
            .reflectingAt(List.of(true), List.of(false));
    Result result = solve(Equation.of(1, 0.2, "20 * u", "cos(x[1])").with(process), GUIDED, 0.3);
    assertSolved(result, Math.exp(3.9) * Math.cos(0.3), 1e-2);
  }

  @Test
  void aSumOverTheCoordinates() {
    Equation equation =
        Equation.of(12, 1, "-sum(du^2)", "sum(x^2)").with(Diffusion.brownian().sigma("i / 12"));
    Result result = solve(equation, GUIDED, 0.5);
    assertSolved(result, 12 * 0.05 + 650 / 144.0 * Math.log(5) / 4, 1e-3);
    assertGradient(result, 1e-3, 0.2, 0.2);
    assertThat(result.guideFeatures()).containsExactly("x[1]", "each other x[i]");
  }

  @Test
  @Tag("slow")
  void twoCorrelatedFeatures() {
    Equation equation =
        Equation.of(5, 1, "4 * u", "sin(x[1]) * sin(x[2])")
            .with(Diffusion.brownian().correlation(0.5));
    double truth = Math.exp(4) * (Math.exp(-0.5) - Math.exp(-1.5) * Math.cos(0.6)) / 2;
    assertSolved(solve(equation, GUIDED, 0.3), truth, 1e-2);
  }

  @Test
  @Tag("slow")
  void jumpsInManyDimensions() {
    Diffusion process = Diffusion.brownian().jumps(2, "0.5 * normal");
    Equation equation = Equation.of(4, 1, "4 * u", "cos(sum(x) / 2)").with(process);
    assertSolved(
        solve(equation, GUIDED.tolerance(0.2), 0), Math.exp(3.5 + 2 * Math.expm1(-0.125)), 0.5);
  }
}

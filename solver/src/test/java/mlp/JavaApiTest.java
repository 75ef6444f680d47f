package mlp;

import static mlp.Runs.assertValue;
import static mlp.Runs.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

class JavaApiTest {
  /** HJB as a class that knows the gradient of its g. */
  static final class Control implements Pde.Differentiable {
    private static double square(double[] v) {
      double sum = 0;
      for (double entry : v) {
        sum += entry * entry;
      }
      return sum;
    }

    @Override
    public double f(double t, double[] x, double u, double[] du) {
      return -square(du);
    }

    @Override
    public double g(double[] x) {
      return Math.log((1 + square(x)) / 2);
    }

    @Override
    public void gradientOfG(double[] x, double[] gradient) {
      double scale = 2 / (1 + square(x));
      for (int i = 0; i < x.length; i++) {
        gradient[i] = scale * x[i];
      }
    }
  }

  @Test
  void aClassWithAGradientSolvesHjb() {
    Known known = Known.hjb(10, 1, 1);
    Result result =
        solve(
            Equation.of(10, 1, new Control()).with(Known.HEAT),
            Method.coupled().tolerance(0.01),
            known.x());
    assertValue(result, known.value());
    Runs.assertGradient(result, 0.01, known.gradient());
  }

  @Test
  void lambdasSeeTheSamplesThatFormulasDo() {
    Method method = Method.classic(3).samples(5);
    Result formulas =
        solve(Equation.of(3, 2, "t * sin(u + du[2]) + x[3]", "x[1] * x[2]"), method, 1, 2, 3);
    Equation lambdas =
        Equation.of(3, 2, (t, x, u, du) -> t * Math.sin(u + du[1]) + x[2], x -> x[0] * x[1]);
    assertThat(solve(lambdas, method, 1, 2, 3).value()).isCloseTo(formulas.value(), within(1e-9));
    assertValue(solve(Equation.of(2, 1, (t, x, u) -> -u, x -> 1), Method.coupled()), Math.exp(-1));
  }

  @Test
  void codeThatThrowsFailsWithThePoint() {
    Result result = solve(Equation.of(2, 1, (t, x, u) -> u, x -> x[2]), Method.coupled());
    assertThat(result.status()).isEqualTo(Status.FAILED);
    assertThat(result.message().orElseThrow())
        .contains("ArrayIndexOutOfBoundsException", "at x = (");
  }

  @Test
  void mistakesNameTheirPlace() {
    Equation fine = Equation.of(2, 1, "u", "x[1]");
    assertRefused(Equation.of(2, 1, "u + y", "0"), Method.coupled(), "equation.f, character 5");
    assertRefused(
        Equation.of(2, 1, "0", "u"), Method.coupled(), "only f can depend on the solution");
    assertRefused(Equation.of(2, 1, "0", "x^2"), Method.coupled(), "use sum(...)");
    assertRefused(Equation.of(0, 1, "0", "0"), Method.coupled(), "equation.dimension");
    assertRefused(Equation.of(2_000_000, 1, "0", "0"), Method.coupled(), "limit of 1000000");
    assertRefused(Equation.of(2, Double.NaN, "0", "0"), Method.coupled(), "equation.horizon");
    assertRefused(fine.parameter("t", 1), Method.coupled(), "already taken");
    assertRefused(fine.parameter("unused", "1 +"), Method.coupled(), "parameters.unused");
    assertRefused(fine, Method.coupled().tolerance(0), "method.tolerance");
    assertRefused(fine, Method.classic(3).tolerance(0.1), "belongs to the coupled scheme");
    assertRefused(fine, Method.classic(0), "method.levels");
    assertThatThrownBy(() -> Solver.onThreads().solve(fine, Method.coupled(), 2, 0))
        .hasMessageContaining("at.t");
    assertThatThrownBy(() -> Diffusion.brownian().rate(1)).hasMessageContaining("no rate");
  }

  @Test
  void anInterruptCancels() {
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> Known.paper2().solve(Method.coupled().tolerance(1e-5)))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  private static void assertRefused(Equation equation, Method method, String text) {
    assertThatThrownBy(() -> solve(equation, method))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(text);
  }
}

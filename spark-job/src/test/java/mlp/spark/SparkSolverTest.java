package mlp.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.Function;
import mlp.Equation;
import mlp.Exercise;
import mlp.Method;
import mlp.Result;
import mlp.Sensitivities;
import mlp.Sensitivity;
import mlp.Solver;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;

class SparkSolverTest {
  @Test
  void solvesOnTheCallersContextAndLeavesItRunning() {
    SparkConf conf =
        new SparkConf()
            .setMaster("local[2]")
            .setAppName("theirs")
            .set("spark.ui.enabled", "false")
            .set("spark.driver.host", "127.0.0.1");
    // u = exp(-(T - t) (1/4 + 1/2)) cos(x_1)
    Equation equation = Equation.of(3, 1, (t, x, u) -> -u / 4, x -> StrictMath.cos(x[0]));
    Method method = Method.coupled().tolerance(1e-2);
    try (JavaSparkContext context = new JavaSparkContext(conf)) {
      context.setJobGroup("mine", "my description");
      Result result = SparkSolver.on(context).solve(equation, method);
      assertThat(result.value()).isCloseTo(Math.exp(-0.75), within(2e-2));

      Result local = Solver.onThreads(1).solve(equation, method);
      assertThat(result.value()).isEqualTo(local.value());
      assertThat(result.gradient()).isEqualTo(local.gradient());
      assertThat(result.draws()).isEqualTo(local.draws());

      // The fit is a Spark task, and travels to the others inside their problem.
      Equation formulas = Equation.of(3, 1, "-u * 17 / 64", "cos(x[1])");
      Result guided = SparkSolver.on(context).solve(formulas, method.guide(true));
      assertThat(guided.isGuided()).isTrue();
      assertThat(guided.value()).isCloseTo(Math.exp(-0.5 - 17.0 / 64), within(2e-2));

      Method shared = method.sharedGuide(new double[] {0}, new double[] {1});
      assertThat(SparkSolver.on(context).solve(formulas, shared, 0, 1).value())
          .isCloseTo(Math.cos(1) * Math.exp(-0.5 - 17.0 / 64), within(2e-2))
          .isEqualTo(Solver.onThreads(1).solve(formulas, shared, 0, 1).value());

      // Only the widths that the fit measures give this feature its pole.
      Method pole = method.guide(true).features("log(abs(sum(x)) - 0.4)");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> SparkSolver.on(context).solve(formulas, pole))
          .withMessageStartingWith("method.features: must be twice differentiable");

      // Twins, sweeps, guesses and rules all travel as their text.
      Equation moving =
          Equation.of(2, 1, "-k * sin(u)", "cos(dot(a, x))")
              .parameter("k", 0.2)
              .parameter("a", new double[] {0.5, 0.25});
      Method asking =
          method
              .tolerance(0.05)
              .sensitivities(Sensitivities.of("k", "a").fullHessian().tolerance(0.1));
      assertSameSensitivities(context, moving, asking);
      assertSameSensitivities(context, moving, asking.guide(true));
      assertSameSensitivities(
          context,
          Equation.of(1, 1, "0", "x[1]")
              .parameter("k", 0.2)
              .parameter("a", 1)
              .exercise(Exercise.of("a * k").on(0.5)),
          asking);

      assertThat(context.statusTracker().getJobIdsForGroup("mine")).isNotEmpty();
      assertThat(context.getLocalProperty("spark.job.description")).isEqualTo("my description");
      assertThat(context.parallelize(List.of(1, 2, 3)).count()).isEqualTo(3);
    }
  }

  private static void assertSameSensitivities(
      JavaSparkContext context, Equation equation, Method method) {
    Function<Solver, List<Double>> values =
        solver ->
            solver.solve(equation, method).sensitivities().stream()
                .map(Sensitivity::value)
                .toList();
    assertThat(values.apply(SparkSolver.on(context)))
        .isNotEmpty()
        .allMatch(Double::isFinite)
        .isEqualTo(values.apply(Solver.onThreads(1)));
  }
}

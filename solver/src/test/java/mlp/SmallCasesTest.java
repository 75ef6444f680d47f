package mlp;

import static mlp.Runs.assertGradient;
import static mlp.Runs.assertValue;
import static mlp.Runs.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.LongStream;
import mlp.internal.answer.Answer;
import mlp.internal.cache.AnswerBytes;
import mlp.internal.kernel.KernelChoice;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each case stands for a kind of fault that solvers are known to have. */
class SmallCasesTest {
  static List<Method> bothSchemes() {
    return List.of(Method.classic(3).samples(12).repeats(20), Method.coupled().tolerance(0.005));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void fAtZeroCountsOnce(int n) {
    assertValue(solve(Equation.of(2, 1, "1", "0"), Method.classic(n).samples(3).repeats(500)), 1);
  }

  @ParameterizedTest
  @MethodSource("bothSchemes")
  void fGetsItsOwnTime(Method method) {
    assertValue(solve(Equation.of(2, 1, "t", "0"), method), 0.5);
    assertValue(solve(Equation.of(2, 1, "t^2 * (1 + x[1]^2)", "0"), method), 1.0 / 3 + 0.25);
  }

  @ParameterizedTest
  @MethodSource("bothSchemes")
  void theStartTimeCounts(Method method) {
    assertValue(Solver.onThreads().solve(Equation.of(2, 2, "1", "0"), method, 0.25, 0), 1.75);
    assertValue(Solver.onThreads().solve(Equation.of(2, 2, "t", "0"), method, 1, 0), 1.5);
  }

  @ParameterizedTest
  @MethodSource("bothSchemes")
  void zIsNotTheGradient(Method method) {
    Diffusion wide = Diffusion.brownian().sigma(2);
    assertValue(solve(Equation.of(1, 1, "du[1]", "x[1]").with(wide), method), 1);
    assertValue(solve(Equation.of(1, 1, "z[1]", "x[1]").with(wide), method), 2);
  }

  @ParameterizedTest
  @MethodSource("bothSchemes")
  void theGradientWeightIsScaledByTheTime(Method method) {
    assertGradient(
        solve(Equation.of(2, 0.25, "0", "x[1]"), method.pathwiseGradient(false)), 0.05, 1, 0);
    assertGradient(solve(Equation.of(2, 0.25, "4 * x[2]", "0"), method), 0.05, 0, 1);
  }

  @ParameterizedTest
  @MethodSource("bothSchemes")
  void sigmaIsTransposedWhereItMustBe(Method method) {
    Diffusion mixed = Diffusion.brownian().sigma(new double[][] {{1, 0}, {0.8, 0.6}});
    Equation linear = Equation.of(2, 1, "0", "x[1]").with(mixed);
    assertGradient(solve(linear, method.pathwiseGradient(false)), 0.07, 1, 0);
    assertValue(solve(Equation.of(2, 1, "z[1]", "x[2]").with(mixed), method), 0.8);
    assertValue(solve(Equation.of(2, 1, "0", "x[1] * x[2] + x[1]^2").with(mixed), method), 1.8);
  }

  @ParameterizedTest
  @MethodSource("bothSchemes")
  void aGeometricLawIsExact(Method method) {
    Result result =
        solve(Equation.of(1, 1, "0", "x[1]").with(Diffusion.geometric().drift(1)), method, 1);
    assertValue(result, Math.E);
    assertGradient(result, 0.1, Math.E);
  }

  @ParameterizedTest
  @MethodSource("bothSchemes")
  void eulerPathsEndAtTheSampledTime(Method method) {
    for (int steps : new int[] {1, 3}) {
      assertValue(
          solve(Equation.of(1, 1, "x[1]", "0").with(Diffusion.euler(steps).drift(1)), method), 0.5);
    }
  }

  @ParameterizedTest
  @MethodSource("bothSchemes")
  void eulerCoefficientsFollowTheTime(Method method) {
    for (int steps : new int[] {4, 32}) {
      Result result =
          solve(Equation.of(1, 1, "0", "x[1]").with(Diffusion.euler(steps).drift("t")), method);
      assertValue(result, 0.5 - 0.5 / steps);
      assertThat(result.timeStepBias()).isCloseTo(0.5 / steps, within(1e-9));
      assertThat(result.warnings()).anyMatch(warning -> warning.contains("outside error_bound"));
      Answer stored = AnswerBytes.read(AnswerBytes.write(List.of(result.answer))).get(0);
      assertThat(stored.caveats()).isEqualTo(result.answer.caveats());
      assertThat(stored.caveats().stepsOutsideBound()).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 1000})
  void noRemainderIsLostBetweenWorkers(int partitions) {
    Answer answer =
        solve(
            Runs.runner(2, partitions, KernelChoice.AUTO),
            Known.spec(Equation.of(3, 1, "0", "7"), Method.classic(3).samples(3), 0));
    assertThat(answer.value()).isEqualTo(7);
    assertThat(answer.standardError()).isZero();
    assertThat(answer.levels()).extracting(Answer.Level::samples).containsExactly(27L, 27L, 9L, 3L);
  }

  @Test
  void aLargeMeanCostsTheVarianceNoDigits() {
    for (Method method : List.of(Method.classic(3).samples(20), Method.coupled().tolerance(0.02))) {
      String g = method.spec().levels() == null ? "abs(x[1])" : "x[1]";
      double plain = solve(Equation.of(1, 1, "0", g), method).standardError();
      assertThat(solve(Equation.of(1, 1, "0", "1e9 + " + g), method).standardError())
          .isCloseTo(plain, within(1e-6 * plain));
    }
  }

  /** In weight form the gradient of g = x[1] is the mean of ξ², whose variance is 2. */
  @Test
  void aGradientHasItsStandardErrorInLongBlocksToo() {
    int samples = 1 << 20;
    double error =
        solve(Equation.of(2, 1, "0", "x[1]"), Method.classic(1).samples(samples))
            .gradientStandardError()[0];
    assertThat(error * error * samples)
        .isCloseTo(2, within(Runs.BAND * Math.sqrt(14.0 * 8 / samples)));
  }

  @Test
  void theSpreadOverSeedsIsTheReportedError() {
    Equation equation = Equation.of(3, 1, "cos(u + du[1])", "sin(sum(x))");
    int seeds = 800;
    List<Answer> answers =
        solve(
            Runs.runner(),
            LongStream.range(0, seeds)
                .mapToObj(s -> Known.spec(equation, Method.classic(2).samples(30).seed(s), 0))
                .toList());
    double[] values = answers.stream().mapToDouble(Answer::value).toArray();
    double reported =
        answers.stream().mapToDouble(a -> Math.pow(a.standardError(), 2)).average().orElseThrow();
    assertThat(StatUtils.variance(values) / reported)
        .isCloseTo(1, within(Runs.BAND * Math.sqrt(2.0 / seeds)));
    double[] next = Known.vector(seeds, s -> values[(s + 1) % seeds]);
    assertThat(new PearsonsCorrelation().correlation(values, next))
        .isCloseTo(0, within(Runs.BAND / Math.sqrt(seeds)));
  }

  @Test
  void aHugeJobIsRefusedWithItsCost() {
    assertThatThrownBy(() -> Known.paper2().solve(Method.classic(20).samples(20)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageMatching("method.levels: the job takes [0-9.]+e3[34] draws.*max_draws = 1e12.*");
  }

  @ParameterizedTest
  @MethodSource("bothSchemes")
  void aNanIsNeverDropped(Method method) {
    Result result = solve(Equation.of(2, 1, "0", "log(x[1])"), method, 2, 0);
    assertThat(result.status()).isEqualTo(Status.FAILED);
    assertThat(result.value()).isNaN();
    assertThat(result.message().orElseThrow())
        .startsWith("equation.g = \"log(x[1])\" is NaN at x = (-");
    assertThat(solve(Equation.of(2, 1, "sqrt(u)", "x[1]^3 + 1"), method).message().orElseThrow())
        .containsPattern("equation.f = .sqrt.u.. is NaN at t = .*, u = -");
  }

  @Test
  void theSmallestSizesRunAndAnUnknowableErrorIsNotZero() {
    Result result = solve(Equation.of(1, 1, "u", "x[1]"), Method.classic(1).samples(1));
    assertThat(result.status()).isEqualTo(Status.OK);
    assertThat(result.draws()).isEqualTo(3);
    assertThat(result.value()).isFinite();
    assertThat(result.standardError()).isNaN();
    assertThat(result.errorBound()).isNaN();
  }

  @ParameterizedTest
  @MethodSource("bothSchemes")
  void onTheHorizonTheSolutionIsG(Method method) {
    Result result =
        Solver.onThreads().solve(Equation.of(2, 1, "u", "x[1] * x[2]"), method, 1, 2, 3);
    assertThat(result.value()).isEqualTo(6);
    assertThat(result.errorBound()).isZero();
    assertThat(result.gradient()).containsExactly(3, 2);
  }
}

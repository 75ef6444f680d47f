package mlp;

import static mlp.Runs.BAND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import mlp.internal.answer.Forecast;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClassicSchemeTest {
  @ParameterizedTest
  @CsvSource({"1,201", "2,1810", "3,8246", "4,165894", "5,1072581", "6,6933471", "7,300556996"})
  void countsThePapersDraws(int n, long draws) {
    assertThat(Known.paper2().solve(Method.classic(n)).draws()).isEqualTo(draws);
  }

  @Test
  void hasTheMeanAndVarianceOfAPlainTranscription() {
    Equation equation =
        Equation.of(2, 1.5, "cos(u + du[1]) * t + sin(x[2] - du[2])", "sin(x[1] + 2 * x[2])");
    Pde code =
        new Pde() {
          @Override
          public double f(double t, double[] x, double u, double[] du) {
            return Math.cos(u + du[0]) * t + Math.sin(x[1] - du[1]);
          }

          @Override
          public double g(double[] x) {
            return Math.sin(x[0] + 2 * x[1]);
          }
        };
    int repeats = 20_000;
    double[] x = {0.3, -0.2};
    Result ours =
        Solver.onThreads().solve(equation, Method.classic(3).samples(2).repeats(repeats), 0.5, x);
    PlainPicard plain = new PlainPicard(code, 1.5, 2);
    double[][] theirs =
        IntStream.range(0, repeats).mapToObj(r -> plain.estimate(3, 1, x)).toArray(double[][]::new);
    for (int row = 0; row < 3; row++) {
      int column = row;
      DescriptiveStatistics expected =
          new DescriptiveStatistics(Known.vector(repeats, r -> theirs[r][column]));
      double mean = row == 0 ? ours.value() : ours.gradient()[row - 1];
      double error = row == 0 ? ours.standardError() : ours.gradientStandardError()[row - 1];
      assertThat(mean).isCloseTo(expected.getMean(), within(BAND * Math.sqrt(2) * error));
      assertThat(error * error * repeats / expected.getVariance())
          .isCloseTo(1, within(BAND * Math.sqrt(2 * (expected.getKurtosis() + 2) / repeats)));
    }
  }

  @Test
  void findsTheFirstExamplesValueAndGradient() {
    Known example = Known.paper1();
    Result result = example.solve(Method.classic(4).samples(6).repeats(20));
    Runs.assertValue(result, example.value());
    assertThat(BAND * result.standardError()).as("f adds 0.01").isLessThan(0.005);
    Runs.assertGradient(result, 0.0015, example.gradient());
  }

  @Test
  void warnsWhenTheLastLevelsShowBias() {
    Equation growing = Equation.of(1, 1, "u", "1");
    assertThat(Runs.solve(growing, Method.classic(2).samples(50)).warnings())
        .anyMatch(w -> w.contains("bias"));
    assertThat(Known.paper1().solve(Method.classic(4).samples(4)).warnings()).isEmpty();
  }

  @Test
  void aLargeJobIsPlannedAsThousandsOfEvenBlocks() {
    Forecast plan =
        Runs.runner().plan(Known.paper2().spec(Method.classic(8).samples(8).maxDraws(1e13)));
    assertThat(plan.blocks()).isBetween(2000L, 100_000L);
    assertThat(plan.largestBlockDraws()).isLessThan(plan.draws() / 1000);
    assertThat(Runs.runner().plan(Known.paper2().spec(Method.classic(5))).draws())
        .isEqualTo(1072581);
  }
}

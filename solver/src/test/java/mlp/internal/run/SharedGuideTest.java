package mlp.internal.run;

import static mlp.Runs.bits;
import static mlp.Runs.runner;
import static mlp.Runs.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.Runs;
import mlp.Status;
import mlp.internal.answer.Answer;
import mlp.internal.engine.ThreadEngine;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.spec.CaseSpec;
import org.junit.jupiter.api.Test;

/** One fit for the points of a case. With f = −|∇u|² and g = x², u = x²/5 + log(5)/4. */
class SharedGuideTest {
  private static final Equation EQUATION = Equation.of(1, 1, "-sum(du^2)", "x[1]^2");
  private static final double[][] POINTS =
      IntStream.range(0, 18).mapToObj(n -> new double[] {n - 9}).toArray(double[][]::new);

  private static List<CaseSpec> cases(double[]... points) {
    Method method = Method.coupled().sharedGuide(points).tolerance(0.01);
    return Arrays.stream(points).map(point -> Known.spec(EQUATION, method, point)).toList();
  }

  @Test
  void eachPointKeepsItsBoundAndItsBits() {
    Runs.Memory cache = new Runs.Memory();
    List<CaseSpec> cases = cases(POINTS);
    List<Answer> answers =
        solve(
            new Runner(
                new ThreadEngine(2), cache, KernelChoice.AUTO, 0, Progress.NONE, () -> false),
            cases);
    for (int n = 0; n < POINTS.length; n++) {
      Answer answer = answers.get(n);
      double truth = POINTS[n][0] * POINTS[n][0] / 5 + Math.log(5) / 4;
      assertThat(answer.status()).isEqualTo(Status.OK);
      assertThat(answer.value())
          .isCloseTo(
              truth, within(Runs.BAND * answer.standardError() + answer.biasEstimate() + 1e-12));
      assertThat(answer.guide().curves())
          .usingRecursiveComparison()
          .isEqualTo(answers.get(0).guide().curves());
    }
    assertThat(cache.entries.values()).filteredOn(bytes -> bytes.length > 100_000).hasSize(1);
    assertThat(bits(solve(runner(1, 1, KernelChoice.SCALAR), cases.get(11))))
        .isEqualTo(bits(answers.get(11)));
  }

  @Test
  void otherPointsMakeAnotherCase() {
    assertThat(Cases.fingerprint(cases(POINTS[0], POINTS[1]).get(0)))
        .isNotEqualTo(Cases.fingerprint(cases(POINTS[0], POINTS[2]).get(0)));
  }
}

package mlp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import mlp.internal.answer.Answer;
import mlp.internal.cache.Cache;
import mlp.internal.engine.ThreadEngine;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.run.Progress;
import mlp.internal.run.Runner;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Fingerprint;

/** Ways to run cases and to judge their results. */
public final class Runs {
  /** In standard errors: a false alarm in 150,000 checks. */
  public static final double BAND = 4.5;

  private Runs() {}

  /** A cache in memory. */
  public static final class Memory implements Cache {
    public final Map<Fingerprint, byte[]> entries = new HashMap<>();

    @Override
    public byte[] get(Fingerprint key) {
      return entries.get(key);
    }

    @Override
    public void put(Fingerprint key, byte[] value) {
      entries.put(key, value);
    }
  }

  public static Runner runner(int threads, int partitions, KernelChoice kernel) {
    return new Runner(
        new ThreadEngine(threads), Cache.NONE, kernel, partitions, Progress.NONE, () -> false);
  }

  public static Runner runner() {
    return runner(2, 0, KernelChoice.AUTO);
  }

  /** The answer of each case for its first unknown. */
  public static List<Answer> solve(Runner runner, List<CaseSpec> cases) {
    Map<Integer, Answer> answers = new TreeMap<>();
    runner.solve(cases, (index, found) -> assertThat(answers.put(index, found.get(0))).isNull());
    assertThat(answers).hasSameSizeAs(cases);
    return List.copyOf(answers.values());
  }

  public static Answer solve(Runner runner, CaseSpec spec) {
    return solve(runner, List.of(spec)).get(0);
  }

  public static Result solve(Equation equation, Method method, double... x) {
    return x.length == 0
        ? Solver.onThreads().solve(equation, method)
        : Solver.onThreads().solve(equation, method, 0, x);
  }

  /** All that must not depend on where a case ran. */
  public static List<Object> bits(Answer a) {
    return Arrays.asList(
        a.status(),
        a.message(),
        a.value(),
        a.standardError(),
        a.errorBound(),
        a.timeStepBias(),
        Arrays.toString(a.gradient()),
        Arrays.toString(a.gradientStandardError()),
        a.draws(),
        a.levels(),
        a.sensitivities());
  }

  /** The bias that a result admits to widens the band. */
  public static void assertValue(Result result, double truth) {
    assertThat(result.status()).as(result.toString()).isEqualTo(Status.OK);
    double bias = Double.isNaN(result.biasEstimate()) ? 0 : result.biasEstimate();
    assertThat(result.value())
        .isCloseTo(truth, within(BAND * result.standardError() + bias + 1e-12));
  }

  /** Also demands errors small enough for the check to mean something. */
  public static void assertGradient(Result result, double largestError, double... truth) {
    for (int i = 0; i < truth.length; i++) {
      double error = result.gradientStandardError()[i];
      double bias = result.gradientErrorBound()[i] - 1.96 * error;
      assertThat(error).isLessThanOrEqualTo(largestError);
      assertThat(result.gradient()[i])
          .as("component %d", i + 1)
          .isCloseTo(truth[i], within(BAND * error + (Double.isNaN(bias) ? 0 : bias) + 1e-9));
    }
  }
}

package mlp.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.Runs;
import mlp.internal.answer.Answer;
import mlp.internal.cache.Cache;
import mlp.internal.engine.Batch;
import mlp.internal.engine.Engine;
import mlp.internal.engine.ThreadEngine;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.spec.CaseSpec;
import org.junit.jupiter.api.Test;

class PreparerTest {
  private final List<Integer> fitsOfEachBatch = new ArrayList<>();
  private final List<String> progress = new ArrayList<>();
  private final Map<String, Double> lastFractions = new HashMap<>();

  /** Each rate is used once, since a JVM keeps its recent fits. */
  private static CaseSpec decay(double rate, Method method) {
    return Known.spec(
        Equation.of(1, 1, "-" + rate + " * u", "cos(x[1])"), method.tolerance(1e-3).guide(true), 0);
  }

  private Runner runner(Cache cache) {
    Engine threads = new ThreadEngine(2);
    Engine counting =
        new Engine() {
          @Override
          public int cores() {
            return threads.cores();
          }

          @Override
          public long maxOutputBytes() {
            return threads.maxOutputBytes();
          }

          @Override
          public void run(Batch batch, String description, Sink sink, BooleanSupplier stop) {
            if (description.equals("fitting the guide")) {
              fitsOfEachBatch.add(batch.tasks());
            }
            threads.run(batch, description, sink, stop);
          }
        };
    Progress listener =
        new Progress() {
          @Override
          public void update(double fraction, long computedDraws, long reusedDraws) {
            lastFractions.put(progress.get(progress.size() - 1), fraction);
          }

          @Override
          public void phase(String name) {
            progress.add(name);
          }
        };
    return new Runner(counting, cache, KernelChoice.AUTO, 0, listener, () -> false);
  }

  @Test
  void eachPhaseIsNamedAndOnlySamplingHasAFraction() {
    Runs.solve(runner(Cache.NONE), decay(0.8125, Method.coupled()));
    Runs.solve(runner(Cache.NONE), Known.paper2().spec(Method.classic(2)));
    assertThat(progress)
        .containsSubsequence("setting up", "pilot", "fitting the guide", "sampling");
    assertThat(lastFractions.get("fitting the guide")).isNaN();
    assertThat(lastFractions.get("sampling")).isEqualTo(1);
  }

  @Test
  void theFitsOfASweepAreOneBatchAndSeedsShareThem() {
    double[] rates = {0.3125, 0.3125, 0.4375};
    List<CaseSpec> cases =
        IntStream.range(0, 3).mapToObj(i -> decay(rates[i], Method.coupled().seed(i))).toList();
    List<Answer> answers = Runs.solve(runner(new Runs.Memory()), cases);
    assertThat(fitsOfEachBatch).containsExactly(2);
    assertThat(progress).contains("fitting the guide, 0 of 2 done");
    for (int i = 0; i < rates.length; i++) {
      assertThat(answers.get(i).guide()).isNotNull();
      assertThat(answers.get(i).value()).isCloseTo(Math.exp(-0.5 - rates[i]), within(2e-3));
    }
  }
}

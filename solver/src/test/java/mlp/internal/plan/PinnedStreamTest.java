package mlp.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import mlp.Diffusion;
import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.KernelsTest;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.kernel.Streams;
import mlp.internal.process.Pairing;
import mlp.internal.scheme.Scheme.Variant;
import mlp.internal.spec.Fingerprint;
import org.junit.jupiter.api.Test;

/**
 * Checkpoints hold blocks, so a change to any of these bits needs a new {@link Streams#VERSION}.
 */
class PinnedStreamTest {
  private static String hash(Kernel kernel, int dimension, int deepest) {
    Equation equation =
        Equation.of(dimension, 1, "sin(u) - exp(-t) * norm(z) / d", "log(1 + sum(x^2)) + max(x)");
    Fingerprint hash = Fingerprint.of("");
    for (Diffusion process :
        List.of(
            Diffusion.brownian().drift(0.1),
            Diffusion.geometric().sigma(0.3).correlation(0.2),
            Diffusion.ornsteinUhlenbeck().rate(Known.vector(dimension, i -> 0.1 * i)),
            Diffusion.euler(2).sigma("2 + cos(x)"))) {
      for (boolean classic : new boolean[] {true, false}) {
        Problem problem =
            new Problem(
                Known.spec(
                    equation.with(process), classic ? Method.classic(1) : Method.coupled(), 1));
        Worker worker = new Worker(problem.model(), 7, kernel, () -> false);
        for (int term = 0; term <= deepest; term++) {
          Series series =
              new Series(problem, new Variant(classic, 3, !classic, Pairing.NONE), 1, term);
          Block block = series.blockAt(0, term == 0 && deepest > 2 ? Long.MAX_VALUE : 5);
          Outcome outcome = worker.run(block, List.of(), null);
          assertThat(outcome.failure()).isNull();
          hash = hash.and(series.open(block, 0).name() + Fingerprint.of(outcome.bytes()));
        }
      }
    }
    return hash.toString();
  }

  @Test
  void versionOne() {
    assertThat(Streams.VERSION).isOne();
    assertThat(hash(ScalarKernel.INSTANCE, 50, 4)).isEqualTo("53c7c6e4d1c4fa3b05744e6f2a49693d");
    assertThat(hash(ScalarKernel.INSTANCE, 20, 2)).isEqualTo("0b689046d84bf8ffc9f1657af2140f91");
  }

  @Test
  void theVectorLoopsAgreeAtThisWidth() {
    assertThat(hash(KernelsTest.VECTOR, 20, 2)).isEqualTo("0b689046d84bf8ffc9f1657af2140f91");
  }
}

package mlp.internal.block;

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
import mlp.internal.path.Pairing;
import mlp.internal.scheme.Scheme.Variant;
import mlp.internal.series.Problem;
import mlp.internal.series.Series;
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
            Problem.of(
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
    assertThat(hash(ScalarKernel.INSTANCE, 50, 4)).isEqualTo("8f3779e475035ee66e51aab7663a1c24");
    assertThat(hash(ScalarKernel.INSTANCE, 20, 2)).isEqualTo("6cd4b83b10c650380735d874a04e6b33");
  }

  @Test
  void theFunctionsOfVersionTwo() {
    String g = "mean(tan(x / 9) + atan(x) + sinh(x) / cosh(x) + tanh(x) + normcdf(x) + abs(x)^1.7)";
    Problem problem = Problem.of(Known.spec(Equation.of(20, 1, "u", g), Method.coupled(), 1));
    Block block = new Block(new Variant(false, 2, true, Pairing.NONE), 0, 0, 0, 100);
    assertThat(Streams.VERSION).isEqualTo(3);
    for (Kernel kernel : List.of(ScalarKernel.INSTANCE, KernelsTest.VECTOR)) {
      Outcome outcome =
          new Worker(problem.model(), 7, kernel, () -> false).run(block, List.of(), null);
      assertThat(outcome.failure()).isNull();
      assertThat(Fingerprint.of(outcome.bytes())).hasToString("e0283d80a640ca6e9f19c44098a2f4e8");
    }
  }

  @Test
  void theVectorLoopsAgreeAtThisWidth() {
    assertThat(hash(KernelsTest.VECTOR, 20, 2)).isEqualTo("6cd4b83b10c650380735d874a04e6b33");
  }
}

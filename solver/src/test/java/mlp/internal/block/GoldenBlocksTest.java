package mlp.internal.block;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import mlp.Diffusion;
import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.path.Pairing;
import mlp.internal.scheme.Scheme.Variant;
import mlp.internal.series.Problem;
import mlp.internal.series.Series;
import mlp.internal.spec.Fingerprint;
import org.junit.jupiter.api.Test;

/** Blocks of the released stream 1, of the kinds that {@link PinnedStreamTest} leaves out. */
class GoldenBlocksTest {
  private static final double[][] DENSE = {{1, 0.2, 0}, {0.3, 0.9, 0.1}, {-0.2, 0.4, 0.8}};
  private static final String G = "log(1 + sum(x^2)) + max(x)";

  private static String hash(Equation equation, Pairing pairing) {
    Fingerprint hash = Fingerprint.of("");
    for (Method method :
        List.of(Method.classic(1), Method.coupled(), Method.coupled().pathwiseGradient(false))) {
      Problem problem = Problem.of(Known.spec(equation, method, 1));
      boolean classic = problem.spec().method().levels() != null;
      Worker worker = new Worker(problem.model(pairing), 7, ScalarKernel.INSTANCE, () -> false);
      for (int term = 0; term <= 3; term++) {
        Variant variant = new Variant(classic, 2, !classic && term != 2, pairing);
        Series series = new Series(problem, variant, 0, term);
        Block block = series.blockAt(0, 300);
        Outcome outcome = worker.run(block, List.of(), null);
        assertThat(outcome.failure()).isNull();
        hash = hash.and(series.open(block, 0).name() + Fingerprint.of(outcome.bytes()));
      }
    }
    return hash.toString();
  }

  @Test
  void aSystem() {
    List<String> f = List.of("sin(w) - 0.1 * dv[1]", "v * w / (1 + w^2) + zw[2]");
    Equation system = Equation.system(3, 1, List.of("v", "w"), f, List.of(G, "cos(x[1])"));
    assertThat(hash(system, Pairing.NONE)).isEqualTo("97bf5b3aac77728fbcfa88a49e922056");
  }

  @Test
  void aDenseSigma() {
    Equation equation = Equation.of(3, 1, "sin(u) - norm(z) / d", G);
    assertThat(
            hash(equation.with(Diffusion.brownian().sigma(DENSE)), Pairing.NONE)
                + hash(equation.with(Diffusion.geometric().sigma(DENSE)), Pairing.NONE))
        .isEqualTo("eeb0d929b52ff669148606ed701369a0affdbdd1925ef99b8cb71fd01d20dea5");
  }

  @Test
  void pairedEulerSteps() {
    Diffusion process = Diffusion.euler(3).drift("t - x").sigma("2 + cos(x)").correlation(0.3);
    Equation equation = Equation.of(3, 1, "sin(u) - 0.1 * z[1]", G).with(process);
    assertThat(hash(equation, Pairing.COARSE) + hash(equation, Pairing.FINE))
        .isEqualTo("f466e100b9f436b605faeaaf699bda95b4eb7d722a285fc75a2e76b3be9c431e");
  }

  @Test
  void anFWithoutAGradient() {
    Equation reaction = Equation.of(3, 1, "u - u^3 + t * x[1]", "1 / (2 + sum(x^2))");
    Equation source = Equation.of(3, 1, "cos(t + x[2])", G);
    assertThat(hash(reaction, Pairing.NONE) + hash(source, Pairing.NONE))
        .isEqualTo("3e99cf8d5cbaf909ad6c348636b830ae40f1ee107ff34069b8e3fcf7993afecd");
  }
}

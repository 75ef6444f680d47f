package mlp.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import mlp.Diffusion;
import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.Runs;
import mlp.internal.engine.InlineEngine;
import mlp.internal.estimate.Forecasts;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.model.Model;
import mlp.internal.series.Preparation;
import mlp.internal.series.Problem;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.SpecException;
import mlp.internal.transform.Candidate;
import mlp.internal.transform.guide.Guide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MemoryCheckTest {
  private static final long MEGABYTE = 1 << 20;

  /** The maxMemory of -Xmx512m under the parallel collector. */
  private static final Heap SMALL = new Heap(455 * MEGABYTE);

  private static CaseSpec job(int d, Diffusion diffusion, Method method) {
    return Known.spec(Equation.of(d, 1, "sin(u)", "sum(x^2)").with(diffusion), method, 0);
  }

  /** The key that is named if a thread has one byte too few. */
  private static String blamed(CaseSpec spec) {
    long bytes = new Forecasts(Problem.unexamined(spec)).bytesPerThread();
    return catchThrowableOfType(SpecException.class, () -> Cases.check(spec, bytes - 1)).key();
  }

  private static Problem steep(int d, Method method) {
    return Problem.unexamined(Known.hjb(d, 10, 1).spec(method));
  }

  private static Candidate fit(Problem problem) {
    return new Guide()
        .candidates(problem.model()).stream()
            .filter(each -> each.key().startsWith("fit"))
            .findFirst()
            .orElseThrow();
  }

  @Test
  void aRefusalNamesTheKeyThatIsTheCause() {
    assertThat(blamed(job(1, Diffusion.euler(500).sigma("1 + x^2"), Method.coupled())))
        .isEqualTo("process.steps");
    assertThat(blamed(job(1, Diffusion.brownian(), Method.classic(6)))).isEqualTo("method.levels");
    assertThat(blamed(job(5000, Diffusion.brownian(), Method.coupled())))
        .isEqualTo("equation.dimension");
  }

  @Test
  void theDimensionIsNamedIfFewerLevelsWouldNotHelpEnough() {
    CaseSpec spec = job(5000, Diffusion.brownian(), Method.classic(5));
    assertThatThrownBy(() -> Cases.check(spec, MEGABYTE))
        .hasMessageStartingWith("equation.dimension");
  }

  /** The peaks are the live heap after full collections during these fits, in MB. */
  @ParameterizedTest
  @CsvSource({"100, 109", "500, 210", "2000, 258", "7000, 571"})
  void theMemoryOfAFitIsForecastClosely(int d, double peak) {
    Problem problem = steep(d, Method.coupled());
    assertThat(fit(problem).bytes(problem.model()) / MEGABYTE).isBetween(0.9 * peak, 1.15 * peak);
  }

  @Test
  void onlyADemandedFitIsRefusedBeforehand() {
    MemoryCheck.ofPreparation(steep(7000, Method.coupled()).model(), "method.", SMALL);
    Model demanding = steep(7000, Method.coupled().guide(true)).model();
    assertThatThrownBy(() -> MemoryCheck.ofPreparation(demanding, "method.", SMALL))
        .isInstanceOf(SpecException.class)
        .hasMessageMatching(
            "method.guide: fitting the guide needs .* a heap of at least 7\\d\\d MB.*");
  }

  @Test
  void anyOtherIsRefusedWhenItWouldStart() {
    Problem problem = steep(50, Method.coupled());
    RunContext context =
        new RunContext(
            new InlineEngine(),
            new Runs.Memory(),
            KernelChoice.SCALAR,
            0,
            new Meter(Progress.NONE),
            () -> false,
            () -> 0);
    Preparer.Request request =
        new Preparer.Request(
            new RunningCase(problem.spec()), new Preparation(problem, fit(problem)));
    assertThatThrownBy(new Preparer(context, new Heap(MEGABYTE), List.of(request))::run)
        .isInstanceOf(SpecException.class)
        .hasMessageStartingWith("method.guide");
  }

  @Test
  void aPreparationWaitsWhileAnotherHoldsTheHeap() {
    Runnable cancel =
        () -> {
          throw new CancellationException();
        };
    Supplier<byte[]> second = () -> SMALL.within(300 * MEGABYTE, cancel, () -> new byte[1]);
    assertThatThrownBy(() -> SMALL.within(300 * MEGABYTE, cancel, second))
        .isInstanceOf(CancellationException.class);
    assertThat(second.get()).hasSize(1);
  }
}

package mlp.internal.transform.guide;

import static org.assertj.core.api.Assertions.assertThat;

import mlp.Known;
import mlp.Method;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.kernel.Kernels;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.model.Model;
import mlp.internal.series.Problem;
import mlp.internal.transform.Candidate;
import org.junit.jupiter.api.Test;

class FitTest {
  @Test
  void answersNameEachVersionOfTheFitButTheFirst() {
    assertThat(new Guide().version().orElseThrow()).startsWith("fit " + Fit.VERSION);
  }

  @Test
  void aFitHasTheSameBitsOnEachKernelAndAfterStoring() {
    Model model = Problem.of(Known.hjb(10, 3, 1).spec(Method.coupled())).model();
    Candidate fit = new FitCandidate(false, false);
    byte[] scalar = fit.prepare(model, ScalarKernel.INSTANCE, () -> {});
    assertThat(fit.prepare(model, Kernels.select(KernelChoice.SIMD).kernel(), () -> {}))
        .isEqualTo(scalar);
    assertThat(Fit.read(scalar).bytes()).isEqualTo(scalar);
  }
}

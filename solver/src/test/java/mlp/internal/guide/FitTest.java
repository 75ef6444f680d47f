package mlp.internal.guide;

import static org.assertj.core.api.Assertions.assertThat;

import mlp.Known;
import mlp.Method;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.kernel.Kernels;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.model.Model;
import mlp.internal.series.Problem;
import mlp.internal.transform.guide.Fit;
import mlp.internal.transform.guide.Guide;
import org.junit.jupiter.api.Test;

class FitTest {
  @Test
  void aFitHasTheSameBitsOnEachKernelAndAfterStoring() {
    Model model = Problem.of(Known.hjb(10, 3, 1).spec(Method.coupled())).model();
    byte[] scalar = Guide.fit(model, false, ScalarKernel.INSTANCE, round -> {}).bytes();
    assertThat(
            Guide.fit(model, false, Kernels.select(KernelChoice.SIMD).kernel(), round -> {})
                .bytes())
        .isEqualTo(scalar);
    assertThat(Fit.read(scalar).bytes()).isEqualTo(scalar);
  }
}

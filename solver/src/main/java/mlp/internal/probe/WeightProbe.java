package mlp.internal.probe;

import java.util.List;
import mlp.internal.block.Block;
import mlp.internal.block.Worker;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.model.GradientChoice;
import mlp.internal.model.Model;
import mlp.internal.model.NumericalFailure;
import mlp.internal.scheme.Scheme;
import mlp.internal.spec.Key;

/** Finds out, before any work, whether an f that reads the gradient will meet a σ of 0. */
public final class WeightProbe {
  private static final long PATHS = 4096;
  private static final double MOST_DRAWS = 4e6;

  private WeightProbe() {}

  /** Throws {@link SpecException} if trial paths do. It does not depend on the seed. */
  public static void check(Model model) {
    String risk = model.paths().differentiability().weightRisk();
    // Given steps may never meet the 0, so such a job is run to see.
    if (risk == null
        || !model.traits().readsGradient()
        || !model.hasAutomaticSteps()
        || model.known() != null) {
      return;
    }
    Scheme.Variant variant = Scheme.Variant.PLAIN;
    long count =
        (long) Math.max(16, Math.min(PATHS, MOST_DRAWS / variant.on(model).term(1).draws()));
    NumericalFailure failure =
        new Worker(model, 0, ScalarKernel.INSTANCE, () -> false)
            .run(new Block(variant, 0, 1, 0, count), List.of(), null)
            .failure();
    if (failure != null && failure.isOfWeight()) {
      throw Key.SIGMA.error(GradientChoice.gradientNeeded(risk + ", and does on trial paths"));
    }
  }
}

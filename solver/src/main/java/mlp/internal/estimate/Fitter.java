package mlp.internal.estimate;

import mlp.internal.series.Problem;
import mlp.internal.transform.guide.Fit;
import org.jspecify.annotations.Nullable;

/** Gives the guide's fit for a case, from a cache if it can. */
@FunctionalInterface
public interface Fitter {
  /** Null if no usable guess was found, or the case's time ran out. */
  @Nullable Fit fit(Problem problem, boolean enriched);
}

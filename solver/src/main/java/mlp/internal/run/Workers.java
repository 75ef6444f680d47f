package mlp.internal.run;

import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import mlp.internal.block.Worker;
import mlp.internal.kernel.Kernel;
import mlp.internal.path.Pairing;
import mlp.internal.scheme.Scheme;
import mlp.internal.series.Problem;

/** One thread's workers, for the few problems and time steps that it has met last. */
final class Workers {
  /** Each holds tiles, and one wave of automatic steps has many resolutions. */
  private static final long KEPT_BYTES = 1 << 26;

  private record Kind(Problem problem, Pairing pairing, int cells) {}

  private final Kernel kernel;
  private final BooleanSupplier cancelled;
  private final Map<Kind, Worker> kept = new HashMap<>();

  Workers(Kernel kernel, BooleanSupplier cancelled) {
    this.kernel = kernel;
    this.cancelled = cancelled;
  }

  @SuppressWarnings("ReferenceEquality") // Equal cases are still different runs.
  Worker get(Problem problem, Scheme.Variant variant) {
    Kind kind = new Kind(problem, variant.pairing(), variant.cells());
    if (!kept.containsKey(kind)) {
      boolean crowded = kept.values().stream().mapToLong(Worker::tileBytes).sum() > KEPT_BYTES;
      kept.keySet().removeIf(other -> crowded || other.problem() != problem);
    }
    return kept.computeIfAbsent(
        kind, same -> Worker.of(problem::model, variant, kernel, cancelled));
  }
}

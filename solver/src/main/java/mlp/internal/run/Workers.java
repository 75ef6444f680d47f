package mlp.internal.run;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import mlp.internal.kernel.Kernel;
import mlp.internal.plan.Problem;
import mlp.internal.plan.Worker;
import mlp.internal.process.Pairing;

/** One thread's workers for one problem. */
final class Workers {
  private final Problem problem;
  private final Kernel kernel;
  private final BooleanSupplier cancelled;
  private final Map<Pairing, Worker> byPairing = new EnumMap<>(Pairing.class);

  Workers(Problem problem, Kernel kernel, BooleanSupplier cancelled) {
    this.problem = problem;
    this.kernel = kernel;
    this.cancelled = cancelled;
  }

  Worker get(Pairing pairing) {
    long seed = problem.spec().method().seed();
    return byPairing.computeIfAbsent(
        pairing, p -> new Worker(problem.model(p), seed, kernel, cancelled));
  }
}

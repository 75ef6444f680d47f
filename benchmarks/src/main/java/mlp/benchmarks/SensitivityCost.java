package mlp.benchmarks;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;
import mlp.internal.answer.Answer;
import mlp.internal.block.Block;
import mlp.internal.block.Worker;
import mlp.internal.difference.Wanted;
import mlp.internal.estimate.Average;
import mlp.internal.estimate.Estimation;
import mlp.internal.estimate.Progression;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.kernel.Kernels;
import mlp.internal.sensitivity.RowsTask;
import mlp.internal.sensitivity.SensitivityRun;
import mlp.internal.series.Errand;
import mlp.internal.series.Problem;
import mlp.internal.series.Round;
import mlp.internal.series.Series;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Key;
import org.jspecify.annotations.Nullable;

/**
 * What sensitivities add to a run, if they take as many samples of each term as its value did. For
 * each term, one of their largest tasks is timed against the same block of the value and gradient.
 */
final class SensitivityCost {
  private static final double SECONDS = Benchmarks.SMOKE ? 0.2 : 6;

  /** A tight goal has all derivatives ask for ever more; so many rounds make tasks of full size. */
  private static final int ROUNDS = Benchmarks.SMOKE ? 2 : 4;

  private static final double TIGHT = 3e-4;

  private final Kernel kernel = Kernels.forTask(KernelChoice.SIMD).kernel();

  /** By term and kind, sweeps or twins: of those that serve the most derivatives. */
  private final Map<List<Object>, RowsTask> largest = new LinkedHashMap<>();

  private SensitivityCost() {}

  static void run() {
    for (String name : List.of("smooth-30", "smooth-basket-30", "volatilities-30")) {
      CaseSpec spec =
          WarmJob.read(Launch.ROOT.resolve("benchmarks/jobs/" + name + ".toml"))
              .orElseThrow()
              .with(Key.SENSITIVITY_RELATIVE_TOLERANCE, TIGHT)
              .spec();
      new SensitivityCost().measure(name, Problem.of(spec));
    }
  }

  private void measure(String name, Problem problem) {
    kernel.expect(Double.POSITIVE_INFINITY);
    Average value = Objects.requireNonNull(drive(Estimation.start(problem), Integer.MAX_VALUE));
    Problem host = Objects.requireNonNull(value.host()).problem;
    List<Answer.Level> levels =
        value.answers(new Average.Stamp(0, "", null, List.of())).get(0).levels();
    drive(SensitivityRun.after(problem, value), ROUNDS);
    largest.values().removeIf(task -> task.block().term() >= levels.size());
    double[] alone = new double[levels.size()];
    double added = 0;
    for (RowsTask task : largest.values()) {
      Block block = task.block();
      Worker worker = Worker.of(host::model, block.variant(), kernel, () -> false);
      double[] seconds =
          fastest(
              SECONDS * (block.term() < 2 ? 1 : 0.5),
              () -> worker.run(block, List.of(), null),
              () -> Errand.run(task, kernel, () -> {}));
      double blocks = (double) levels.get(block.term()).samples() / block.count();
      alone[block.term()] = blocks * seconds[0];
      added += blocks * seconds[1];
    }
    Table.row(
        name + ", " + Wanted.of(problem.spec()).names().size() + " sensitivities",
        "%.1f times the value and gradient alone, over %d of %d terms",
        1 + added / Arrays.stream(alone).sum(),
        Arrays.stream(alone).filter(each -> each > 0).count(),
        levels.size());
  }

  /** They take turns, so that both meet the same load and the same JIT. */
  private static double[] fastest(double seconds, Runnable... works) {
    double[] least = new double[works.length];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    for (long end = System.nanoTime() + (long) (seconds * 1e9); System.nanoTime() < end; ) {
      for (int i = 0; i < works.length; i++) {
        long start = System.nanoTime();
        works[i].run();
        least[i] = Math.min(least[i], (System.nanoTime() - start) / 1e9);
      }
    }
    return least;
  }

  /** On this thread. Null if it has not ended after so many rounds with tasks of sensitivities. */
  private <T> @Nullable T drive(Progression<T> start, int rounds) {
    Progression<T> step = start;
    for (int left = rounds;
        step instanceof Progression.Waiting<T> waiting;
        step = waiting.next().get()) {
      List<RowsTask> tasks =
          waiting.errands().stream()
              .map(errand -> errand.task)
              .filter(RowsTask.class::isInstance)
              .map(RowsTask.class::cast)
              .toList();
      Comparator<RowsTask> bySize =
          Comparator.comparingInt(RowsTask::derivatives)
              .thenComparingLong(task -> task.block().count());
      tasks.forEach(
          task ->
              largest.merge(
                  List.of(task.block().term(), task.getClass()),
                  task,
                  BinaryOperator.maxBy(bySize)));
      if (!tasks.isEmpty() && --left == 0) {
        return null;
      }
      waiting.errands().forEach(errand -> errand.finish(Errand.run(errand.task, kernel, () -> {})));
      Map<Series, Worker> workers = new HashMap<>();
      for (Round.Entry entry :
          waiting.rounds().stream().flatMap(round -> round.entries().stream()).toList()) {
        Worker worker =
            workers.computeIfAbsent(
                entry.series(),
                series ->
                    Worker.of(series.problem()::model, series.variant(), kernel, () -> false));
        entry.series().add(entry.block(), worker.run(entry.block(), List.of(), null));
      }
    }
    return ((Progression.Done<T>) step).result();
  }
}

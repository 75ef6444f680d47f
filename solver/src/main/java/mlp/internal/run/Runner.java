package mlp.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.IntToDoubleFunction;
import mlp.internal.answer.Answer;
import mlp.internal.answer.Forecast;
import mlp.internal.cache.Cache;
import mlp.internal.engine.Engine;
import mlp.internal.estimate.Forecasts;
import mlp.internal.exercise.Bracketing;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.spec.CaseSpec;

/** Solves cases that have passed {@link Cases#check}, on any engine. */
public final class Runner {
  private final Stopwatch stopwatch = new Stopwatch();
  private final RunContext context;

  /** Receives the answers of each case once, in any order, on the calling thread. */
  @FunctionalInterface
  public interface Sink {
    void accept(int caseIndex, List<Answer> answers);
  }

  /**
   * Once {@code stop} is true, a run throws {@link CancellationException}.
   *
   * @param partitions the tasks that work is cut into, or 0 to choose them by the pace
   */
  public Runner(
      Engine engine,
      Cache cache,
      KernelChoice kernel,
      int partitions,
      Progress progress,
      BooleanSupplier stop) {
    this(
        new RunContext(
            engine, cache, kernel, partitions, new Meter(progress), stop, System::nanoTime));
  }

  Runner(RunContext context) {
    this.context = context;
    context.admit(context.kernel().reason());
  }

  /** The list may make its cases on demand; few are held at a time. */
  public void solve(List<CaseSpec> cases, Sink sink) {
    solve(cases, index -> 0, sink);
  }

  /** The same, where {@code spent} gives the seconds that a case's check has taken of its limit. */
  public void solve(List<CaseSpec> cases, IntToDoubleFunction spent, Sink sink) {
    References resolved = new References(cases, context);
    new SweepRun(context, resolved, resolved::notes, spent, sink).run();
  }

  public Forecast plan(CaseSpec spec) {
    RunningCase running = new RunningCase(spec);
    Forecasts forecasts = new Forecasts(running.problem);
    boolean bracketed = Bracketing.takes(running.problem.model());
    List<Forecast> result = new ArrayList<>();
    Lockstep lockstep = new Lockstep(context);
    lockstep.add(
        running,
        bracketed ? new Bracketing(running.problem).forecast() : forecasts.start(),
        result::add);
    long start = System.nanoTime();
    lockstep.run(Double.POSITIVE_INFINITY);
    // The run will repeat the pilot and its fits, during which it cannot use its cores well.
    double pilotSeconds = (System.nanoTime() - start) / 1e9 * context.engine().cores();
    Forecast counts = result.get(0);
    double later = Math.max(0, counts.draws() - running.finishedDraws);
    double seconds = counts.draws() > 0 ? pilotSeconds : counts.draws();
    if (later > 0) {
      seconds +=
          bracketed
              ? counts.coreSeconds()
              : later * stopwatch.secondsPerDraw(context, forecasts.typicalTerm(), later);
    }
    return new Forecast(
        counts.draws(),
        counts.blocks(),
        counts.largestBlockDraws(),
        seconds,
        counts.bytesPerThread(),
        counts.samples(),
        counts.gradientForm(),
        counts.levels(),
        counts.warnings(),
        counts.reports(),
        counts.methods());
  }
}

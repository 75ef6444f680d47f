package mlp.app.internal.cli;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import mlp.app.internal.job.Workload;
import mlp.internal.run.CaseClock;
import mlp.internal.run.Cases;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.ReferenceSpec;
import org.jspecify.annotations.Nullable;

/**
 * Checks and describes the cases of a run, and counts that against their {@code max_seconds}. The
 * only case of a job is charged with the whole command, but for the start of Spark.
 */
final class SetUp implements Workload.Checker {
  private final Console console;
  private final EngineOptions engine;
  private final Map<Integer, Double> checkSeconds = new HashMap<>();
  private int checked;
  private @Nullable CaseClock commandClock;
  private double sparkSeconds;

  SetUp(Console console, EngineOptions engine) {
    this.console = console;
    this.engine = engine;
  }

  @Override
  public void check(CaseSpec spec, boolean isOnlyCase) {
    boolean limited = spec.method().maxSeconds() != null;
    ReferenceSpec reference = spec.reference();
    // A reference with a method is a second case, with a limit of its own.
    if (limited && isOnlyCase && (reference == null || reference.method() == null)) {
      commandClock = new CaseClock(spec, console.seconds().getAsDouble());
      commandClock.check(spec, engine.bytesPerThread(), console.stop());
      return;
    }
    // Among many cases no check is given up, so that a bad one is found before any work.
    CaseClock clock = new CaseClock(spec, 0);
    Cases.check(spec, engine.bytesPerThread());
    if (limited) {
      checkSeconds.put(checked, clock.seconds());
    }
    checked++;
  }

  List<String> describe(Workload work) {
    return commandClock == null
        ? work.description()
        : commandClock
            .setUp(work::description, console.stop())
            .orElse(List.of("The time ran out before the equation was set up."));
  }

  /** Starts Spark off the clock, since that may wait in a cluster's queue. */
  <T> T uncounted(Supplier<T> start) {
    long before = System.nanoTime();
    T started = start.get();
    sparkSeconds += (double) (System.nanoTime() - before) / 1e9;
    return started;
  }

  /** Of the whole command; infinite unless it has one case, with a limit. */
  double secondsLeft() {
    return commandClock == null
        ? Double.POSITIVE_INFINITY
        : commandClock.secondsLeft() + sparkSeconds;
  }

  /** What a case has taken so far, if it has a limit. */
  double secondsOf(int index) {
    return commandClock != null
        ? commandClock.seconds() - sparkSeconds
        : checkSeconds.getOrDefault(index, 0.0);
  }
}

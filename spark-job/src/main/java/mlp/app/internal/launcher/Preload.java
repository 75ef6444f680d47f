package mlp.app.internal.launcher;

import mlp.Equation;
import mlp.Method;
import mlp.Solver;

/**
 * Loads and links the solver on a second thread, while the first reads the arguments and the job.
 */
public final class Preload {
  private Preload() {}

  public static void start() {
    Thread thread = new Thread(Preload::solveATinyJob, "mlp-preload");
    thread.setDaemon(true);
    // Whatever fails here, such as a heap that is too small, the real job meets and reports.
    thread.setUncaughtExceptionHandler((failed, cause) -> {});
    thread.start();
  }

  /** Any equation would do that takes the common way through the compiler and the probes. */
  private static void solveATinyJob() {
    Solver.onThreads(1).solve(Equation.of(2, 1, "du[1] / 9", "max(sum(x), 0)"), Method.classic(1));
  }
}

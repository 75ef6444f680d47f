package mlp;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import mlp.internal.answer.Answer;
import mlp.internal.cache.Cache;
import mlp.internal.engine.Engine;
import mlp.internal.engine.ThreadEngine;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.run.CaseClock;
import mlp.internal.run.Progress;
import mlp.internal.run.Runner;
import mlp.internal.spec.CaseSpec;

/**
 * Solves equations. It holds no resources, and many threads may use it at once.
 *
 * <pre>{@code
 * Equation hjb =
 *     Equation.of(100, 1, "-sum(du^2)", "log((1 + sum(x^2)) / 2)")
 *         .with(Diffusion.brownian().sigma(Math.sqrt(2)));
 * Result result = Solver.onThreads().solve(hjb, Method.coupled().tolerance(1e-3));
 * }</pre>
 */
public final class Solver {
  private final Engine engine;

  /** Other engines come in through {@code mlp.internal.run.Solvers}. */
  private Solver(Engine engine) {
    this.engine = engine;
  }

  /**
   * A solver with a thread for each processor.
   *
   * @return the solver
   */
  public static Solver onThreads() {
    return onThreads(Runtime.getRuntime().availableProcessors());
  }

  /**
   * A solver with so many threads, which never changes a number.
   *
   * @param threads at least 1
   * @return the solver
   */
  public static Solver onThreads(int threads) {
    return new Solver(new ThreadEngine(threads));
  }

  /**
   * Solves at x = 0, and at t = 0, or t = T for a forward equation.
   *
   * @param equation what to solve
   * @param method how
   * @return the result, whatever its status
   * @throws IllegalArgumentException before any work, for input that is wrong or too costly
   * @throws java.util.concurrent.CancellationException if the calling thread is interrupted
   */
  public Result solve(Equation equation, Method method) {
    return solve(
        equation, method, equation.spec.forward() ? equation.spec.horizon() : 0, new double[] {0});
  }

  /**
   * Solves at a point.
   *
   * @param equation what to solve
   * @param method how
   * @param t the time, from 0 to T
   * @param x d numbers, or one that stands for all
   * @return the result, whatever its status
   * @throws IllegalArgumentException before any work, for input that is wrong or too costly
   * @throws java.util.concurrent.CancellationException if the calling thread is interrupted
   */
  public Result solve(Equation equation, Method method, double t, double... x) {
    CaseSpec spec = spec(equation, method, t, x);
    boolean local = engine instanceof ThreadEngine;
    BooleanSupplier stop = Thread.currentThread()::isInterrupted;
    CaseClock clock = new CaseClock(spec, 0);
    clock.check(
        spec, local ? Runtime.getRuntime().maxMemory() / engine.cores() : Long.MAX_VALUE, stop);
    List<Answer> answers = new ArrayList<>();
    new Runner(engine, Cache.NONE, KernelChoice.AUTO, 0, Progress.NONE, stop)
        .solve(List.of(spec), index -> clock.seconds(), (index, found) -> answers.addAll(found));
    return new Result(answers, answers.get(0), equation.spec.dimension());
  }

  static CaseSpec spec(Equation equation, Method method, double t, double[] x) {
    return new CaseSpec(
        equation.spec, equation.process(), t, Diffusion.numbers(x), method.spec(), null);
  }
}

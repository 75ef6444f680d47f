package mlp.spark;

import java.util.Objects;
import mlp.Solver;
import mlp.app.internal.spark.SparkEngine;
import mlp.internal.run.Solvers;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Solves on Spark 3.5 or 4, with the same bits as {@link Solver#onThreads()}.
 *
 * <pre>{@code
 * Equation equation = Equation.of(100, 1.0, "-sum(du^2)", "log((1 + sum(x^2)) / 2)");
 * Result result = SparkSolver.on(context).solve(equation, Method.coupled().tolerance(1e-3));
 * }</pre>
 *
 * <p>The executors need mlp.jar and the classes of your lambdas, as {@code --jars} provides. On
 * Spark 3.5, also put {@code --add-modules=jdk.incubator.vector} in {@code
 * spark.executor.extraJavaOptions}; without it they use the slower scalar kernel, and the result
 * has a warning. No class has to be registered with Kryo.
 */
public final class SparkSolver {
  private SparkSolver() {}

  /**
   * Makes a solver that runs its work as Spark jobs. They belong to the calling thread's job group,
   * and are cancelled when that thread is interrupted.
   *
   * @param context stays yours: the solver neither changes its settings nor stops it
   * @return a solver, which several threads may use at once
   */
  public static Solver on(JavaSparkContext context) {
    return Solvers.on(SparkEngine.on(Objects.requireNonNull(context, "context")));
  }
}

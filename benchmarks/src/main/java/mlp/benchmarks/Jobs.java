package mlp.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import mlp.internal.answer.Answer;
import mlp.internal.cache.Cache;
import mlp.internal.engine.Batch;
import mlp.internal.engine.Engine;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.run.Progress;
import mlp.internal.run.Runner;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.MethodSpec;
import mlp.internal.spec.ProcessSpec;
import org.jspecify.annotations.Nullable;

/** The problems that are timed, all given as formulas. */
final class Jobs {
  /** Runs every task on the calling thread: one core, and no hand-over. */
  static final Engine ONE_CORE =
      new Engine() {
        @Override
        public int cores() {
          return 1;
        }

        @Override
        public long maxOutputBytes() {
          return Long.MAX_VALUE;
        }

        @Override
        public void run(Batch batch, String description, Sink sink, BooleanSupplier stop) {
          for (int task = 0; task < batch.tasks(); task++) {
            sink.accept(task, batch.run(task, () -> false));
          }
        }
      };

  private static final String BUMP = "1 / (2 + 0.4 * sum(x^2))";
  private static final double ROOT_TWO = Math.sqrt(2);

  /** Their logarithms have no drift, so that a reflecting wall takes no steps. */
  static final ProcessSpec ASSETS = process(ProcessSpec.Type.GEOMETRIC, 0.03125, 0.25);

  private Jobs() {}

  static CaseSpec paper2(int d, MethodSpec method) {
    return brownian(d, 1, 1, "cos(du[1])", "sin(sum(x^2) / d)", method);
  }

  static CaseSpec allenCahn(int d, MethodSpec method) {
    return allenCahn(d, 1, method);
  }

  static CaseSpec reaction(double horizon, MethodSpec method) {
    String solution = "(1.6 + sin(sum(x) / sqrt(d)) * exp((t - T) / 2))";
    return brownian(100, horizon, 1, "min(1, (u - " + solution + ")^2)", solution, method);
  }

  static CaseSpec allenCahn(int d, double horizon, MethodSpec method) {
    return brownian(d, horizon, ROOT_TWO, "u - u^3", BUMP, method);
  }

  static CaseSpec allenCahn(ProcessSpec process, MethodSpec method) {
    return of(100, 1, "u - u^3", BUMP, process, 0, method);
  }

  static CaseSpec basket(ProcessSpec process, MethodSpec method) {
    return of(100, 1, "-0.05 * max(u, 0)", "max(exp(mean(log(x))) - 0.9, 0)", process, 1, method);
  }

  static CaseSpec allenCahnMax(int d, MethodSpec method) {
    return brownian(d, 0.3, ROOT_TWO, "u - u^3", "atan(max(x))", method);
  }

  static CaseSpec hjb(double horizon, MethodSpec method) {
    return brownian(100, horizon, ROOT_TWO, "-sum(du^2)", "log((1 + sum(x^2)) / 2)", method);
  }

  static CaseSpec defaultRisk(MethodSpec method) {
    String f = "-(clamp(0.2 - 0.009 * (u - 50), 0.02, 0.2) / 3 + 0.02) * u";
    return of(100, 1, f, "min(x)", process(ProcessSpec.Type.GEOMETRIC, 0.02, 0.2), 100, method);
  }

  static CaseSpec twoRates(MethodSpec method) {
    String f = "-0.04 * u - 0.02 * dot(x, du) + 0.02 * max(dot(x, du) - u, 0)";
    String g = "max(max(x) - 120, 0) - 2 * max(max(x) - 150, 0)";
    return of(100, 0.5, f, g, process(ProcessSpec.Type.GEOMETRIC, 0.06, 0.2), 100, method);
  }

  /** Its cost is that of g. */
  static CaseSpec terminal(String g, MethodSpec method) {
    return brownian(100, 1, 1, "-u / (1 + u^2)", g, method);
  }

  /** Coordinates i and j have the correlation 0.5^|i − j|. */
  static CaseSpec correlated(MethodSpec method) {
    double[][] correlation = new double[100][100];
    for (int i = 0; i < 100; i++) {
      for (int j = 0; j < 100; j++) {
        correlation[i][j] = Math.pow(0.5, Math.abs(i - j));
      }
    }
    ProcessSpec process = ProcessSpec.DEFAULT.with(Key.CORRELATION, new Input.Matrix(correlation));
    return of(100, 1, "-u / (1 + u^2)", "mean(x^2)", process, 0, method);
  }

  /** The CEV model, in four Euler steps. */
  static CaseSpec elasticVariance(MethodSpec method) {
    ProcessSpec process =
        ProcessSpec.DEFAULT
            .with(Key.TYPE, ProcessSpec.Type.EULER)
            .with(Key.SIGMA, new Input.Formula("0.2 * abs(x)^0.7"))
            .with(Key.STEPS, 4);
    return of(100, 1, "-u / (1 + u^2)", "mean(x^2)", process, 1, method);
  }

  static CaseSpec brownian(
      int d, double horizon, double sigma, String f, String g, MethodSpec method) {
    return of(d, horizon, f, g, process(ProcessSpec.Type.BROWNIAN, 0, sigma), 0, method);
  }

  static MethodSpec classic(int n, int m, int repeats) {
    return method(MethodSpec.Scheme.CLASSIC, null, n, m, repeats, 1e15);
  }

  /** On random points. */
  static MethodSpec coupled(double tolerance, double maxDraws) {
    return method(MethodSpec.Scheme.COUPLED, tolerance, null, null, 1, maxDraws)
        .with(Key.SAMPLING, MethodSpec.Sampling.RANDOM);
  }

  static Answer solve(CaseSpec spec, Engine engine, KernelChoice kernel) {
    List<Answer> answers = new ArrayList<>();
    runner(engine, kernel).solve(List.of(spec), (index, found) -> answers.addAll(found));
    return answers.get(0);
  }

  static Runner runner(Engine engine, KernelChoice kernel) {
    return new Runner(engine, Cache.NONE, kernel, 0, Progress.NONE, () -> false);
  }

  private static MethodSpec method(
      MethodSpec.Scheme scheme,
      @Nullable Double tolerance,
      @Nullable Integer n,
      @Nullable Integer m,
      int repeats,
      double maxDraws) {
    return MethodSpec.DEFAULT
        .with(Key.SCHEME, scheme)
        .with(Key.TOLERANCE, tolerance)
        .with(Key.LEVELS, n)
        .with(Key.SAMPLES, m)
        .with(Key.REPEATS, repeats)
        .with(Key.MAX_DRAWS, maxDraws)
        .with(Key.GUIDE, MethodSpec.Guide.OFF)
        .with(Key.COLE_HOPF, MethodSpec.ColeHopf.OFF);
  }

  private static ProcessSpec process(ProcessSpec.Type type, double drift, double sigma) {
    return ProcessSpec.DEFAULT
        .with(Key.TYPE, type)
        .with(Key.DRIFT, new Input.Scalar(drift))
        .with(Key.SIGMA, new Input.Scalar(sigma));
  }

  private static CaseSpec of(
      int d, double horizon, String f, String g, ProcessSpec process, double x, MethodSpec method) {
    EquationSpec equation =
        new EquationSpec(
            d, horizon, false, List.of("u"), List.of(f), List.of(g), null, Map.of(), Map.of());
    return new CaseSpec(equation, process, 0, new Input.Scalar(x), method, null);
  }
}

package mlp.benchmarks;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongSupplier;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.kernel.Kernels;
import mlp.internal.kernel.StreamKey;
import mlp.internal.kernel.Streams;
import mlp.internal.kernel.Workspace;
import mlp.internal.quasi.Points;
import mlp.internal.quasi.QuasiNoise;
import mlp.internal.quasi.Shape;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.MethodSpec;
import mlp.internal.spec.ProcessSpec;

/**
 * The time of the whole solver for each draw, on one core, over the yardstick's for each number.
 */
final class PerDraw {

  /** The turns of each job, in all. The first seconds of a section are the JIT's. */
  private static final double SECONDS_PER_JOB = 7;

  /** Each function of the formulas, on an argument that suits it. */
  private static final List<String> FUNCTIONS =
      List.of(
          ("x^2;sin(x);cos(x);tan(x);atan(x);sinh(x);cosh(x);tanh(x);exp(x);exp(-900 * x^2);"
                  + "log(1 + x^2);sqrt(1 + x^2);(1 + x^2)^0.7;max(x, 0)^1.5;logistic(x);normcdf(x);"
                  + "abs(x);sign(x);floor(x);clamp(x, -1, 1);if(x > 0, x, x^2)")
              .split(";", -1));

  private final Yardstick yardstick = new Yardstick();
  private final KernelChoice kernel;

  /** The draws of each job. */
  private final double size;

  private final Map<String, LongSupplier> waiting = new LinkedHashMap<>();
  private double reference = Double.POSITIVE_INFINITY;

  PerDraw(KernelChoice kernel) {
    this.kernel = kernel;
    this.size = kernel == KernelChoice.SCALAR ? 1.3e7 : 5e7;
  }

  void brownian() {
    Streams streams = new Streams(Kernels.select(kernel).kernel());
    streams.seed(StreamKey.of(1));
    float[] noise = new float[Yardstick.SIZE + Streams.SLACK];
    waiting.put(
        "Gaussian fill alone",
        () -> {
          for (int i = 0; i < 20_000; i++) {
            streams.normals(noise, 0, Yardstick.SIZE);
          }
          return 20_000L * Yardstick.SIZE;
        });
    quasiFill("quasi-random fill", new Shape(1, 100, 1, 0), Points.PLAIN);
    float[] diagonal = new float[100];
    Arrays.fill(diagonal, 0.1f);
    quasiFill("the same along an axis", new Shape(1, 100, 1, 0), new Points(diagonal));
    quasiFill("the same in a bridge of 4 steps", new Shape(4, 25, 1, 0), new Points(diagonal));
    job("paper 2, classic", Jobs.paper2(100, classic(100)));
    job("paper 2, coupled", Jobs.paper2(100, coupled(100)));
    job("Allen-Cahn, classic", Jobs.allenCahn(100, classic(100)));
    job("Allen-Cahn, coupled", Jobs.allenCahn(100, coupled(100)));
    job("HJB, coupled", Jobs.hjb(1, coupled(100)));
    for (MethodSpec.Sampling points :
        List.of(MethodSpec.Sampling.RANDOM, MethodSpec.Sampling.QUASI)) {
      // The tolerance is out of reach, so both spend the budget.
      MethodSpec method = Jobs.coupled(1e-9, 2.2 * size).with(Key.SAMPLING, points);
      job(
          "a smooth g, " + points.name().toLowerCase(Locale.ROOT),
          Jobs.brownian(100, 1, 1, "0", "log(1 + sum(x^2))", method));
    }
    report();
  }

  /** As a fused sample takes its numbers. */
  private void quasiFill(String name, Shape shape, Points points) {
    int lanes = Workspace.lanesFor(shape.rows());
    QuasiNoise source = new QuasiNoise(Kernels.select(kernel).kernel(), lanes);
    source.open(StreamKey.of(1), shape, points);
    int cells = shape.rows() * lanes;
    float[] noise = new float[cells + Streams.SLACK];
    waiting.put(
        name,
        () -> {
          for (long tile = 0; tile < 10_000; tile++) {
            source.startTile(tile * lanes);
            source.normals(noise, 0, cells);
          }
          return 10_000L * cells;
        });
  }

  void otherShapes() {
    for (int d : new int[] {1, 10, 10_000}) {
      job("paper 2, d = " + d + ", classic", Jobs.paper2(d, classic(d)));
      job("Allen-Cahn, d = " + d + ", classic", Jobs.allenCahn(d, classic(d)));
      job("Allen-Cahn, d = " + d + ", coupled", Jobs.allenCahn(d, coupled(d)));
    }
    report();
    afterManyFormulas();
  }

  /** The coupled scheme mirrors paths, and differentiates g where it is smooth. */
  void functions() {
    for (String function : FUNCTIONS) {
      String g = "mean(" + function + ")";
      job(function + ", classic", Jobs.terminal(g, Jobs.classic(5, 5, 1)));
      job(function + ", coupled", Jobs.terminal(g, Jobs.coupled(1e-7, 1e7)));
    }
    report(2);
  }

  void models() {
    job("g = mean(tanh(x + 0.3)), coupled", Jobs.terminal("mean(tanh(x + 0.3))", coupled(100)));
    job("a full correlation matrix, coupled", Jobs.correlated(Jobs.coupled(1e-7, 2e7)));
    job("CEV by Euler steps, coupled", Jobs.elasticVariance(Jobs.coupled(1e-7, 2e7)));
    job("default risk (geometric), classic", Jobs.defaultRisk(classic(100)));
    job("default risk (geometric), coupled", Jobs.defaultRisk(coupled(100)));
    job("two rates (geometric), classic", Jobs.twoRates(classic(100)));
    job("two rates (geometric), coupled", Jobs.twoRates(coupled(100)));
    report();
  }

  /** The time of a sample with jumps or walls, over that of one without. */
  void classes() {
    // The classic scheme takes the same samples whatever they show.
    overheads(
        "Allen-Cahn", ProcessSpec.DEFAULT, -4, 4, process -> Jobs.allenCahn(process, classic(100)));
    overheads("basket", Jobs.ASSETS, 0.4, 2.5, process -> Jobs.basket(process, classic(100)));
  }

  private void overheads(
      String problem,
      ProcessSpec free,
      double lower,
      double upper,
      Function<ProcessSpec, CaseSpec> job) {
    ProcessSpec box =
        free.with(Key.LOWER, new Input.Scalar(lower)).with(Key.UPPER, new Input.Scalar(upper));
    Map<String, ProcessSpec> processes = new LinkedHashMap<>();
    processes.put("neither", free);
    processes.put(
        "normal jumps on one clock",
        free.with(Key.JUMP_RATE, new Input.Scalar(0.5))
            .with(Key.JUMP_SIZE, new Input.Formula("-0.2 + 0.1 * normal")));
    processes.put(
        "uniform jumps on one clock",
        free.with(Key.JUMP_RATE, new Input.Scalar(0.5))
            .with(Key.JUMP_SIZE, new Input.Formula("uniform")));
    processes.put("absorbing walls", box.with(Key.BOUNDARY, ProcessSpec.Boundary.ABSORBING));
    processes.put("reflecting walls", box.with(Key.BOUNDARY, ProcessSpec.Boundary.REFLECTING));
    Map<String, Double> best = new LinkedHashMap<>();
    long end = System.nanoTime() + (long) (processes.size() * SECONDS_PER_JOB * 1e9);
    while (System.nanoTime() < end) {
      processes.forEach(
          (name, process) ->
              best.merge(
                  name,
                  nanosEach(
                      () -> {
                        Jobs.solve(job.apply(process), Jobs.ONE_CORE, kernel);
                        return 1;
                      }),
                  Math::min));
    }
    best.forEach(
        (name, time) ->
            Table.row(
                problem + ", " + name,
                "%.2f of the time",
                time / best.getOrDefault("neither", Double.NaN)));
  }

  /** The same samples at each d, so its time should be proportional to d. */
  void dimensions() {
    for (int d : new int[] {10_000, 1000, 100}) {
      job("atan(max x), d = " + d + ", coupled", Jobs.allenCahnMax(d, Jobs.coupled(1e-7, 5e4 * d)));
    }
    report();
  }

  /** A sweep's JVM sees many formulas, whose loops could crowd the JIT or mislead it. */
  private void afterManyFormulas() {
    List<String> functions =
        List.of("sin", "cos", "exp", "tanh", "atan", "abs", "floor", "normcdf", "logistic", "sign");
    List<String> folds = List.of("sum", "max", "min", "prod", "norm");
    for (int i = 0; i < 500; i++) {
      String f = functions.get(i % 10) + "(-u^2) * " + folds.get(i / 100) + "(min(1, abs(du)))";
      String g = folds.get(i % 5) + "(" + functions.get(i / 10 % 10) + "(x / " + (9 + i) + "))";
      Jobs.solve(
          Jobs.brownian(1 + i % 40, 0.1, 1, f, g, Jobs.classic(3, 4, 1)), Jobs.ONE_CORE, kernel);
    }
    // These are large enough to get fused loops of their own.
    double[] seconds = new double[2];
    for (int i = 0; i < 30; i++) {
      String g =
          folds.get(i % 5)
              + "(min(2, "
              + "x * (0.5 + ".repeat(1 + i / 5)
              + "x"
              + ")".repeat(3 + i / 5);
      CaseSpec spec = Jobs.brownian(100, 0.1, 1, "-u / (1 + u^2)", g, Jobs.classic(5, 5, 25));
      for (int run = 0; run < 2; run++) {
        seconds[run] += Jobs.solve(spec, Jobs.ONE_CORE, kernel).seconds();
      }
    }
    Table.row(
        "30 large formulas, first runs over second", "%.2f of the time", seconds[0] / seconds[1]);
    job("paper 2, classic, after 530 other formulas", Jobs.paper2(100, classic(100)));
    report();
  }

  private MethodSpec classic(int d) {
    int n = d > 1000 ? 4 : d > 10 ? 5 : 6;
    double draws = (d + 0.5) * (n == 4 ? 4.6e3 : n == 5 ? 1.2e5 : 4.4e6);
    return Jobs.classic(n, n, (int) Math.max(1, size / draws));
  }

  /** It cannot be met, so the run spends its budget in the proportions of a tight tolerance. */
  private MethodSpec coupled(int d) {
    return Jobs.coupled(d > 1000 ? 1e-7 : 1e-5, Math.max(size, 2e4 * d));
  }

  private void job(String name, CaseSpec spec) {
    waiting.put(name, () -> Jobs.solve(spec, Jobs.ONE_CORE, kernel).draws());
  }

  private void report() {
    report(SECONDS_PER_JOB);
  }

  /**
   * The best time of each job and of the yardstick, all in turns. Other work on the machine comes
   * in spells of many seconds, and a figure with a yardstick from one of those would be flattered.
   */
  private void report(double secondsPerJob) {
    Map<String, Double> best = new LinkedHashMap<>();
    long end = System.nanoTime() + (long) (waiting.size() * secondsPerJob * 1e9);
    while (System.nanoTime() < end) {
      reference = Math.min(reference, nanosEach(yardstick::run));
      waiting.forEach((name, work) -> best.merge(name, nanosEach(work), Math::min));
    }
    waiting.clear();
    best.forEach(
        (name, time) ->
            Table.row(
                name,
                "%.2f of the yardstick (%.2f ns against %.2f)",
                time / reference,
                time,
                reference));
  }

  private static double nanosEach(LongSupplier work) {
    long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    long count = work.getAsLong();
    return (double) (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / count;
  }
}

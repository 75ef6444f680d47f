package mlp.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.spec.CaseSpec;

/** The application as a user starts it. */
final class WholeRuns {
  /** Without it, Spark starts only for a run that lasts. */
  private static final String ON_SPARK = " --master local[*]";

  private WholeRuns() {}

  static void start() throws IOException, InterruptedException {
    Launch.mlp("run paper-2");
    Table.row("--help", "%.2f s", Launch.median("--help", 0).seconds());
    Table.row("examples", "%.2f s", Launch.median("examples", 0).seconds());
    Table.row(
        "an input error", "%.2f s", Launch.median("run hjb --set equation.f=sinn(u)", 2).seconds());
    for (String job : List.of("run paper-2", "run hjb")) {
      for (String engine : List.of(" --engine threads", "", ON_SPARK)) {
        besideBaseline(job + engine);
      }
    }
    CaseSpec spec = Jobs.paper2(100, Jobs.classic(6, 6, 2));
    double warm = Double.POSITIVE_INFINITY;
    for (int trial = 0; trial < 3; trial++) {
      warm = Math.min(warm, Jobs.solve(spec, Jobs.ONE_CORE, KernelChoice.SIMD).seconds());
    }
    double cold =
        Launch.median(classic(6, 2) + " --engine threads --threads 1", 0).figure("seconds");
    Table.row(
        "warm-up: a first job less a later one", "%.2f s (%.2f - %.2f)", cold - warm, cold, warm);
  }

  /** Also as a part of the time of the checkout that MLP_BASELINE names, if it is set. */
  private static void besideBaseline(String words) throws IOException, InterruptedException {
    String baseline = System.getenv().getOrDefault("MLP_BASELINE", "");
    if (baseline.isEmpty()) {
      Table.row(words, "%.2f s", Launch.median(words, 0).seconds());
      return;
    }
    double[] seconds =
        inTurns(Launch.command(words), Launch.command(Path.of(baseline).toAbsolutePath(), words));
    Table.row(words, "%.2f s, %.2f of the baseline's", seconds[0], seconds[0] / seconds[1]);
  }

  /** The median seconds of two commands that take turns, after a first run of each. */
  private static double[] inTurns(List<String> one, List<String> other)
      throws IOException, InterruptedException {
    double[][] seconds = new double[2][6];
    for (int run = 0; run < seconds[0].length; run++) {
      seconds[0][run] = Launch.of(one, 0).seconds();
      seconds[1][run] = Launch.of(other, 0).seconds();
    }
    return Arrays.stream(seconds)
        .mapToDouble(all -> Arrays.stream(all).skip(1).sorted().toArray()[2])
        .toArray();
  }

  static void cores() throws IOException, InterruptedException {
    // About a minute on one core.
    double perRepeat =
        Launch.mlp(classic(6, 10) + " --engine threads --threads 2").figure("seconds") / 10;
    String job = classic(6, (int) Math.ceil(60 / perRepeat));
    double one = Launch.mlp(job + " --engine threads --threads 1").figure("seconds");
    double two = Launch.mlp(job + " --engine threads --threads 2").figure("seconds");
    double spark = Launch.mlp(job + " --master local[2]").figure("seconds");
    Table.row(
        "two threads over one", "%.2f times as fast (%.0f s and %.0f s)", one / two, two, one);
    Table.row("Spark over threads", "%.2f of the time (%.0f s)", spark / two, spark);
  }

  static void sweeps() throws IOException, InterruptedException {
    calls("");
    calls(ON_SPARK);
    thousand("");
    Timed onSpark = thousand(ON_SPARK);
    Table.row(
        "10,000 cases over 1,000" + ON_SPARK,
        "%.1f times as long",
        sweep(10_000, ON_SPARK, startUp(ON_SPARK)).seconds() / onSpark.seconds());
  }

  private static void calls(String engine) throws IOException, InterruptedException {
    String one = "run benchmarks/jobs/call.toml" + engine;
    String all =
        one
            + " --set sweep.at.x={from=80,to=120,count=50}"
            + " --set sweep.parameters.strike={from=80,to=120,count=20}";
    double[] seconds = inTurns(Launch.command(all), Launch.command(one));
    Table.row(
        "1,000 calls over one" + engine,
        "%.1f times as long (%.2f s and %.2f s)",
        seconds[0] / seconds[1],
        seconds[0],
        seconds[1]);
  }

  private static double startUp(String engine) throws IOException, InterruptedException {
    return Launch.median("run paper-2 --set method.levels=1" + engine, 0).seconds();
  }

  private static Timed thousand(String engine) throws IOException, InterruptedException {
    double startUp = startUp(engine);
    List<Timed> thousands = new ArrayList<>();
    for (int run = 0; run < 5; run++) {
      thousands.add(sweep(1000, engine, startUp));
    }
    thousands.sort(Comparator.comparingDouble(Timed::overCompute));
    Timed median = thousands.get(2);
    Table.row(
        "1,000 cases" + engine + ", the median",
        "%.2f of their compute time",
        median.overCompute());
    return median;
  }

  /** A sweep's time without the start-up. */
  private record Timed(double seconds, double overCompute) {}

  /** The small heap shows that memory does not grow. */
  private static Timed sweep(int cases, String engine, double startUp)
      throws IOException, InterruptedException {
    Path job = Files.createTempFile("sweep", ".toml");
    Files.writeString(
        job,
        Launch.mlp("examples paper-2").output()
            + "\n[sweep]\n\"equation.horizon\" = { from = 0.5, to = 1, count = "
            + cases
            + " }\n");
    Launch run = Launch.mlp("run " + job + " --json --driver-memory 512m" + engine);
    Files.delete(job);
    CaseSpec same = Jobs.paper2(100, Jobs.classic(5, 5, 1));
    double pure = 0;
    for (int trial = -100; trial < 100; trial++) {
      double seconds = Jobs.solve(same, Jobs.ONE_CORE, KernelChoice.SIMD).seconds();
      pure += trial < 0 ? 0 : seconds / 100;
    }
    int done = 0;
    for (JsonNode result : run.results()) {
      done += result.path("status").asText().equals("ok") ? 1 : 0;
    }
    double compute = pure * done / Runtime.getRuntime().availableProcessors();
    double seconds = run.seconds() - startUp;
    Table.row(
        done + " cases in a 512 MB heap" + engine,
        "%.2f of their compute time (%.1f s), after a start-up of %.1f s",
        seconds / compute,
        compute,
        startUp);
    return new Timed(seconds, seconds / compute);
  }

  static String classic(int n, int repeats) {
    return "run paper-2 --json --set method.levels="
        + n
        + " --set method.samples="
        + n
        + " --set method.repeats="
        + repeats;
  }
}

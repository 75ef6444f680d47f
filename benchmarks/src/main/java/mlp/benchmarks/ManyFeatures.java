package mlp.benchmarks;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The time of a whole process to a given error, on problems with many features. */
final class ManyFeatures {
  private static final Map<String, List<Double>> TOLERANCES =
      new TreeMap<>(
          Map.of(
              "many/chain-20", List.of(0.1, 0.01), "many/bounded-control-50", List.of(0.1, 1e-3)));

  private ManyFeatures() {}

  static void times() throws IOException, InterruptedException {
    for (Map.Entry<String, List<Double>> job : TOLERANCES.entrySet()) {
      double truth = Double.parseDouble(KnownCase.read(job.getKey()).facts().getOrDefault("u", ""));
      for (double tolerance : job.getValue().subList(0, Benchmarks.SMOKE ? 1 : 2)) {
        Launch run = Launch.mlp(KnownCase.command(job.getKey(), List.of("tolerance=" + tolerance)));
        Table.row(
            job.getKey() + ", to " + tolerance,
            "%.1f s, bound %.1e, true error %.1e, by %s",
            run.seconds(),
            run.figure("error_bound"),
            Math.abs(run.figure("value") - truth),
            run.results().path(0).path("methods"));
      }
    }
  }
}

package mlp.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** The Bermudan call on the best of d assets, as whole processes, beside published intervals. */
final class Bermudan {
  /** The 95% interval of Becker, Cheridito and Jentzen (2019), as others quote it. */
  private record Published(int dimension, double lower, double upper) {}

  private static final List<Published> ROWS =
      List.of(
          new Published(5, 26.138, 26.174),
          new Published(10, 38.300, 38.367),
          new Published(20, 51.549, 51.803),
          new Published(50, 69.560, 69.945));

  /**
   * A choice: one tolerance for all rows, whose interval is about half of the narrowest of theirs.
   */
  private static final double TOLERANCE = Benchmarks.SMOKE ? 0.3 : 0.01;

  private static final int PAIRS = Benchmarks.SMOKE ? 4000 : 200_000;

  private Bermudan() {}

  static void run() throws IOException, InterruptedException {
    for (Published row : ROWS) {
      Launch run =
          Launch.mlp(
              KnownCase.command("dates/max-call-5", List.of("tolerance=" + TOLERANCE))
                  + " --set equation.dimension="
                  + row.dimension());
      double lower = run.figure("lower");
      double upper = run.figure("upper");
      Table.row(
          "d = " + row.dimension(),
          "%.3f to %.3f in %.1f s%s; theirs %.3f to %.3f, %.1f times as wide",
          lower,
          upper,
          run.seconds(),
          run.isOk() ? "" : " (not ok)",
          row.lower(),
          row.upper(),
          (row.upper() - row.lower()) / (upper - lower));
    }
    Optional<String> python = Peers.quantLibsPython();
    if (python.isPresent()) {
      String script = Launch.ROOT.resolve("benchmarks/peers/longstaff_schwartz.py").toString();
      JsonNode found =
          new ObjectMapper()
              .readTree(
                  Launch.of(List.of(python.get(), "-B", script, Integer.toString(PAIRS)), 0)
                      .output());
      Table.row(
          "QuantLib, d = 5, a lower estimate",
          "%.3f ± %.3f in %.1f s, on one thread",
          found.path("value").asDouble(),
          1.96 * found.path("error").asDouble(),
          found.path("seconds").asDouble());
    }
  }
}

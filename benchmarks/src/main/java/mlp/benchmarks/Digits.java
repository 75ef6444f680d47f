package mlp.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import mlp.internal.engine.ThreadEngine;

/** What quasi-random points do to the cost of an answer. */
final class Digits {
  private static final int SEEDS = Benchmarks.SMOKE ? 1 : 8;
  private static final double TOLERANCE = Benchmarks.SMOKE ? 1e-3 : 2e-5;

  /** Heston's steps make each digit dearer than those of the others. */
  private static final double TOLERANCE_OF_HESTON = 2.5 * TOLERANCE;

  private static final int QUANTLIB_POINTS = Benchmarks.SMOKE ? 1 << 10 : 1 << 20;

  private Digits() {}

  static void run() throws IOException, InterruptedException {
    for (String name : List.of("basket-30", "monthly-asian", "log-radius")) {
      KnownCase known = KnownCase.read("digits/" + name);
      double own =
          Objects.requireNonNull(
              WarmJob.read(known.file()).orElseThrow().spec().method().tolerance());
      priceOfADigit(known, Benchmarks.SMOKE ? 10 * own : own);
    }
    for (String example : List.of("allen-cahn-10", "paper-2", "hjb")) {
      againstRandom(example, TOLERANCE);
    }
    againstRandom("heston", TOLERANCE_OF_HESTON);
    Optional<String> python = Peers.quantLibsPython();
    if (python.isPresent()) {
      againstQuantLib(python.get());
    }
  }

  /** From a tolerance on, without the guide. Counts double, so it takes the mean of some seeds. */
  static void priceOfADigit(KnownCase known, double tolerance)
      throws IOException, InterruptedException {
    double[] draws = new double[2];
    for (int digit = 0; digit < 2; digit++) {
      List<String> method =
          List.of("tolerance=" + tolerance / (1 + 9 * digit), "guide=off", "max_draws=1e12");
      draws[digit] = known.run(SEEDS, method).meanDraws();
    }
    Table.row(
        known.name() + ", ten times the accuracy",
        "%.0f times the draws (%.1e and %.1e)",
        draws[1] / draws[0],
        draws[1],
        draws[0]);
  }

  /** The median of three seeds: in this JVM after a run to warm it up, and as whole processes. */
  private static void againstRandom(String example, double tolerance)
      throws IOException, InterruptedException {
    double[] warm = new double[2];
    double[] whole = new double[2];
    List<String> kinds = List.of("auto", "random");
    for (int kind = 0; kind < 2; kind++) {
      List<Double> inJvm = new ArrayList<>();
      List<Double> processes = new ArrayList<>();
      for (int seed = 0; seed <= Math.min(3, SEEDS); seed++) {
        List<String> settings =
            List.of(
                "method.tolerance=" + tolerance,
                "method.guide=off",
                "method.sampling=" + kinds.get(kind),
                "method.seed=" + seed);
        WarmJob job = WarmJob.read(example, settings).orElseThrow();
        double seconds =
            job.solve(new ThreadEngine(Runtime.getRuntime().availableProcessors())).seconds();
        if (seed > 0) {
          inJvm.add(seconds);
          processes.add(
              Savings.solved(
                      "run "
                          + example
                          + " --engine threads --set "
                          + String.join(" --set ", settings))
                  .seconds());
        }
      }
      warm[kind] = median(inJvm);
      whole[kind] = median(processes);
    }
    Table.row(
        example + " to " + tolerance + ", over random points",
        "%.2f of the time warm (%.2f s and %.1f s), %.2f as a process (%.1f s and %.1f s)",
        warm[0] / warm[1],
        warm[0],
        warm[1],
        whole[0] / whole[1],
        whole[0],
        whole[1]);
  }

  /** The tolerance is halved until the root mean square of the true errors is below QuantLib's. */
  private static void againstQuantLib(String python) throws IOException, InterruptedException {
    KnownCase known = KnownCase.read("digits/basket-30");
    double truth = Double.parseDouble(known.facts().getOrDefault("u", ""));
    String script = Launch.ROOT.resolve("benchmarks/peers/sobol_basket.py").toString();
    Launch peer = Launch.of(List.of(python, "-B", script, Integer.toString(QUANTLIB_POINTS)), 0);
    double theirs =
        Math.abs(new ObjectMapper().readTree(peer.output()).path("value").asDouble() - truth);
    Table.row("basket-30, QuantLib's Sobol' engine", "%.1f s, error %.1e", peer.seconds(), theirs);
    double tolerance = 2e-5;
    double error;
    List<Double> seconds = new ArrayList<>();
    do {
      tolerance /= 2;
      seconds.clear();
      double squares = 0;
      for (int seed = 1; seed <= SEEDS; seed++) {
        Launch run =
            Savings.solved(
                KnownCase.command(
                    known.name(),
                    List.of("tolerance=" + tolerance, "max_draws=1e12", "seed=" + seed)));
        seconds.add(run.seconds());
        squares += Math.pow(run.figure("value") - truth, 2);
      }
      error = Math.sqrt(squares / SEEDS);
    } while (error > theirs && tolerance > 1e-6);
    Table.row(
        "basket-30, mlp to " + tolerance,
        "%.2f s, error %.1e: %.0f times as fast",
        median(seconds),
        error,
        peer.seconds() / median(seconds));
  }

  private static double median(List<Double> numbers) {
    return numbers.stream().sorted().toList().get(numbers.size() / 2);
  }
}

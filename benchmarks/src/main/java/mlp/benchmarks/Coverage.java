package mlp.benchmarks;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** How often the bounds hold on the jobs under cases/, over many seeds. */
final class Coverage {
  /** A case, its seeds, and the settings of its method that make so many affordable. */
  private static final String ROWS =
      """
      traps/distant-default 200
      traps/heavy-tail 100
      traps/narrow-bump 50
      traps/overflow 200 tolerance=0.2
      traps/softplus 200 tolerance=0.2
      traps/underflow 10
      traps/front-smooth 20
      traps/front-step 10
      steps/asian 200 tolerance=0.2
      steps/cir-bond 20 tolerance=0.02
      steps/event-day 200 tolerance=0.2
      steps/fast-reversion 200 tolerance=0.02
      steps/heston 200 tolerance=0.002
      steps/one-factor 200 tolerance=0.003
      steps/stepped-gradient 200 tolerance=0.03
      steps/thirty-years 200 relative_tolerance=0.02
      classes/merton-call 200 tolerance=0.003
      classes/own-clocks 200 tolerance=0.01
      classes/bates 200 tolerance=0.004
      classes/down-and-out 200 tolerance=0.1
      classes/stay-in-cube 200 tolerance=0.005
      classes/walled-logistic 200 tolerance=0.004
      classes/walled-drift 200 tolerance=0.03
      classes/competition 200 tolerance=0.005
      classes/replicator 200 tolerance=3
      guided/hjb-10 200 guide=on tolerance=0.001
      guided/allen-cahn-5 200 guide=on tolerance=0.001
      guided/burgers-50 200 guide=on
      guided/drift-in-f 200 guide=on
      guided/quadratic-gradient 200 guide=on
      guided/default-risk-30 200 guide=on tolerance=0.2
      guided/basket-cva 200 guide=on tolerance=0.003
      guided/chain-control 200 guide=on tolerance=0.01
      guided/hjb-uneven-2 200
      guided/two-waves 200 guide=on tolerance=0.003
      """;

  private Coverage() {}

  /** The variable CASES may name the start of the rows that are wanted. */
  static void run() throws IOException, InterruptedException {
    String wanted = System.getenv().getOrDefault("CASES", "");
    for (String row : ROWS.lines().filter(line -> line.startsWith(wanted)).toList()) {
      List<String> words = List.of(row.split(" ", -1));
      List<String> method = words.subList(2, words.size());
      KnownCase.Verdict verdict =
          KnownCase.read(words.get(0)).run(Integer.parseInt(words.get(1)), method);
      System.out.printf(
          Locale.ROOT,
          "| %s | %s | %.0f%% | %s | %s | %.1f | %.1e |%n",
          words.get(0),
          words.get(1),
          100.0 * verdict.values().size() / verdict.results(),
          held(verdict.values()),
          held(verdict.gradients()),
          Stream.concat(verdict.values().stream(), verdict.gradients().stream())
              .max(Double::compare)
              .orElse(0.0),
          verdict.meanDraws());
    }
  }

  private static String held(List<Double> errors) {
    return errors.isEmpty()
        ? ""
        : String.format(
            Locale.ROOT,
            "%.1f%%",
            100.0 * errors.stream().filter(error -> error <= 1).count() / errors.size());
  }
}

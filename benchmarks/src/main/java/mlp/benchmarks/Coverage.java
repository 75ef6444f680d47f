package mlp.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import mlp.app.internal.cli.Cli;

/**
 * How often the bounds hold on every job under cases/. Each job gets an equal share of the work,
 * and as many seeds as that pays for. The cost is counted and not timed, so every machine prints
 * the same table.
 *
 * <p>The variable CASES selects jobs by the starts of their names, with commas between, and SCALE
 * multiplies the work. SEEDS gives each job so many seeds instead. A job's row does not depend on
 * which others are selected. Jobs that state sensitivities get a table of their own.
 */
final class Coverage {
  /** Tuned: some jobs take 3 times their count, so this is about 20 minutes on two cores. */
  private static final double CORE_SECONDS = 700;

  /** Derived: a true rate of 95% then shows as 92% to 98%. */
  private static final int MOST_SEEDS = 200;

  /** Tuned by timing: the seconds of one core for a draw of an exact path, and of a stepped one. */
  private static final double EXACT_DRAW = 8e-9;

  private static final double STEPPED_DRAW = 6e-8;

  /** Tuned by timing: the checks and probes of a run. */
  private static final double SET_UP = 0.02;

  /** Tuned by timing: the fits and inner samples of a bracket, beyond what its draws count. */
  private static final double BRACKET = 2;

  /** A run that gives up spends its whole budget first, so those that may get only this. */
  private static final double SHORT_BUDGET = 5e7;

  /**
   * Tuned: a later seed gets so many times the draws of the first, and a batch so many times the
   * seeds before it, so that no job holds up the rest.
   */
  private static final double PATIENCE = 10;

  /** Tuned: below this budget, a later seed could not afford to fit the guide. */
  private static final double LEAST_BUDGET = 1e8;

  private Coverage() {}

  static void run() throws IOException {
    List<String> names = KnownCase.names();
    List<String> starts = List.of(System.getenv().getOrDefault("CASES", "").split(",", -1));
    List<String> chosen =
        names.stream().filter(name -> starts.stream().anyMatch(name::startsWith)).toList();
    double scale = Double.parseDouble(System.getenv().getOrDefault("SCALE", "1"));
    if (chosen.isEmpty() || !(scale > 0)) {
      throw new IllegalArgumentException(
          "CASES must start the name of a job, as traps/ does, and SCALE must be above 0");
    }
    List<KnownCase> plain = new ArrayList<>();
    List<KnownCase> sensitive = new ArrayList<>();
    for (String name : chosen) {
      KnownCase known = KnownCase.read(name);
      (known.statesSensitivity() ? sensitive : plain).add(known);
    }
    table("gradients", plain, scale, names.size());
    table("sensitivities", sensitive, scale, names.size());
  }

  private static void table(String derivatives, List<KnownCase> cases, double scale, int jobs)
      throws IOException {
    if (cases.isEmpty()) {
      return;
    }
    System.out.println(
        "| case | runs | ended `ok` | values held | "
            + derivatives
            + " held | held when not `ok` | worst | mean draws |");
    System.out.println("| --- ".repeat(8) + "|");
    for (KnownCase known : cases) {
      System.out.println(row(known, scale, jobs));
    }
    System.out.println();
  }

  private static String row(KnownCase known, double scale, int jobs) throws IOException {
    List<JsonNode> results = new ArrayList<>(solve(known, 1, 1, Double.NaN));
    int perRun = results.size();
    double budget = Math.max(LEAST_BUDGET, PATIENCE * results.get(0).path("draws").asDouble());
    int seeds = 1;
    while (true) {
      double affordable = Math.min(MOST_SEEDS, seeds * CORE_SECONDS / jobs / coreSeconds(results));
      String wanted = System.getenv("SEEDS");
      int next =
          (int)
              Math.min(
                  wanted == null ? scale * affordable : Integer.parseInt(wanted), PATIENCE * seeds);
      if (next <= seeds) {
        break;
      }
      results.addAll(solve(known, seeds + 1, next, budget));
      seeds = next;
    }
    int ok = 0;
    for (int run = 0; run < seeds; run++) {
      ok +=
          results.subList(run * perRun, (run + 1) * perRun).stream().allMatch(KnownCase::isOk)
              ? 1
              : 0;
    }
    KnownCase.Verdict verdict = known.judge(results);
    String worst =
        Stream.of(verdict.values(), verdict.derivatives(), verdict.unfinished())
            .flatMap(List::stream)
            .max(Double::compare)
            .map(error -> String.format(Locale.ROOT, "%.1f", error))
            .orElse("");
    return String.format(
        Locale.ROOT,
        "| %s | %d | %d | %s | %s | %s | %s | %.1e |",
        known.name(),
        seeds,
        ok,
        held(verdict.values()),
        held(verdict.derivatives()),
        held(verdict.unfinished()),
        worst,
        verdict.meanDraws());
  }

  /** The unknowns of a system repeat their draws, so only the first counts. */
  private static double coreSeconds(List<JsonNode> results) {
    double seconds = 0;
    for (JsonNode result : results) {
      if (result.path("unknown").equals(results.get(0).path("unknown"))) {
        // A run that is not ok has tried the guide, whichever run it reports.
        boolean stepped = result.path("time_step_bias").isNumber() || !KnownCase.isOk(result);
        seconds += SET_UP + result.path("draws").asDouble() * (stepped ? STEPPED_DRAW : EXACT_DRAW);
        seconds += result.path("lower").isNumber() ? BRACKET : 0;
      }
    }
    return seconds;
  }

  /**
   * In this JVM, since starting and warming one for each job would take half of the time. A budget
   * of NaN leaves a job that must be solved its own.
   */
  private static List<JsonNode> solve(KnownCase known, int firstSeed, int lastSeed, double budget)
      throws IOException {
    List<String> words =
        new ArrayList<>(List.of("run", known.file().toString(), "--engine=threads", "--json"));
    words.addAll(List.of("--set", KnownCase.sweepOfSeeds(firstSeed, lastSeed)));
    double most = known.mustBeSolved() ? budget : SHORT_BUDGET;
    if (!Double.isNaN(most)) {
      words.addAll(List.of("--set", "method.max_draws=" + (long) most));
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Cli.run(
            words.toArray(String[]::new),
            new PrintStream(out, true, UTF_8),
            new PrintStream(err, true, UTF_8));
    // Status 3 stands for a result that is not ok.
    if (status != 0 && status != 3) {
      throw new IOException(known.name() + " did not run: " + err.toString(UTF_8));
    }
    return new ObjectMapper().readTree(out.toByteArray()).path("results").valueStream().toList();
  }

  private static String held(List<Double> errors) {
    return errors.isEmpty()
        ? ""
        : errors.stream().filter(error -> error <= 1).count() + "/" + errors.size();
  }
}

package mlp.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The tables of docs/accuracy.md, from the catalogue. */
final class Accuracy {
  private static final int CLASSIC_REPEATS = 100;
  private static final int COUPLED_REPEATS = 8;

  /** A problem, the tolerance for the coupled scheme, and whether its reference is exact. */
  private record Contest(String name, double tolerance, boolean exact) {}

  private static final List<Contest> CONTESTS =
      List.of(
          new Contest("paper-1", 1e-5, true),
          new Contest("paper-2", 2e-4, true),
          new Contest("allen-cahn", 3e-5, true),
          new Contest("allen-cahn-100", 6e-5, true),
          new Contest("default-risk", 2e-2, false),
          new Contest("two-rates", 3e-2, false),
          new Contest("burgers", 2e-3, true),
          new Contest("reaction-diffusion", 4e-3, true),
          new Contest("hjb", 3e-4, true));

  private Accuracy() {}

  /** Mean squared error times draws, which is the cost of an error of 1; lower is better. */
  static void schemes() throws IOException, InterruptedException {
    for (Contest contest : CONTESTS) {
      String job =
          "run " + contest.name() + " --engine threads --json --set method.guide=off --set method.";
      Launch coupled =
          Launch.mlp(
              job
                  + "tolerance="
                  + contest.tolerance()
                  + " --set method.repeats="
                  + COUPLED_REPEATS);
      Launch classic =
          Launch.mlp(
              job + "levels=5 --set method.samples=5 --set method.repeats=" + CLASSIC_REPEATS);
      double truth = coupled.figure(contest.exact() ? "reference/value" : "value");
      double ours =
          cost(
              coupled,
              COUPLED_REPEATS,
              truth,
              contest.exact() ? 0 : coupled.figure("bias_estimate"));
      double theirs = cost(classic, CLASSIC_REPEATS, truth, 0);
      print("| %s | %.2g | %.2g | %.0f |", contest.name(), theirs, ours, theirs / ours);
    }
  }

  /** The variance of one repeat plus the squared bias, times the draws of one. */
  private static double cost(Launch run, int repeats, double truth, double leastBias)
      throws IOException {
    double squaredError = Math.pow(run.figure("standard_error"), 2);
    double squaredBias =
        Math.max(leastBias * leastBias, Math.pow(run.figure("value") - truth, 2) - squaredError);
    return (repeats * squaredError + squaredBias) * run.figure("draws") / repeats;
  }

  /** All but the studies. */
  static List<String> examples() throws IOException {
    try (Stream<Path> files = Files.list(Launch.ROOT.resolve("data"))) {
      return files
          .map(file -> String.valueOf(file.getFileName()).replace(".toml", ""))
          .filter(name -> !name.endsWith("-study"))
          .sorted()
          .toList();
    }
  }

  /** An example's own, or 1e-4 if it has none. */
  static double tolerance(String name) throws IOException {
    Matcher own =
        Pattern.compile("(?m)^tolerance = (\\S+)")
            .matcher(Files.readString(Launch.ROOT.resolve("data/" + name + ".toml")));
    return own.find() ? Double.parseDouble(own.group(1)) : 1e-4;
  }

  static void catalogue() throws IOException, InterruptedException {
    for (String name : examples()) {
      for (JsonNode result :
          Launch.mlp(
                  "run "
                      + name
                      + " --engine threads --json --set method.tolerance="
                      + tolerance(name))
              .results()) {
        String status = result.path("status").asText();
        String unknown = result.path("unknown").asText();
        double reference = result.at("/reference/value").asDouble();
        print(
            "| %s | %s | %s | %s | %.1e | %.1f |",
            unknown.equals("u") ? name : name + ", " + unknown,
            String.format(Locale.ROOT, "%.7g", reference),
            status.equals("ok")
                ? String.format(
                    Locale.ROOT,
                    "%.7g ± %.1e",
                    result.path("value").asDouble(),
                    result.path("error_bound").asDouble())
                : status,
            result.path("guide").isObject() ? "yes" : "",
            result.path("draws").asDouble(),
            result.path("seconds").asDouble());
      }
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation's jar is not a dependency.
  private static void print(String format, Object... cells) {
    System.out.println(String.format(Locale.ROOT, format, cells));
  }
}

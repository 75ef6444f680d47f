package mlp.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A job under cases/, with the truth from its line "# expect solved; seeds 20; u = 1.5; du[2] =
 * 0.3; d(r) = 4; slack 1e-4". With "honest" in place of "solved", a run may give up. Each line "#
 * refusal: diverged; the levels grow" then states one way in which it does so on a short budget.
 *
 * @param facts u, perhaps components of du and sensitivities, the seeds, and how far the truth
 *     itself may be off. A system states u for each unknown, and a derivative for its first ones
 */
record KnownCase(
    String name, boolean mustBeSolved, Map<String, String> facts, List<Refusal> refusals) {
  private static final Path FOLDER = Launch.ROOT.resolve("cases");

  /** The truths are given to about seven digits. */
  private static final double ROUNDING = 1e-6;

  /**
   * A result that is not ok, or has no error bound.
   *
   * @param words its message, or the warnings of an ok result; in a case's file, a part of them
   */
  record Refusal(String status, String words) {
    static Refusal of(JsonNode result) {
      String status = result.path("status").asText();
      return new Refusal(
          status,
          status.equals("ok")
              ? result
                  .path("warnings")
                  .valueStream()
                  .map(JsonNode::asText)
                  .collect(Collectors.joining(" | "))
              : result.path("message").asText());
    }

    boolean says(Refusal stated) {
      return status.equals(stated.status) && words.contains(stated.words);
    }
  }

  /**
   * How the runs of some seeds fared.
   *
   * @param values the error of each ok result, in bounds
   * @param derivatives the same for each stated component of du, or sensitivity, that has a bound
   * @param unfinished the errors of the values and derivatives that have a bound but are not ok
   * @param withheld how many stated derivatives had none
   * @param refusals the results that are not among the values
   */
  record Verdict(
      int results,
      List<Double> values,
      List<Double> derivatives,
      List<Double> unfinished,
      int withheld,
      List<Refusal> refusals,
      double meanDraws) {}

  /** A number of a result with its bound. Either may be null or missing. */
  private record Figure(JsonNode value, JsonNode bound) {
    static Figure of(JsonNode entry) {
      return new Figure(entry.path("value"), entry.path("error_bound"));
    }

    /** For a fact such as du[2] or d(x[1],x[2]). */
    static Figure derivative(JsonNode result, String fact) {
      if (fact.startsWith("du[")) {
        int i = Integer.parseInt(fact.replaceAll("\\D", "")) - 1;
        return new Figure(
            result.path("gradient").path(i), result.path("gradient_error_bound").path(i));
      }
      return of(
          result
              .path("sensitivities")
              .valueStream()
              .filter(entry -> fact.equals("d(" + entry.path("by").asText() + ")"))
              .findFirst()
              .orElse(MissingNode.getInstance()));
    }
  }

  /** Each is a folder and a file without its suffix. */
  static List<String> names() throws IOException {
    try (Stream<Path> files = Files.walk(FOLDER)) {
      return files
          .map(file -> FOLDER.relativize(file).toString())
          .filter(name -> name.endsWith(".toml"))
          .map(name -> name.replace(".toml", ""))
          .sorted()
          .toList();
    }
  }

  static KnownCase read(String name) throws IOException {
    String text = Files.readString(FOLDER.resolve(name + ".toml"));
    Matcher line = Pattern.compile("(?m)^# expect (solved|honest); (.*)$").matcher(text);
    if (!line.find()) {
      throw new IOException(name + " states no truth");
    }
    return new KnownCase(
        name,
        line.group(1).equals("solved"),
        Stream.of(line.group(2).split("; ", -1))
            .map(fact -> fact.split(" = | ", 2))
            .collect(Collectors.toMap(fact -> fact[0], fact -> fact[1])),
        Pattern.compile("(?m)^# refusal: (\\S+); (\\S.*)$")
            .matcher(text)
            .results()
            .map(refusal -> new Refusal(refusal.group(1), refusal.group(2)))
            .toList());
  }

  boolean statesDerivative() {
    return facts.keySet().stream().anyMatch(KnownCase::isDerivative);
  }

  boolean statesSensitivity() {
    return facts.keySet().stream().anyMatch(key -> key.startsWith("d("));
  }

  private static boolean isDerivative(String fact) {
    return fact.startsWith("du[") || fact.startsWith("d(");
  }

  int seeds() {
    return Integer.parseInt(facts.getOrDefault("seeds", "1"));
  }

  /** The words that run it on threads, with some settings of its method. */
  static String command(String name, List<String> method) {
    return "run cases/"
        + name
        + ".toml --engine threads --json"
        + method.stream().map(setting -> " --set method." + setting).collect(Collectors.joining());
  }

  Path file() {
    return FOLDER.resolve(name + ".toml");
  }

  static String sweepOfSeeds(int first, int last) {
    return IntStream.rangeClosed(first, last)
        .mapToObj(Integer::toString)
        .collect(Collectors.joining(",", "sweep.method.seed=[", "]"));
  }

  static boolean isOk(JsonNode result) {
    return result.path("status").asText().equals("ok");
  }

  Verdict run(int seeds, List<String> method) throws IOException, InterruptedException {
    Launch launch = Launch.mlp(command(name, method) + " --set " + sweepOfSeeds(1, seeds));
    return judge(launch.results().valueStream().toList());
  }

  Verdict judge(List<JsonNode> results) {
    double[] truths = numbers(facts.getOrDefault("u", ""));
    List<Double> values = new ArrayList<>();
    List<Double> derivatives = new ArrayList<>();
    List<Double> unfinished = new ArrayList<>();
    List<Refusal> refused = new ArrayList<>();
    int withheld = 0;
    double draws = 0;
    for (int index = 0; index < results.size(); index++) {
      JsonNode result = results.get(index);
      draws += result.path("draws").asDouble();
      boolean ok = isOk(result);
      boolean bounded = result.path("error_bound").isNumber();
      if (!ok || !bounded) {
        refused.add(Refusal.of(result));
      }
      if (!bounded) {
        continue;
      }
      // The results of a system's unknowns take turns.
      int unknown = index % truths.length;
      (ok ? values : unfinished).add(error(Figure.of(result), truths[unknown]));
      for (Map.Entry<String, String> fact : facts.entrySet()) {
        double[] stated = isDerivative(fact.getKey()) ? numbers(fact.getValue()) : new double[0];
        if (unknown < stated.length) {
          Figure found = Figure.derivative(result, fact.getKey());
          if (found.bound().isNumber()) {
            (ok ? derivatives : unfinished).add(error(found, stated[unknown]));
          } else if (ok) {
            withheld++;
          }
        }
      }
    }
    return new Verdict(
        results.size(), values, derivatives, unfinished, withheld, refused, draws / results.size());
  }

  private static double[] numbers(String list) {
    return Stream.of(list.split(", ", -1)).mapToDouble(Double::parseDouble).toArray();
  }

  private double error(Figure found, double truth) {
    double slack =
        Double.parseDouble(facts.getOrDefault("slack", "0")) + ROUNDING * Math.abs(truth);
    double error = Math.abs(found.value().asDouble() - truth);
    // An exact 0 has a bound of 0.
    return error == 0 ? 0 : error / (found.bound().asDouble() + slack);
  }
}

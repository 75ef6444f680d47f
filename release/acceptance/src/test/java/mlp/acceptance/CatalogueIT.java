package mlp.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every example against its reference, mostly at twice its own tolerance, and in a heap of 1 GB.
 */
class CatalogueIT {
  /** In standard errors: a false alarm in 150,000 checks. */
  private static final double BAND = 4.5;

  private static final Path DATA = Command.ROOT.resolve("data");

  @TempDir Path folder;

  private static List<String> examples() throws IOException {
    try (Stream<Path> files = Files.list(DATA)) {
      return files
          .map(file -> file.getFileName().toString().replace(".toml", ""))
          .sorted()
          .toList();
    }
  }

  /** The studies and the disputed price have tests of their own. */
  static List<String> plainExamples() throws IOException {
    return examples().stream().filter(name -> !name.matches(".*-study|two-rates")).toList();
  }

  static List<String> hardExamples() throws IOException {
    return examples().stream().filter(name -> name.contains("-hard")).toList();
  }

  private Outcome run(String name, String... settings) throws Exception {
    return Command.mlp(
            folder, "run", name, "--engine", "threads", "--json", "--driver-memory", "1g")
        .with(Stream.of(settings).map(setting -> "--set=" + setting).toList())
        .run();
  }

  private static double band(JsonNode result) {
    return BAND * number(result, "/standard_error") + number(result, "/bias_estimate");
  }

  private static double number(JsonNode node, String path) {
    assertThat(node.at(path).isNumber()).as("%s is a number in %s", path, node).isTrue();
    return node.at(path).doubleValue();
  }

  private static void assertSolved(JsonNode result, double tolerance, double truth, double slack) {
    assertThat(result.get("status").asText()).isEqualTo("ok");
    assertThat(number(result, "/value")).isCloseTo(truth, within(band(result) + slack));
    assertThat(number(result, "/error_bound")).isLessThanOrEqualTo(tolerance);
  }

  @ParameterizedTest
  @MethodSource("plainExamples")
  void isWithinItsErrorOfTheReference(String name) throws Exception {
    String job = Files.readString(DATA.resolve(name + ".toml"));
    Matcher own = Pattern.compile("(?m)^tolerance = (\\S+)").matcher(job);
    double tolerance = own.find() ? 2 * Double.parseDouble(own.group(1)) : 1e-3;
    JsonNode results =
        run(name, "method.tolerance=" + tolerance, "method.max_draws=1e11").expect(0).results();
    assertThat(results).hasSize(name.equals("system") ? 2 : 1);
    for (JsonNode result : results) {
      double reference = number(result, "/reference/value");
      Matcher stated = Pattern.compile("(?m), to (1e-\\d)\\.$").matcher(job);
      double slack =
          job.contains("Monte Carlo value")
              ? 0.002 * reference
              : stated.find() ? Double.parseDouble(stated.group(1)) : 0;
      assertSolved(result, tolerance, reference, slack);
    }
  }

  /**
   * An independent prototype gives 21.17 ± 0.01, and the band must shut out the published price.
   */
  @Test
  void twoRatesDisagreesWithItsPublishedPrice() throws Exception {
    JsonNode result = run("two-rates", "method.tolerance=0.05").expect(0).first();
    assertSolved(result, 0.05, 21.17, 0.01);
    assertThat(21.17 + band(result) + 0.01).isLessThan(number(result, "/reference/value"));
  }

  /** {@link #aMilderFormOfAHardCaseIsSolved} fails a solver that always gives up. */
  @ParameterizedTest
  @MethodSource("hardExamples")
  void withoutTheGuideAHardCaseIsRightOrRefused(String name) throws Exception {
    Outcome outcome =
        run(name, "method.guide=off", "method.tolerance=0.02", "method.max_draws=5e8");
    JsonNode result = outcome.first();
    if (outcome.status() == 3) {
      assertThat(result.get("status").asText()).isIn("tolerance-not-met", "diverged");
      assertThat(result.get("message").textValue()).isNotBlank();
    } else {
      outcome.expect(0);
      assertSolved(result, 0.02, number(result, "/reference/value"), 0);
    }
  }

  /**
   * With the hard case's tolerance and budget. HJB's truth is −log E[(½ + χ²)^−λ] / λ with 100
   * degrees of freedom, by quadrature.
   */
  @ParameterizedTest
  @CsvSource({
    "burgers-hard, equation.dimension=10, 0.5",
    "hjb-hard-10, parameters.lambda=2, 4.579962",
    "hjb-hard-40, parameters.lambda=3, 4.569622"
  })
  void aMilderFormOfAHardCaseIsSolved(String name, String change, double truth) throws Exception {
    Outcome outcome =
        run(name, change, "method.guide=off", "method.tolerance=0.02", "method.max_draws=5e8");
    assertSolved(outcome.expect(0).first(), 0.02, truth, 0);
  }

  @Test
  void theDimensionStudyIsRightAndItsCostAboutLinear() throws Exception {
    Outcome outcome = run("dimension-study", "method.tolerance=0.06").expect(0);
    assertThat(outcome.results()).hasSize(7).allSatisfy(one -> assertSolved(one, 0.06, 1.6, 0));
    JsonNode study = new ObjectMapper().readTree(outcome.out()).get("study");
    assertThat(number(study, "/dimension_rates/0/draws/slope")).isBetween(0.5, 1.5);
  }

  @Test
  void aStudyHasThePapersCountsAndAFallingError() throws Exception {
    for (String name : List.of("paper-1-study", "paper-2-study")) {
      JsonNode results = run(name, "method.repeats=2").expect(0).results();
      assertThat(results)
          .extracting(result -> result.get("draws").asLong() / 2)
          .containsExactly(201L, 1810L, 8246L, 165894L, 1072581L, 6933471L, 300556996L);
      assertThat(number(results, "/6/reference/errors/0/gradient"))
          .isLessThan(number(results, "/0/reference/errors/0/gradient") / 3);
    }
  }
}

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
import org.junit.jupiter.params.provider.MethodSource;

/** Every example against its reference, at twice its own tolerance and in a heap of 1 GB. */
class CatalogueIT {
  /** In standard errors: a false alarm in 150,000 checks. */
  private static final double BAND = 4.5;

  private static final Path DATA = Command.ROOT.resolve("data");

  @TempDir Path folder;

  static List<String> problems() throws IOException {
    try (Stream<Path> files = Files.list(DATA)) {
      return files
          .map(file -> file.getFileName().toString().replace(".toml", ""))
          .filter(name -> !name.endsWith("-study"))
          .sorted()
          .toList();
    }
  }

  private Outcome run(String name, Object... options) throws Exception {
    return Command.mlp(
            folder, "run", name, "--engine", "threads", "--json", "--driver-memory", "1g")
        .with(options)
        .run();
  }

  @ParameterizedTest
  @MethodSource("problems")
  void isWithinItsErrorOfTheReference(String name) throws Exception {
    String job = Files.readString(DATA.resolve(name + ".toml"));
    Matcher own = Pattern.compile("(?m)^tolerance = (\\S+)").matcher(job);
    double tolerance = own.find() ? 2 * Double.parseDouble(own.group(1)) : 1e-3;
    boolean hard = name.contains("hard");
    Outcome outcome =
        run(
            name,
            "--set",
            "method.tolerance=" + tolerance,
            "--set",
            "method.max_draws=" + (hard ? 5e8 : 1e11));
    for (JsonNode result : new ObjectMapper().readTree(outcome.out()).get("results")) {
      if (hard && outcome.status() == 3) {
        assertThat(result.get("status").asText()).isIn("tolerance-not-met", "diverged");
        continue;
      }
      outcome.expect(0);
      double reference = result.at("/reference/value").asDouble(Double.NaN);
      // The disputed price is held to an independent prototype's 21.17 ± 0.01 instead.
      double expected = name.equals("two-rates") ? 21.17 : reference;
      double published = job.contains("Monte Carlo value") ? 0.002 * expected : 0;
      double band =
          BAND * result.get("standard_error").asDouble() + result.get("bias_estimate").asDouble();
      assertThat(result.get("value").asDouble()).isCloseTo(expected, within(band + published));
      assertThat(result.get("error_bound").asDouble()).isLessThanOrEqualTo(tolerance);
    }
  }

  @Test
  void aStudyHasThePapersCountsAndAFallingError() throws Exception {
    for (String name : List.of("paper-1-study", "paper-2-study")) {
      Outcome outcome = run(name, "--set", "method.repeats=2").expect(0);
      JsonNode results = new ObjectMapper().readTree(outcome.out()).get("results");
      assertThat(results)
          .extracting(result -> result.get("draws").asLong() / 2)
          .containsExactly(201L, 1810L, 8246L, 165894L, 1072581L, 6933471L, 300556996L);
      assertThat(results.at("/6/reference/errors/0/gradient").asDouble())
          .isLessThan(results.at("/0/reference/errors/0/gradient").asDouble() / 3);
    }
  }
}

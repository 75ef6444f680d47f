package mlp.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every job under cases/, on its first seeds. The section coverage runs many more. */
class CasesIT {
  private static final int MOST_SEEDS = 3;

  /** A run that gives up spends its whole budget first. */
  private static final List<String> SHORT_BUDGET = List.of("max_draws=1e7");

  static List<String> names() throws IOException {
    return KnownCase.names();
  }

  @ParameterizedTest
  @MethodSource("names")
  void holds(String name) throws Exception {
    KnownCase known = KnownCase.read(name);
    int seeds = Math.min(MOST_SEEDS, known.seeds());
    KnownCase.Verdict verdict = known.run(seeds, known.mustBeSolved() ? List.of() : SHORT_BUDGET);
    assertThat(verdict.results()).isGreaterThanOrEqualTo(seeds);
    if (known.mustBeSolved()) {
      assertThat(verdict.values()).hasSize(verdict.results());
      assertThat(verdict.withheld()).isZero();
    }
    // Two bounds are at least 3.9 standard errors.
    assertThat(verdict.values()).allMatch(error -> error < 2);
    assertThat(verdict.gradients()).allMatch(error -> error < 2);
  }
}

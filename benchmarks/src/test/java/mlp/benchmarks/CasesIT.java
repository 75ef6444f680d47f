package mlp.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every job under cases/, on its first seeds. The section coverage runs many more. */
class CasesIT {
  private static final int MOST_SEEDS = 3;

  /** A run that gives up spends its whole budget first. The stated refusals are for this one. */
  private static final List<String> SHORT_BUDGET = List.of("max_draws=1e7");

  static List<String> names() throws IOException {
    return KnownCase.names();
  }

  static List<String> honestNames() throws IOException {
    List<String> honest = new ArrayList<>();
    for (String name : names()) {
      if (!KnownCase.read(name).mustBeSolved()) {
        honest.add(name);
      }
    }
    return honest;
  }

  @ParameterizedTest
  @MethodSource("names")
  void holds(String name) throws Exception {
    KnownCase known = KnownCase.read(name);
    int seeds = Math.min(MOST_SEEDS, known.seeds());
    KnownCase.Verdict verdict = known.run(seeds, known.mustBeSolved() ? List.of() : SHORT_BUDGET);
    assertThat(verdict.results()).isGreaterThanOrEqualTo(seeds);
    if (known.mustBeSolved()) {
      assertThat(verdict.refusals()).as("refusals of %s", name).isEmpty();
      assertThat(verdict.withheld()).as("derivatives of %s without a bound", name).isZero();
    }
    assertRefusesAsStated(known, verdict.refusals());
    if (known.statesDerivative() && !verdict.values().isEmpty()) {
      assertThat(verdict.derivatives()).as("derivatives of %s with a bound", name).isNotEmpty();
    }
    // Two bounds are at least 3.9 standard errors.
    assertThat(verdict.values()).as("values of %s", name).allMatch(error -> error < 2);
    assertThat(verdict.derivatives()).as("derivatives of %s", name).allMatch(error -> error < 2);
  }

  /** A refusal says nothing about the value, so a gentler job of the same kind has to. */
  @ParameterizedTest
  @MethodSource("honestNames")
  void hasATwinThatMustBeSolved(String name) throws IOException {
    String twin = name + "-mild";
    assertThat(names()).contains(twin);
    assertThat(KnownCase.read(twin).mustBeSolved()).as("%s must be solved", twin).isTrue();
  }

  /** Seeds may give up in different ways. Each way must be stated, and each stated one occur. */
  private static void assertRefusesAsStated(KnownCase known, List<KnownCase.Refusal> found) {
    assertThat(found)
        .as("refusals of %s, whose file states %s", known.name(), known.refusals())
        .allMatch(refusal -> known.refusals().stream().anyMatch(refusal::says), "stated");
    assertThat(known.refusals())
        .as("stated refusals of %s, which gave %s", known.name(), found)
        .allMatch(stated -> found.stream().anyMatch(refusal -> refusal.says(stated)), "given");
  }
}

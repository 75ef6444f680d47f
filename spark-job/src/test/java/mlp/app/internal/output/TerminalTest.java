package mlp.app.internal.output;

import static mlp.app.internal.output.Runs.entry;
import static mlp.app.internal.output.Runs.keys;
import static mlp.app.internal.output.Runs.printed;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import mlp.Status;
import mlp.app.internal.output.result.Entry;
import mlp.internal.answer.Answer;
import org.junit.jupiter.api.Test;

class TerminalTest {
  private static String table(Results results, boolean verbose) {
    PrintStream elsewhere = new PrintStream(OutputStream.nullOutputStream());
    return printed(out -> results.printTable(out, elsewhere, verbose));
  }

  @Test
  void singleResultReadsTheSameInAnyLocale() {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.GERMANY);
    try {
      assertThat(table(Runs.single(draft -> draft.kernelReason = "no vector module"), false))
          .isEqualToNormalizingNewlines(
              """
              u = 4.59031 +/- 0.00082   (95% error bound)

                standard error  0.00031
                bias estimate   0.00022
                gradient        [0.2500, -0.5000]
                gradient error  0.0082 (largest error bound, pathwise form)
                draws           123,456,789
                time            0.41 s
                kernel          scalar (no vector module)
              """);
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void methodsAreNamedInASentence() {
    assertThat(table(Runs.single(draft -> draft.methods = List.of("importance")), false))
        .contains("methods         Importance sampling was used.");
    assertThat(table(Runs.single(draft -> draft.methods = List.of("importance", "guide")), false))
        .contains("Importance sampling and the guide were used.");
  }

  @Test
  void levelsComeOnlyWhenAskedFor() {
    Results results = Runs.single(draft -> {});
    assertThat(table(results, false)).doesNotContain("terminal");
    assertThat(table(results, true)).containsPattern("terminal +250,000 +4.60000 +0.00029");
  }

  @Test
  void standardErrorIsNotPassedOffAsABound() {
    assertThat(table(Runs.single(draft -> draft.bias = Double.NaN), false))
        .startsWith("u = 4.59031 +/- 0.00031   (one standard error, which leaves out the bias)");
  }

  @Test
  void anUnfinishedResultWithoutABoundHasAnUnknownError() {
    Consumer<Runs.Draft> unbounded =
        draft -> draft.ending(Status.TOLERANCE_NOT_MET, "no budget").bias = Double.NaN;
    assertThat(table(Runs.single(unbounded), false))
        .startsWith("u = 4.59   (the error is unknown; tolerance-not-met)")
        .contains("gradient error  unknown")
        .doesNotContain("standard error", "+/-");
    Results sweep = Runs.of(entry(keys("a", 1L), draft -> {}), entry(keys("a", 2L), unbounded));
    assertThat(table(sweep, false))
        .containsPattern("4.59 +unknown")
        .doesNotContain("standard error");
  }

  @Test
  void missedToleranceShowsBesideTheValue() {
    Results results = Runs.single(draft -> draft.ending(Status.TOLERANCE_NOT_MET, "no budget"));
    assertThat(table(results, false).lines().findFirst().orElseThrow())
        .contains("tolerance-not-met");
    assertThat(results.exitStatus()).isEqualTo(3);
  }

  @Test
  void systemCountsItsCostOnce() {
    Results results =
        Runs.of(entry(keys(), d -> d.unknown = "v"), entry(keys(), d -> d.unknown = "w"));
    assertThat(table(results, false)).contains("v = 4.59", "w = 4.59", " 123,456,789");
    assertThat(results.exitStatus()).isZero();
  }

  @Test
  void sweepIsATableWhoseMessagesGoToStandardErrorOnce() {
    Results results =
        Runs.of(
            entry(keys("a", 0.1 + 0.2), draft -> draft.warnings = List.of("few samples")),
            entry(keys("a", "x\u001b[2J"), draft -> draft.warnings = List.of("few samples")),
            entry(keys("a", 2L), draft -> draft.ending(Status.DIVERGED, "the levels grow")));
    assertThat(table(results, false))
        .isEqualToNormalizingNewlines(
            """
                a    value  error bound        draws  seconds    status
              0.3  4.59031      0.00082  123,456,789     0.41        ok
            x [2J  4.59031      0.00082  123,456,789     0.41        ok
                2        -            -  123,456,789     0.41  diverged

              results         3, 1 not ok
              draws           370,370,367
              time            1.2 s
              kernel          simd
            """);
    assertThat(printed(err -> results.printNotices(err, false)).lines())
        .containsExactly(
            "warning: few samples [a = 0.3 and 1 more]", "diverged: the levels grow [a = 2]");
  }

  @Test
  void labelsOfCasesShowWithASinglePoint() {
    Results results =
        Runs.of(
            new Entry(keys("a", 1L), 1, "calm", Runs.answer(draft -> {})),
            new Entry(
                keys("a", 2L), 1, "stressed", Runs.answer(d -> d.ending(Status.FAILED, "NaN"))));
    assertThat(table(results, false)).containsPattern("1 +calm +4.59031");
    assertThat(printed(err -> results.printNotices(err, false))).contains("[stressed, a = 2]");
  }

  @Test
  void sensitivitiesMakeATableBelowASingleResult() {
    assertThat(table(Runs.of(Greeks.mixed(keys(), "Zinc\u001b")), false).replace("\r", ""))
        .endsWith(
            """
              kernel          simd

            Sensitivities
                   by         label     value  error bound
                    r                 -12.346    +/- 0.021
               vol[1]         Steel      3.50     +/- 0.25
               vol[2]         Zinc      0.123      unknown
                    t                     n/a          n/a
            x[1],x[2]  Steel, Zinc   -0.00125  +/- 0.00010
            """);
  }

  @Test
  void aLongVectorIsCutAndHidesNothingAfterIt() {
    List<Answer.Sensitivity> found = new ArrayList<>(Greeks.vector(100));
    found.add(Greeks.found("t", -7, 0.5));
    Results results = Runs.of(Greeks.entry(keys(), Map.of(), found));
    assertThat(table(results, false))
        .containsPattern("w\\[11] +11.00 +\\+/- 0.50\\R +t +-7.00")
        .contains("and 89 more: see sensitivities.csv")
        .doesNotContain("label");
    assertThat(table(results, true)).contains("w[100]").doesNotContain("more");
  }

  @Test
  void eachUnknownHasItsOwnSensitivities() {
    Results results =
        Runs.of(
            new Entry(keys(), 1, null, Greeks.answer("v", Greeks.vector(1))),
            new Entry(keys(), 1, null, Greeks.answer("w", Greeks.vector(1))));
    assertThat(table(results, false))
        .containsSubsequence("Sensitivities of v", "w[1]", "Sensitivities of w", "w[1]");
  }

  @Test
  void aSweepHasAColumnForEachOfAFewSensitivities() {
    Results results =
        Runs.of(
            Greeks.mixed(keys("a", 1L), "Zinc"),
            Greeks.mixed(keys("a", 2L), "Tin"),
            entry(keys("a", 3L), draft -> draft.ending(Status.FAILED, "g is NaN")));
    assertThat(table(results, false).replace("\r", ""))
        .contains(
            """
            Sensitivities, with 95% error bounds
            a                  r  vol[1] (Steel)    t             x[1],x[2]
            1  -12.346 +/- 0.021   3.50 +/- 0.25  n/a  -0.00125 +/- 0.00010
            2  -12.346 +/- 0.021   3.50 +/- 0.25  n/a  -0.00125 +/- 0.00010
            3                  -               -    -                     -
            and 1 more: see sensitivities.csv under --out, or --verbose
            """);
    assertThat(table(results, true)).containsSubsequence("Sensitivities of a = 2", "Tin");
  }

  @Test
  void floodOfWarningsHidesNoFailure() {
    Results results = Runs.empty(1);
    for (long i = 0; i < 50; i++) {
      List<String> warnings = List.of("number " + i);
      results.add(entry(keys("a", i), draft -> draft.warnings = warnings));
    }
    results.add(entry(keys("a", 50L), draft -> draft.ending(Status.FAILED, "g is NaN")));
    assertThat(printed(err -> results.printNotices(err, false)))
        .hasLineCount(12)
        .contains("failed: g is NaN", "40 more");
  }

  @Test
  void studyListsErrorSecondsAndCountAndThenTheSlopes() {
    assertThat(table(Runs.convergence(), false))
        .containsPattern("2 +1 +0.0100 +0.316 +0.0150 +- +0.100 +10,000\\R")
        .containsPattern("1 +L2 value +-0.50 \\+/- 0.00 +-1.00 \\+/- 0.00 +4\\R");
  }
}

package mlp.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Whole runs on threads. A band of five standard errors raises a false alarm once in 1.7 million.
 */
class RunTest {
  /** u(t, x) = |x|² + (d + a)(T − t), and the scheme has no bias. */
  private static final String JOB =
      """
      [equation]
      dimension = 2
      horizon = 1
      f = "a"
      g = "sum(x^2)"
      [parameters]
      a = 3
      [method]
      tolerance = 0.05
      """;

  private final Path folder;
  private final Path job;
  private final Path out;

  RunTest(@TempDir Path folder) throws IOException {
    this.folder = folder;
    this.job = Files.writeString(folder.resolve("my job.toml"), JOB);
    this.out = folder.resolve("my results");
  }

  private static void assertValues(Outcome outcome, double... truths) {
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(outcome.each("value")).hasSize(truths.length);
    for (int i = 0; i < truths.length; i++) {
      double error = outcome.each("standard_error").get(i);
      assertThat(error).isLessThan(0.05);
      assertThat(outcome.each("value").get(i)).isCloseTo(truths[i], within(5 * error + 1e-12));
    }
  }

  @Test
  void aSweepOverPointsComesInTheJobsOrder() throws IOException {
    Files.writeString(folder.resolve("p.csv"), "name;x1;x2\r\norigin;0;0\r\naway;1,5;2\r\n");
    Outcome sweep =
        Outcome.run(job, "--set", "at.points=p.csv", "--set", "sweep.parameters.a=[10, 20]");
    assertValues(sweep, 12, 18.25, 22, 28.25);
    assertThat(sweep.out()).startsWith("{").endsWith("}\n").contains("\"away\"");

    Outcome alone = Outcome.run(job, "--set", "at.x=[1.5, 2]", "--set", "parameters.a=20");
    assertThat(alone.each("value")).containsExactly(sweep.each("value").get(3));
  }

  @Test
  void casesThatShareSamplesDoNotMakeAFreshRunSpeakOfACheckpoint() {
    // The first case is solved alone, for its time limit, and the second finds its blocks.
    Outcome fresh =
        Outcome.run(job, "--set=sweep.method.max_seconds=[1000, 2000]", "--out", out.toString());
    assertValues(fresh, 5, 5);
    assertThat(fresh.err()).doesNotContain("came from the checkpoint");
  }

  @Test
  void theOnlyCaseIsChargedWithTheWholeCommandAndGoesOnWhenRunAgain() {
    String[] options = {"--set=method.max_seconds=1000", "--set=reference.value=5", "--out=" + out};
    Outcome late = Outcome.after(1000, job, options);
    assertThat(late.status()).as(late.err()).isEqualTo(3);
    assertThat(late.out()).contains("ran out while the case was being set up");
    assertThat(out.resolve("report.html")).exists();
    assertThat(Outcome.run(job, options).status()).isZero();
  }

  @Test
  void aForwardSystemGivesOneResultForEachUnknown() {
    // v_t = ½Δv + t and w_t = ½Δw + 1, so v(1, 0) = 2 + ½ and w(1, 0) = 7 + 1.
    assertValues(
        Outcome.run(
            job,
            "--set=equation.direction=forward",
            "--set=equation.unknowns=['v', 'w']",
            "--set=equation.f=['t', 1]",
            "--set=equation.g=['sum(x^2)', 7]"),
        2.5,
        8);
  }

  @Test
  void howTheWorkIsSpreadChangesNoBit() {
    assertThat(
            Outcome.run(job, "--threads=3", "--partitions=1000", "--kernel=scalar").each("value"))
        .isEqualTo(Outcome.run(job, "--threads=1", "--partitions=1").each("value"));
  }

  @Test
  void aCaseThatFailsSpoilsNoOther() {
    Outcome outcome = Outcome.run(job, "--set", "sweep.equation.g=['log(x[1])', '4']");
    assertThat(outcome.status()).isEqualTo(3);
    assertThat(outcome.out()).containsSubsequence("\"failed\"", "\"ok\"");
    assertThat(outcome.each("value"))
        .singleElement()
        .satisfies(u -> assertThat(u).isCloseTo(7, within(0.1)));
    assertThat(outcome.err()).contains("log(x[1])");
  }

  @Test
  void everyCaseIsCheckedBeforeAnyWork() {
    Outcome outcome = Outcome.run(job, "--set", "sweep.at.t=[0, 0.5, 9]", "--out", out.toString());
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(out).doesNotExist();
  }

  @Test
  void afterSuccessTheSameCommandDoesNothingAndExitsAsBefore() throws IOException {
    String[] options = {"--set", "sweep.equation.g=['log(x[1])', '4']", "--out", out.toString()};
    Outcome first = Outcome.run(job, options);
    Path results = out.resolve("results.json");
    assertThat(results).hasContent(first.out());
    Files.setLastModifiedTime(results, FileTime.fromMillis(0));

    Outcome second = Outcome.run(job, options);
    assertThat(List.of(first.status(), second.status())).containsOnly(3);
    assertThat(second.out()).isEqualTo(first.out());
    assertThat(Files.getLastModifiedTime(results).toMillis()).isZero();
    assertThat(out.resolve("_SUCCESS")).exists();
  }

  @Test
  void aChangedJobIsNeverAnsweredWithOldResults() throws IOException {
    Path points = Files.writeString(folder.resolve("p.csv"), "name,x1,x2\nfirst,0,0\nsecond,1,1");
    String[] options = {"--set", "at.points=p.csv", "--out", out.toString()};
    assertValues(Outcome.run(job, options), 5, 7);
    Files.writeString(points, "name,x1,x2\nfirst,0,0\nsecond,2,1");
    assertValues(Outcome.run(job, options), 5, 10);
    Files.writeString(points, "name,x1,x2\nfirst,0,0\nrenamed,2,1");
    assertThat(Outcome.run(job, options).out()).contains("renamed");
  }

  @Test
  void replacingTheResultsOfADifferentJobIsAnnounced() throws IOException {
    String[] same = {"--out", out.toString()};
    assertThat(Outcome.run(job, same).err()).doesNotContain("replaces");
    Files.delete(out.resolve("report.html"));
    assertThat(Outcome.run(job, same).err()).doesNotContain("replaces");
    Outcome wider = Outcome.run(job, "--set=sweep.parameters.a=[3, 4]", "--out", out.toString());
    assertValues(wider, 5, 6);
    assertThat(wider.err()).containsOnlyOnce("replaces the results in " + out);
  }

  @Test
  void filesWithLabelsInDifferentOrdersAreBadInput() throws IOException {
    Files.writeString(folder.resolve("x.csv"), "Tin,1\nZinc,2");
    Files.writeString(folder.resolve("s.csv"), "Zinc,1\nTin,2");
    Outcome outcome =
        Outcome.run(job, "--set=at.x={file='x.csv'}", "--set=process.sigma={file='s.csv'}");
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains("label 1 is 'Tin' in x.csv but 'Zinc' in s.csv");
  }

  @Test
  void anotherJobsFolderIsRefusedAndLeftAlone() throws IOException {
    Outcome first = Outcome.run(job, "--out", out.toString());
    assertThat(Outcome.run(job, "--set=parameters.a=4", "--out", out.toString()).status())
        .isEqualTo(2);
    assertThat(out.resolve("results.json")).hasContent(first.out());

    Files.delete(out.resolve("report.html"));
    assertThat(Outcome.of("report", out.toString()).status()).isZero();
    assertThat(out.resolve("report.html")).content().contains("sum(x^2)");
  }

  @Test
  void anInterruptedRunResumesToTheSameBits() {
    String[] command = {"run", "paper-2", "--engine=threads", "--json", "--out", out.toString()};
    AtomicInteger polls = new AtomicInteger();
    Outcome stopped = Outcome.until(() -> polls.incrementAndGet() > 2, command);
    assertThat(stopped.status()).isEqualTo(1);
    assertThat(stopped.out()).isEmpty();
    assertThat(stopped.err()).contains("stopped");
    assertThat(out.resolve("_SUCCESS")).doesNotExist();
    assertThat(Outcome.of(command).each("value")).isEqualTo(Outcome.run("paper-2").each("value"));
  }

  @Test
  void theLocaleChangesNothing() {
    String[] options = {"--kernel=AUTO", "--set=process.type=BROWNIAN", "--set=at.x=0.5"};
    Outcome expected = Outcome.run(job, options);
    Locale before = Locale.getDefault();
    try {
      for (String tag : List.of("tr-TR", "ar-EG")) {
        Locale.setDefault(Locale.forLanguageTag(tag));
        assertThat(Outcome.run(job, options).each("value")).isEqualTo(expected.each("value"));
        assertThat(
                Outcome.of("plan", "paper-2").out()
                    + Outcome.of("run", "" + job, "--engine=threads").out())
            .contains("5.0")
            .doesNotContainPattern("[٠-٩]");
      }
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void aClassIsFoundInTheJars() throws IOException {
    Path source =
        Files.writeString(
            folder.resolve("Mine.java"),
            """
            public class Mine implements mlp.Pde {
              public double f(double t, double[] x, double u, double[] du) { return 2 * t; }
              public double g(double[] x) { return 5; }
            }
            """);
    String jar = folder.resolve("mine.jar").toString();
    tool("javac", "-cp", System.getProperty("java.class.path"), "-proc:none", source.toString());
    tool("jar", "cf", jar, "-C", folder.toString(), "Mine.class");
    assertThat(Outcome.run(job, "--set=equation.class=Mine").status()).isEqualTo(2);
    assertValues(Outcome.run(job, "--set=equation.class=Mine", "--jars", jar), 6);
  }

  private static void tool(String name, String... args) {
    assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, args))
        .isZero();
  }
}

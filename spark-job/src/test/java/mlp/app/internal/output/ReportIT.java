package mlp.app.internal.output;

import static mlp.app.internal.output.Runs.entry;
import static mlp.app.internal.output.Runs.keys;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import mlp.Status;
import mlp.app.internal.cli.Cli;
import mlp.app.internal.output.result.Entry;
import mlp.app.internal.store.Folder;
import mlp.internal.answer.Answer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;

/** Opens each kind of report in Chromium. Screenshots go to target/screenshots. */
class ReportIT {
  private static final String HOSTILE =
      "</script><script>window.ran=1</script><img src=x onerror=\"window.ran=1\"><!-- {{data}} &";

  /** The number of strongly coloured pixels of each figure; its axes and labels are grey. */
  private static final String INK =
      """
      [...document.querySelectorAll('.plot')].map(plot => {
        const canvas = plot.querySelector('canvas');
        const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
        copy.drawImage(canvas, 0, 0);
        const rgba = copy.getImageData(0, 60, canvas.width - 90, canvas.height).data;
        let coloured = 0;
        for (let i = 0; i < rgba.length; i += 4) coloured += Math.abs(rgba[i + 1] - rgba[i + 2]) > 30;
        return coloured;
      })\
      """;

  @TempDir static Path folder;
  private static Browser browser;

  @BeforeAll
  static void start() {
    browser = new Browser(folder);
  }

  @AfterAll
  static void stop() {
    browser.close();
  }

  @AfterEach
  void pageWasQuietAndOffline() {
    assertThat(browser.problems()).isEmpty();
    assertThat(browser.requests()).singleElement().asString().endsWith("/report.html");
  }

  private static void open(String kind, Results results) throws IOException {
    try (results) {
      results.writeReport(Folder.at(folder.resolve(kind).toString()));
    }
    browser.open(folder.resolve(kind).resolve("report.html"));
    browser.photograph(Path.of("target", "screenshots", kind + ".png"));
  }

  private static void assertFigures(String section, String... titles) {
    assertThat(browser.texts(section + " figcaption span")).containsExactly(titles);
    assertThat((List<?>) browser.evaluate(INK)).allMatch(pixels -> (Long) pixels > 20);
  }

  /** A number out of the ECharts option of the first figure of a section. */
  private static double plotted(String section, String path) {
    String chart = "echarts.getInstanceByDom(document.querySelector('" + section + " .plot'))";
    return ((Number) browser.evaluate(chart + ".getOption()." + path)).doubleValue();
  }

  @Test
  void exerciseShowsItsBracketItsRegionAndTheNamesOfTheCoordinates() throws IOException {
    double[] spots = DoubleStream.iterate(20, x -> x + 1).limit(32).toArray();
    List<Answer.Curve> region =
        DoubleStream.iterate(0.05, t -> t + 0.05)
            .limit(19)
            .mapToObj(
                t ->
                    new Answer.Curve(
                        0,
                        t,
                        spots,
                        Arrays.stream(spots)
                            .map(x -> Math.max(0, Math.min(1, (33 + 6 * t * t - x) / 2)))
                            .toArray()))
            .toList();
    Answer answer =
        Runs.answer(draft -> draft.gradient = new double[] {1, 2})
            .withLater(
                List.of("bracket"),
                new Answer.Bracket(4.48, 4.49, new Answer.Rule(1e-3, 20, List.of(HOSTILE), region)),
                List.of());
    Results results = Runs.empty(1);
    results.add(new Entry(keys(), 1, null, List.of("Steel", HOSTILE), Map.of(), answer));
    open("exercise", results);

    assertFigures(
        "main",
        "Contribution of each level",
        "Gradient, with 95% error bounds",
        "The exercise region along a feature");
    assertThat(String.join(" ", browser.texts(".answer")))
        .contains("4.48000 to 4.49000", "Steel: 1.0");
    assertThat(browser.evaluate("window.ran")).isNull();
  }

  @Test
  void sensitivitiesHaveATableAndFiguresInWhichLabelsStayText() throws IOException {
    open("sensitivities", Runs.of(Greeks.basket(HOSTILE)));
    assertFigures(
        "#sensitivities",
        "Sensitivity to vol, with 95% error bounds",
        "Sensitivity to A",
        "Diagonal of the Hessian, with 95% error bounds",
        "Hessian");
    assertThat(browser.texts("#sensitivities td"))
        .startsWith("r", "", "-12.346", "± 0.021", "t", "", "n/a", "n/a")
        .containsSequence("vol[2]", "Zinc", "4.00", "unknown", "vol[3]", HOSTILE);
    // The entry without a bound has no bar, so the second bar is that of vol[3].
    assertThat(plotted("#sensitivities", "series[1].data[1][2]")).isEqualTo(9.5);
    browser.evaluate(
        "document.querySelectorAll('.plot').forEach(plot => echarts.getInstanceByDom(plot)"
            + ".dispatchAction({type: 'showTip', seriesIndex: 0, dataIndex: 2}))");
    assertThat(browser.texts(".tip"))
        .contains("x[1],x[3] (Steel, " + HOSTILE + "): -0.375 ± 0.050");
    assertThat(browser.evaluate("window.ran")).isNull();
  }

  @Test
  void aSweepPlotsASensitivityAndShowsAllThoseOfTheChosenResult() throws IOException {
    open("sensitivity-sweep", Greeks.sweep());
    browser.choose("show", "sensitivity to r");
    assertFigures("#sweep", "sensitivity to r against a");
    assertThat(plotted("#sweep", "series[0].data[2][1]")).isEqualTo(9);
    assertThat(plotted("#sweep", "series[1].data[0][3]")).isEqualTo(66);
    assertThat(browser.texts("#sweep .note")).anyMatch(text -> text.contains("100 of the 151"));
    browser.click("#results tbody tr:nth-child(3)");
    browser.find("#one-result .sensitivities input").sendKeys("r");
    assertThat(browser.texts("#one-result .sensitivities td")).containsExactly("r", "9.0", "± 2.0");
  }

  @Test
  void singleResultShowsAnswerEquationLevelsGradientAndSettings() throws IOException {
    open(
        "single",
        Runs.single(
            draft -> {
              draft.gradient =
                  IntStream.range(0, 100).mapToDouble(i -> Math.sin(i / 9.0) / 20).toArray();
              draft.warnings = List.of("deep levels have few samples");
            }));
    assertThat(browser.texts(".headline")).containsExactly("u = 4.59031 ± 0.00082");
    assertThat(browser.texts("pre")).containsExactly(Runs.DESCRIPTION);
    assertThat(browser.texts("#warnings li"))
        .containsExactly("warning: deep levels have few samples");
    assertThat(browser.texts("#settings dd")).contains("9223372036854775807", "[0.5, 1.5]");
    assertFigures("main", "Contribution of each level", "Gradient, with 95% error bounds");
  }

  @Test
  void failedResultShowsItsMessageAndNoNumber() throws IOException {
    open("failed", Runs.single(draft -> draft.ending(Status.FAILED, "g gave NaN")));
    assertThat(browser.texts(".headline")).containsExactly("u has no value");
    assertThat(browser.texts("#warnings li")).containsExactly("failed: g gave NaN");
  }

  @Test
  void oneKeyGivesACurveWhoseBandBreaksAtAFailure() throws IOException {
    Results results = Runs.empty(1);
    for (long k = 20; k >= 0; k--) {
      long key = k;
      results.add(
          entry(
              keys("parameters.lambda", key),
              draft -> {
                draft.value = 1 - key / 10.0;
                draft.standardError = 0.05;
                draft.bias = 0.002;
                if (key == 14) {
                  draft.ending(Status.DIVERGED, "the levels grow");
                }
              }));
    }
    open("curve", results);
    assertFigures("#sweep", "value against lambda");
    assertThat(plotted("#sweep", "series[0].data[5][1]")).isEqualTo(0.5);
    assertThat(plotted("#sweep", "series[1].data.length")).isEqualTo(2);
    assertThat(plotted("#sweep", "series[1].data[0][3]")).isCloseTo(1.1, within(1e-12));

    browser.click("#results tbody tr:nth-child(3)");
    assertThat(browser.texts("#one-result .headline")).containsExactly("u = -0.80 ± 0.10");
  }

  @Test
  void moreKeysGiveAHeatMapWithSelectors() throws IOException {
    open("heat-map", Runs.grid(16, 9, 3, 5));
    assertFigures("#sweep", "value over a and b", "value against a");
    assertThat(plotted("#sweep", "series[0].data.length")).isEqualTo(16 * 9);
    browser.choose("at method.seed =", "3");
    assertThat(plotted("#sweep", "series[0].data[0][2]")).isEqualTo(3);
    browser.choose("and", "method.seed");
    browser.choose("show", "draws");
    assertFigures("#sweep", "draws over a and method.seed", "draws against a");
  }

  @Test
  void keysThatMoveTogetherAreNotJoinedIntoACurve() throws IOException {
    Results results = Runs.empty(1);
    for (long k = 1; k <= 8; k++) {
      double value = k % 3;
      results.add(entry(keys("parameters.a", k, "parameters.b", k * k), d -> d.value = value));
    }
    open("cases", results);
    assertFigures("#sweep", "value against a");
    assertThat(plotted("#sweep", "series[0].data.length")).isEqualTo(8);
    assertThat(browser.texts("#sweep .note")).anyMatch(text -> text.contains("to the next: b"));
  }

  @Test
  void realRunOfLabelledCasesIsPlottedByLabelAndReportRebuildsIt() throws IOException {
    // With f = r and g = x[1], u(0, 0) = r T.
    Path job = folder.resolve("job.toml");
    Files.writeString(
        job,
        """
        equation = { dimension = 2, horizon = 1, f = "r", g = "x[1]" }
        parameters = { r = 0 }
        method = { tolerance = 0.02 }
        sweep = { cases = "cases.csv" }
        """);
    Files.writeString(
        folder.resolve("cases.csv"), "label,r,horizon\n<script>,-1,1\n=1+1,2,0.5\nlong,3,2\n");
    Path out = folder.resolve("real");
    mlp("run", job.toString(), "--engine", "threads", "--out", out.toString());
    Path page = out.resolve("report.html");
    assertThat(Files.getLastModifiedTime(out.resolve("_SUCCESS")))
        .isGreaterThanOrEqualTo(Files.getLastModifiedTime(page));
    assertThat(out.resolve("results.csv")).content().contains(",<script>,", ",'=1+1,", "\n-1");
    byte[] first = Files.readAllBytes(page);
    Files.delete(page);
    mlp("report", out.toString());
    assertThat(page).hasBinaryContent(first);

    browser.open(page);
    browser.photograph(Path.of("target", "screenshots", "real.png"));
    assertThat(browser.texts("#sweep figcaption span")).containsExactly("value against label");
    assertThat(browser.texts("#results td")).contains("<script>", "=1+1");
    assertThat(plotted("#sweep", "series[0].data[2][1]")).isCloseTo(6, within(0.05));
  }

  private static void mlp(String... arguments) {
    Runs.printed(out -> assertThat(Cli.run(arguments, out, System.err)).isZero());
  }

  @Test
  void studyShowsErrorAgainstCostWithTheTwoSlopes() throws IOException {
    open("study", Runs.convergence());
    assertFigures("#convergence", "Error against draws", "Error against time");
    assertThat(plotted("#convergence", "series[0].data[3][0]")).isCloseTo(8, within(1e-9));
    assertThat(plotted("#convergence", "series[0].data[3][1]")).isCloseTo(-4, within(1e-9));
    String slopes = "series.slice(-2).map(({data: [a, b]}) => (b[1] - a[1]) / (b[0] - a[0]))";
    assertThat(plotted("#convergence", slopes + "[0]")).isCloseTo(-0.5, within(1e-9));
    assertThat(plotted("#convergence", slopes + "[1]")).isCloseTo(-0.25, within(1e-9));
    assertThat(browser.texts("#convergence td")).contains("-0.50 ± 0.00", "100,000,000");
    browser.choose("error of the", "gradient");
    assertThat(plotted("#convergence", "series[0].data[3][1]")).isCloseTo(-1, within(1e-9));
  }

  @Test
  void sweptDimensionShowsTheCostOfTheCasesThatFinished() throws IOException {
    open("dimension", Runs.dimensions());
    assertFigures("#dimension", "Cost in draws against d", "Cost in time against d");
    assertThat(plotted("#dimension", "series[0].data.length")).isEqualTo(4);
    assertThat(plotted("#sweep", "series[0].data.findIndex(point => point.symbol)")).isEqualTo(4);
  }

  @Test
  void tenThousandResultsMakeASmallPage() throws IOException {
    open("large", Runs.grid(100, 100, 1, 100));
    assertFigures("#sweep", "value over a and b", "value against a");
    assertThat(plotted("#sweep", "series[0].data.length")).isEqualTo(10_000);
    assertThat((Long) browser.evaluate("document.querySelectorAll('*').length")).isLessThan(1000);
    assertThat(Files.size(folder.resolve("large/report.html"))).isLessThan(8 << 20);
    browser.find("#results input").sendKeys("24.75");
    assertThat(browser.texts("#results .controls span")).containsExactly("1–15 of 100");
  }

  @Test
  void hostileTextStaysTextOnThePageInTooltipsAndInSavedFigures() throws Exception {
    Results results = new Results(keys(HOSTILE, keys(HOSTILE, HOSTILE)), HOSTILE);
    for (int i = 0; i < 6; i++) {
      double value = i;
      var answer =
          Runs.answer(
              draft -> {
                draft.unknown = HOSTILE;
                draft.value = value;
                draft.warnings = List.of(HOSTILE);
                draft.ending(Status.TOLERANCE_NOT_MET, HOSTILE);
              });
      results.add(new Entry(keys("<b>&", HOSTILE + i / 3), 1 + i % 3, HOSTILE + i % 3, answer));
    }
    open("hostile", results);
    browser.evaluate(
        "document.querySelectorAll('.plot').forEach(plot => echarts.getInstanceByDom(plot)"
            + ".dispatchAction({type: 'showTip', seriesIndex: 0, dataIndex: 0}))");
    assertThat(browser.texts(".tip")).anyMatch(tip -> tip.contains(HOSTILE));
    assertThat(browser.texts("pre")).containsExactly(HOSTILE);
    assertThat(browser.texts("#settings dd")).containsExactly(HOSTILE);
    assertThat(browser.texts("img, b")).isEmpty();
    assertThat(browser.evaluate("window.ran")).isNull();

    browser.click("#sweep button[title='Save as SVG']");
    Document svg =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(downloaded("value-over-b-and-point.svg").toFile());
    assertThat(svg.getDocumentElement().getTextContent()).contains("<b>&", "</script>");
    assertThat(svg.getElementsByTagName("path").getLength()).isGreaterThan(6);
    browser.click("#sweep button[title='Save as PNG']");
    assertThat(ImageIO.read(downloaded("value-over-b-and-point.png").toFile()).getHeight())
        .isEqualTo(4 * 380);
  }

  private static Path downloaded(String name) throws InterruptedException {
    Path file = folder.resolve(name);
    for (int tries = 0; tries < 600 && file.toFile().length() == 0; tries++) {
      Thread.sleep(100);
    }
    return file;
  }
}

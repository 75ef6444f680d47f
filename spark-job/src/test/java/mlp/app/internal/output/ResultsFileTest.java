package mlp.app.internal.output;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static mlp.app.internal.output.Runs.keys;
import static mlp.app.internal.output.Runs.printed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.Status;
import mlp.app.internal.output.result.Entry;
import mlp.app.internal.store.Folder;
import mlp.app.internal.store.UserException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResultsFileTest {
  @TempDir Path folder;

  private static String fixture() throws IOException {
    try (InputStream in = ResultsFileTest.class.getResourceAsStream("results-format-1.json")) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private Results read(byte[] content) throws IOException {
    Files.write(folder.resolve("results.json"), content);
    return Results.read(Folder.at(folder.toString()));
  }

  private Results read(String content) throws IOException {
    return read(content.getBytes(UTF_8));
  }

  @Test
  void entryHasTheFieldsThatScriptsRelyOn() {
    JsonNode file = Runs.json(Runs.of(Runs.entry(keys("parameters.lambda", 1.0), draft -> {})));
    assertThat(file.get("format").intValue()).isEqualTo(1);
    assertThat(file.get("version").textValue()).matches("\\d+\\.\\d+\\.\\d+.*");
    assertThat(file.at("/job/method/seed").longValue()).isEqualTo(Long.MAX_VALUE);
    JsonNode entry = file.at("/results/0");
    assertThat(entry.at("/case/parameters.lambda").doubleValue()).isEqualTo(1);
    assertThat(entry.get("point").intValue()).isEqualTo(1);
    assertThat(entry.get("unknown").textValue()).isEqualTo("u");
    assertThat(entry.get("status").textValue()).isEqualTo("ok");
    assertThat(entry.get("value").doubleValue()).isEqualTo(4.590312345);
    assertThat(entry.get("standard_error").doubleValue()).isEqualTo(3.04e-4);
    assertThat(entry.get("bias_estimate").doubleValue()).isEqualTo(2.2e-4);
    assertThat(entry.get("error_bound").doubleValue()).isEqualTo(1.96 * 3.04e-4 + 2.2e-4);
    assertThat(entry.get("gradient")).hasToString("[0.25,-0.5]");
    assertThat(entry.get("gradient_standard_error")).hasSize(2);
    assertThat(entry.get("draws")).hasToString("123456789");
    assertThat(entry.get("seconds").doubleValue()).isEqualTo(0.412);
    assertThat(entry.get("kernel").textValue()).isEqualTo("simd");
    assertThat(entry.at("/levels/0"))
        .hasToString(
            """
            {"level":"terminal","samples":250000,"mean":4.6,"variance":0.02,"draws":25000000}\
            """);
    assertThat(entry.get("warnings")).hasToString("[]");
  }

  @Test
  void methodsComeBackAsTheyWereWritten() throws IOException {
    JsonNode file = Runs.json(Runs.single(draft -> draft.methods = List.of("importance", "later")));
    assertThat(file.at("/results/0/methods")).hasToString("[\"importance\",\"later\"]");
    assertThat(Runs.json(read(file.toString()))).isEqualTo(file);
  }

  @Test
  void anOlderFileShowsTheGuideAmongItsMethods() {
    Folder older = Folder.at("src/test/resources/mlp/released-5c4d191/guide-finished");
    assertThat(Runs.json(Results.read(older)).at("/results/0/methods")).hasToString("[\"guide\"]");
  }

  @Test
  void figuresThatCannotBeKnownAreNull() {
    JsonNode entry =
        Runs.json(
                Runs.single(
                    draft -> {
                      draft.ending(Status.DIVERGED, "the levels grow");
                      draft.value = Double.NEGATIVE_INFINITY;
                      draft.gradient = new double[] {Double.NaN, 1};
                    }))
            .at("/results/0");
    assertThat(List.of("value", "standard_error", "bias_estimate", "error_bound"))
        .allMatch(name -> entry.get(name).isNull());
    assertThat(entry.get("gradient")).hasToString("[null,1.0]");
    assertThat(entry.get("message").textValue()).isEqualTo("the levels grow");
  }

  @Test
  void resultsPutInAnyOrderComeBackInTheJobsOrderWithTheSameBits() throws IOException {
    Random random = new Random(1);
    int count = 150;
    // Far more than the spool keeps in memory.
    double[][] gradients = new double[count][];
    List<Integer> order = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    Collections.shuffle(order, random);
    Results results = Runs.empty(1);
    for (int position : order) {
      double[] gradient =
          random
              .longs(2000)
              .mapToDouble(Double::longBitsToDouble)
              .filter(Double::isFinite)
              .toArray();
      System.arraycopy(new double[] {-0.0, Double.MIN_VALUE, 2e23, 1e7}, 0, gradient, 0, 4);
      gradients[position] = gradient;
      results.put(position, List.of(Runs.entry(keys("k", position), d -> d.gradient = gradient)));
    }
    try (results) {
      JsonNode entries = Runs.json(read(printed(results::printJson))).get("results");
      assertThat(entries).hasSize(count);
      for (int i = 0; i < count; i++) {
        JsonNode gradient = entries.get(i).get("gradient");
        assertThat(entries.get(i).at("/case/k").intValue()).isEqualTo(i);
        assertThat(
                IntStream.range(0, gradient.size())
                    .mapToDouble(k -> gradient.get(k).doubleValue())
                    .toArray())
            .isEqualTo(gradients[i]);
      }
    }
  }

  @Test
  void missingOrRepeatedPositionIsNotPassedOver() {
    try (Results results = Runs.empty(1)) {
      List<Entry> entries = List.of(Runs.entry(keys(), draft -> {}));
      results.put(1, entries);
      assertThatThrownBy(() -> results.put(1, entries)).hasMessageContaining("two results");
      assertThatThrownBy(() -> printed(results::printJson)).hasMessageEndingWith("position 0");
    }
  }

  @Test
  void storedFileOfFormatOneOpensAndLosesNothing() throws IOException {
    Results results = read(fixture());
    assertThat(results.exitStatus()).isEqualTo(3);
    results.writeReport(Folder.at(folder.toString()));
    assertThat(folder.resolve("report.html")).content(UTF_8).contains("u = -0.12500 +/- 0.00098");
    assertThat(Runs.json(results)).isEqualTo(withLaterFields(fixture()));
  }

  @Test
  void fileSavedAgainByAnEditorOrWithNewFieldsReadsTheSame() throws IOException {
    String text = fixture();
    for (byte[] variant :
        List.of(
            ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(UTF_8),
            text.getBytes(UTF_16),
            text.replace("5000000000", "5e9").getBytes(UTF_8),
            text.replace("\"point\":", "\"later\": [{}], \"point\":").getBytes(UTF_8))) {
      assertThat(Runs.json(read(variant))).isEqualTo(withLaterFields(text));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "format": 1     | "format": 2      | has format 2
          "format": 1,    | ''               | "format" is missing
          "value": -0.125, | "value": "-0.1", | (result 1): "value" is not a number
          "value": -0.125 | "value": NaN     | at line 19: Non-standard token 'NaN'
          "point": 1      | "point": 1.5     | "point" is not a count
          "diverged"      | "fine"           | (result 2): "fine" is not a status
          [0.25, -0.5]    | [0.25]           | differ in length
          "results"       | "outcomes"       | no list "results"
          """)
  void damageIsNamed(String good, String bad, String complaint) {
    assertThatThrownBy(() -> read(fixture().replace(good, bad)))
        .isInstanceOf(UserException.class)
        .hasMessageContainingAll("results.json", complaint);
  }

  @Test
  void folderWithoutResultsIsNamed() {
    assertThatThrownBy(() -> Results.read(Folder.at(folder.toString())))
        .isInstanceOf(UserException.class)
        .hasMessageContainingAll(folder.toString(), "no such file");
  }

  @Test
  void everyTornFileIsRefused() throws IOException {
    String text = fixture().strip();
    for (int length = 0; length < text.length(); length += 11) {
      String torn = text.substring(0, length);
      assertThatThrownBy(() -> read(torn)).isInstanceOf(UserException.class);
    }
  }

  @Test
  void anyChangedByteGivesATableOrACleanError() throws IOException {
    Random random = new Random(2);
    String likely = "0123456789-e.,:\"[]{}n ";
    int refused = 0;
    int trials = 300;
    for (int trial = 0; trial < trials; trial++) {
      byte[] bytes = fixture().getBytes(UTF_8);
      bytes[random.nextInt(bytes.length)] =
          (byte)
              (trial % 4 == 0 ? random.nextInt() : likely.charAt(random.nextInt(likely.length())));
      try (Results results = read(bytes)) {
        assertThat(printed(out -> results.printTable(out, out, true))).contains("draws");
      } catch (UserException e) {
        assertThat(e.getMessage()).contains("results.json").hasLineCount(1);
        refused++;
      }
    }
    assertThat(refused).isStrictlyBetween(0, trials);
  }

  /** The fields that were added to format 1 after its fixture was stored are empty in it. */
  private static JsonNode withLaterFields(String stored) throws IOException {
    String empty =
        Stream.of("guide", "lower", "upper", "exercise", "gradient_labels")
            .map(name -> "\"" + name + "\": null, ")
            .collect(Collectors.joining());
    return Runs.parse(
        stored.replace(
            "\"point\":", "\"methods\": [], \"sensitivities\": [], " + empty + "\"point\":"));
  }
}

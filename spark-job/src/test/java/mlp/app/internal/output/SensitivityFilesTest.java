package mlp.app.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static mlp.app.internal.output.Runs.keys;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import mlp.Status;
import mlp.app.internal.checkpoint.Checkpoint;
import mlp.app.internal.cli.Cli;
import mlp.app.internal.output.result.Entry;
import mlp.app.internal.store.Folder;
import mlp.app.internal.store.UserException;
import mlp.internal.spec.Fingerprint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SensitivityFilesTest {
  private static final Path STORED =
      Path.of("src/test/resources/mlp/app/internal/output/results-with-sensitivities.json");

  @TempDir Path folder;

  private Path write(Results results) {
    try (results) {
      results.writeTo(Folder.at(folder.toString()));
    }
    return folder.resolve("sensitivities.csv");
  }

  private Results read(String json) throws IOException {
    Files.writeString(folder.resolve("results.json"), json);
    return Results.read(Folder.at(folder.toString()));
  }

  @Test
  void anEntryListsThemWithNullForWhatIsNotKnown() {
    JsonNode list = Runs.json(Runs.of(Greeks.mixed(keys(), "Zinc"))).at("/results/0/sensitivities");
    assertThat(list)
        .extracting(JsonNode::toString)
        .hasSize(5)
        .containsSequence(
            "{\"by\":\"vol[2]\",\"label\":\"Zinc\",\"value\":0.123456,\"standard_error\":0.5,\"error_bound\":null}",
            "{\"by\":\"t\",\"label\":null,\"value\":null,\"standard_error\":null,\"error_bound\":null}");
    assertThat(Runs.json(Runs.single(draft -> {})).at("/results/0/sensitivities"))
        .hasToString("[]");
  }

  @Test
  void theStoredFileOpensAndLosesNothing() throws IOException {
    String stored = Files.readString(STORED);
    JsonNode again = Runs.json(read(stored)).at("/results/0");
    JsonNode entry = Runs.parse(stored).at("/results/0");
    assertThat(entry.get("sensitivities")).hasSize(5);
    // Field by field, since later versions may add some.
    entry
        .fieldNames()
        .forEachRemaining(name -> assertThat(again.get(name)).as(name).isEqualTo(entry.get(name)));
  }

  @Test
  void theCommandReportKeepsThem() throws IOException {
    Files.copy(STORED, folder.resolve("results.json"));
    String[] command = {"report", folder.toString()};
    Runs.printed(out -> assertThat(Cli.run(command, out, out)).isZero());
    assertThat(folder.resolve("report.html"))
        .content(UTF_8)
        .contains("[\"vol[1]\",\"Steel\",\"3.50\",\"+/- 0.25\"]");
  }

  @Test
  void damageToOneIsNamed() {
    assertThatThrownBy(() -> read(Files.readString(STORED).replace("\"by\": \"t\"", "\"by\": 1")))
        .isInstanceOf(UserException.class)
        .hasMessageContaining("(result 1): \"by\" is not text");
  }

  @Test
  void resultsThatWaitOnDiskKeepThemAndTheirLabels() throws IOException {
    Results results = Runs.empty(1);
    for (long k = 1; k <= 60; k++) {
      results.add(Greeks.entry(keys("k", k), Map.of("w[500]", "last"), Greeks.vector(500)));
    }
    assertThat(Files.readAllLines(write(results)))
        .hasSize(1 + 60 * 500)
        .endsWith("60,1,u,w[500],500.0,0.25,0.5,last");
  }

  @Test
  void eachIsARowThatJoinsWithTheOtherFiles() {
    Entry failed =
        Runs.entry(keys("parameters.a", 2L), draft -> draft.ending(Status.FAILED, "NaN"));
    assertThat(write(Runs.of(Greeks.mixed(keys("parameters.a", 1L), "=Zinc"), failed)))
        .hasContent(
            """
            parameters.a,point,unknown,by,value,standard_error,error_bound,by_label
            1,1,u,r,-12.34567,0.0102,0.0204,
            1,1,u,vol[1],3.5,0.125,0.25,Steel
            1,1,u,vol[2],0.123456,0.5,,'=Zinc
            1,1,u,t,,,,
            1,1,u,"x[1],x[2]",-0.00125,5.0E-5,1.0E-4,"Steel, =Zinc"
            """);
  }

  @Test
  void theLabelOfAPointKeepsItsColumn() {
    Entry entry = new Entry(keys(), 1, "calm", Greeks.answer("u", Greeks.vector(1)));
    assertThat(write(Runs.of(entry)))
        .hasContent(
            """
            point,label,unknown,by,value,standard_error,error_bound
            1,calm,u,w[1],1.0,0.25,0.5
            """);
  }

  @Test
  void aLabelBeyondAsciiBringsTheByteOrderMark() {
    assertThat(write(Runs.of(Greeks.mixed(keys(), "Zürich"))))
        .content(UTF_8)
        .startsWith("\uFEFFpoint,")
        .contains(",Zürich\n");
  }

  @Test
  void aRunWithoutThemRemovesTheFileOfAnEarlierOneButNotTheUsersOwn() throws IOException {
    assertThat(write(Runs.single(draft -> {}))).doesNotExist();
    assertThat(write(Runs.of(Greeks.mixed(keys(), "Zürich")))).exists();
    assertThat(write(Runs.single(draft -> {}))).doesNotExist();
    Files.writeString(folder.resolve("sensitivities.csv"), "r,rho\n0.05,12\n");
    assertThat(write(Runs.single(draft -> {}))).hasContent("r,rho\n0.05,12\n");
  }

  private Checkpoint open() {
    Fingerprint job = Fingerprint.of("job");
    return Checkpoint.open(Folder.at(folder.toString()), Set.of(job), job, warning -> {});
  }

  private void finish(Results results) {
    try (Checkpoint checkpoint = open()) {
      checkpoint.begin();
      write(results);
      checkpoint.finish(true);
    }
  }

  private boolean isFinished() {
    try (Checkpoint checkpoint = open()) {
      return checkpoint.finished();
    }
  }

  @Test
  void aFolderThatLostTheFileIsNotFinished() throws IOException {
    finish(Runs.of(Greeks.mixed(keys(), "Zinc")));
    assertThat(isFinished()).isTrue();
    Files.delete(folder.resolve("sensitivities.csv"));
    assertThat(isFinished()).isFalse();
  }

  @Test
  void aFinishedFolderStaysSoWhenTheUserAddsAFileOfThatName() throws IOException {
    finish(Runs.single(draft -> {}));
    Files.writeString(folder.resolve("sensitivities.csv"), "r,rho\n");
    assertThat(isFinished()).isTrue();
  }
}

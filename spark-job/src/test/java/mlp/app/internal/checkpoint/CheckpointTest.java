package mlp.app.internal.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mlp.app.internal.store.Folder;
import mlp.app.internal.store.UserException;
import mlp.internal.spec.Fingerprint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointTest {
  private static final Fingerprint KEY = Fingerprint.of("block");
  private static final byte[] VALUE = {1, 2, 3};

  @TempDir Path out;
  private final List<String> warnings = new ArrayList<>();

  private Checkpoint open(int stream, String job, String... cases) {
    Set<Fingerprint> identities = Stream.of(cases).map(Fingerprint::of).collect(Collectors.toSet());
    return Checkpoint.open(
        Folder.at(out.toString()), identities, Fingerprint.of(job), stream, warnings::add);
  }

  private void runToTheEnd(boolean conclusive) throws IOException {
    try (Checkpoint run = open(1, "loose", "a", "b")) {
      run.put(KEY, VALUE);
      Files.writeString(out.resolve("results.json"), "{}");
      Files.writeString(out.resolve("report.html"), "<p>");
      run.finish(conclusive);
    }
  }

  private boolean isFinished() {
    try (Checkpoint run = open(1, "loose", "a", "b")) {
      return run.finished();
    }
  }

  private Map<Path, String> files() throws IOException {
    Map<Path, String> state = new TreeMap<>();
    try (Stream<Path> all = Files.walk(out)) {
      for (Path file : all.toList()) {
        state.put(file, Files.getLastModifiedTime(file) + " " + Files.size(file));
      }
    }
    return state;
  }

  @Test
  void aFinishedJobChangesNothing() throws IOException {
    runToTheEnd(true);
    Map<Path, String> before = files();
    assertThat(isFinished()).isTrue();
    assertThat(files()).isEqualTo(before).containsKey(out.resolve("_SUCCESS"));
    assertThat(warnings).isEmpty();
  }

  @Test
  void aJobThatTheClockCutShortGoesOn() throws IOException {
    runToTheEnd(false);
    assertThat(isFinished()).isFalse();
  }

  @Test
  void aLostOrChangedOutputIsWrittenAgain() throws IOException {
    for (String name : List.of("results.json", "report.html", "_SUCCESS")) {
      runToTheEnd(true);
      Files.delete(out.resolve(name));
      assertThat(isFinished()).as(name).isFalse();
    }
    runToTheEnd(true);
    Files.writeString(out.resolve("results.json"), "{");
    assertThat(isFinished()).isFalse();
  }

  @Test
  void aJobThatSharesOneCaseReusesTheWorkAndWithdrawsSuccess() throws IOException {
    runToTheEnd(true);
    try (Checkpoint run = open(1, "tight", "b", "c")) {
      assertThat(run.finished()).isFalse();
      run.begin();
      assertThat(out.resolve("_SUCCESS")).doesNotExist();
      assertThat(run.get(KEY)).isEqualTo(VALUE);
    }
    assertThat(isFinished()).isFalse();
  }

  @Test
  void aForeignJobIsRefusedWithoutATrace() throws IOException {
    runToTheEnd(true);
    Map<Path, String> before = files();
    assertThatThrownBy(() -> open(1, "other", "z"))
        .isInstanceOf(UserException.class)
        .hasMessageContaining("shares no case");
    assertThat(files()).isEqualTo(before);
  }

  @Test
  void resultsWithoutACheckpointAreNotOverwritten() throws IOException {
    Files.writeString(out.resolve("results.csv"), "mine");
    assertThatThrownBy(() -> open(1, "loose", "a")).hasMessageContaining("results.csv");
    assertThat(out.resolve("checkpoint")).doesNotExist();
  }

  @Test
  void aSecondRunIsRefusedUntilTheFirstHasEnded() {
    try (Checkpoint first = open(1, "loose", "a")) {
      first.put(KEY, VALUE);
      assertThatThrownBy(() -> open(1, "loose", "a")).hasMessageContaining("another run");
    }
    try (Checkpoint second = open(1, "loose", "a")) {
      assertThat(second.get(KEY)).isEqualTo(VALUE);
    }
  }

  @Test
  void aManifestTornAnywhereCostsNoWorkAndAdmitsNoStranger() throws IOException {
    runToTheEnd(true);
    Path manifest = out.resolve(Manifest.FILE);
    String whole = Files.readString(manifest);
    for (int length = 0; length < whole.length(); length += 9) {
      Files.writeString(manifest, whole.substring(0, length));
      assertThatThrownBy(() -> open(1, "other", "z")).isInstanceOf(UserException.class);
      warnings.clear();
      try (Checkpoint run = open(1, "loose", "a", "b")) {
        assertThat(run.finished()).isFalse();
        assertThat(run.get(KEY)).isEqualTo(VALUE);
      }
      assertThat(warnings).singleElement().asString().contains("damaged");
    }
  }

  @Test
  void aKillBetweenDeletingTheManifestAndRenamingItsDraftLosesNothing() throws IOException {
    runToTheEnd(true);
    Path draft = out.resolve("checkpoint/.mlp.manifest." + new UUID(0, 0) + ".mlp-draft");
    Files.move(out.resolve(Manifest.FILE), draft);
    try (Checkpoint run = open(1, "tight", "b")) {
      assertThat(run.get(KEY)).isEqualTo(VALUE);
    }
    assertThat(warnings).isEmpty();
    assertThat(draft).doesNotExist();
    assertThat(Manifest.read(Folder.at(out.toString())).cases()).hasSize(2);
  }

  @Test
  void workOfANewerRandomStreamIsNotUsed() throws IOException {
    runToTheEnd(true);
    try (Checkpoint run = open(0, "loose", "a", "b")) {
      assertThat(run.finished()).isFalse();
      assertThat(run.get(KEY)).isNull();
    }
    assertThat(warnings).singleElement().asString().contains("other random numbers");
  }

  @Test
  void aNewerFormatIsRefused() throws IOException {
    runToTheEnd(true);
    Files.writeString(out.resolve(Manifest.FILE), "format 2\n");
    assertThatThrownBy(this::isFinished).hasMessageContaining("has format 2");
  }

  @Test
  void anUnwritableFolderIsBadInput() throws IOException {
    out = Files.createFile(out.resolve("a file")).resolve("out");
    assertThatThrownBy(() -> open(1, "loose", "a"))
        .isInstanceOf(UserException.class)
        .hasMessageStartingWith("cannot write to the folder " + out);
  }
}

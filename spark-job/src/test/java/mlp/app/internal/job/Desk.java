package mlp.app.internal.job;

import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import mlp.app.internal.store.Folder;
import mlp.app.internal.store.UserException;
import mlp.internal.spec.CaseSpec;

/** A working folder in which tests write jobs and read them. */
final class Desk {
  /** Seven lines; a test adds sections below them. */
  static final String BASE =
      """
      [equation]
      dimension = 3
      horizon = 2.0
      f = "-a * u"
      g = "sum(x^2)"
      [parameters]
      a = 0.5
      """;

  final List<String> warnings = new ArrayList<>();
  private final Path folder;

  Desk(Path folder) {
    this.folder = folder;
  }

  Path write(String name, String text) {
    try {
      Files.createDirectories(folder.resolve(name).getParent());
      return Files.writeString(folder.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Job open(String source, String... assignments) {
    return Job.read(source, List.of(assignments), Folder.at(folder.toString()), warnings::add);
  }

  Workload load(String source, String... assignments) {
    return open(source, assignments).check(1L << 30);
  }

  Workload read(String text, String... assignments) {
    write("job.toml", text);
    return load("job.toml", assignments);
  }

  CaseSpec first(String text, String... assignments) {
    return read(text, assignments).cases().get(0);
  }

  /** The message, with paths relative to the folder. */
  String refusal(String text, String... assignments) {
    UserException refusal =
        catchThrowableOfType(UserException.class, () -> read(text, assignments));
    return Objects.requireNonNull(refusal, "accepted").getMessage().replace(folder + "/", "");
  }
}

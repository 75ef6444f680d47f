package mlp.acceptance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;

/** A process that a test started. Closing kills it, and all that it started in turn. */
record Running(Process process, Path out, Path err) implements AutoCloseable {
  /** Only a guard against hanging: no test asserts how long something takes. */
  private static final Duration PATIENCE = Duration.ofMinutes(4);

  /** Waits for something that this process is to bring about. */
  void await(String what, Callable<Boolean> condition) throws Exception {
    Instant deadline = Instant.now().plus(PATIENCE);
    for (boolean alive = true; !condition.call(); alive = process.isAlive()) {
      if (!alive || Instant.now().isAfter(deadline)) {
        fail("waited in vain for %s:%n%s", what, errors());
      }
      Thread.sleep(25);
    }
  }

  Outcome end() throws Exception {
    await("the end", () -> !process.isAlive());
    return new Outcome(process.exitValue(), Files.readString(out), errors());
  }

  String errors() throws IOException {
    return new String(Files.readAllBytes(err), UTF_8);
  }

  @Override
  public void close() {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    children.forEach(ProcessHandle::destroyForcibly);
  }
}

package mlp.app.internal.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import mlp.app.internal.store.Folder;
import mlp.app.internal.store.UserException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class LeaseTest {
  private static final Duration QUICK = Duration.ofMillis(20);

  /** A rival is given up after six beats; no pause of a busy machine is that long. */
  private static final Duration STEADY = Duration.ofMillis(500);

  private Folder out;

  @BeforeEach
  void chooseFolder(@TempDir Path folder) {
    out = Folder.at(folder.toString());
  }

  @Test
  void aLiveHolderKeepsTheLeaseAndFreesItOnClosing() throws IOException {
    try (Lock holder = Lease.take(out, QUICK, warning -> {})) {
      assertThatThrownBy(() -> Lease.take(out, STEADY, warning -> {}))
          .hasMessageContaining("another run is writing");
      holder.check();
    }
    assertThat(out.list(Lease.FOLDER)).isEmpty();
  }

  @Test
  void theLeaseOfAKilledRunLapses() throws IOException {
    String dead = Lease.FOLDER + "/killed.7.holding";
    out.create(dead).close();
    List<String> warnings = new ArrayList<>();
    Lease.take(out, QUICK, warnings::add).close();
    assertThat(out.exists(dead)).isFalse();
    assertThat(warnings).singleElement().asString().contains("waiting up to");
  }

  @Test
  void aHolderThatWasSilentLearnsOfTheTakeover() throws Exception {
    try (Lock silent = Lease.take(out, Duration.ofSeconds(2), warning -> {})) {
      // A rival's last step, once its patience has run out.
      out.list(Lease.FOLDER).forEach(name -> out.delete(Lease.FOLDER + "/" + name));
      while (catchThrowable(silent::check) == null) {
        Thread.sleep(20);
      }
      assertThatThrownBy(silent::check).hasMessageContaining("another has taken over");
    }
  }

  @Test
  void ofRunsThatStartTogetherExactlyOneWins() throws Exception {
    Callable<Lock> attempt =
        () -> {
          try {
            return Lease.take(out, STEADY, warning -> {});
          } catch (UserException refused) {
            return null;
          }
        };
    ExecutorService runs = Executors.newFixedThreadPool(4);
    List<Lock> winners = new ArrayList<>();
    for (Future<Lock> run : runs.invokeAll(Collections.nCopies(4, attempt))) {
      if (run.get() != null) {
        winners.add(run.get());
      }
    }
    runs.shutdown();
    winners.forEach(Lock::close);
    assertThat(winners).hasSize(1);
  }
}

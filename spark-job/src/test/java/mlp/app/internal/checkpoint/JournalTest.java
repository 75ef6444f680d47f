package mlp.app.internal.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import mlp.app.internal.store.Folder;
import mlp.app.internal.store.StorageException;
import mlp.internal.spec.Fingerprint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
  private static final Fingerprint JOB = Fingerprint.of("job");
  private static final int VALUE_BYTES = 12;
  private static final int RECORD_BYTES = RecordHeader.BYTES + VALUE_BYTES;

  @TempDir Path out;
  private final List<String> warnings = new ArrayList<>();

  private Journal open() {
    return new Journal(Folder.at(out.toString()), 1, JOB, warnings::add);
  }

  /** A journal on a disk whose appends behave as the test says. */
  private Journal open(UnaryOperator<Folder.Appender> change) {
    Folder real = Folder.at(out.toString());
    Object folder =
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {Folder.class},
            (proxy, method, arguments) -> {
              Object result = method.invoke(real, arguments);
              return result instanceof Folder.Appender appender ? change.apply(appender) : result;
            });
    return new Journal((Folder) folder, 1, JOB, warnings::add);
  }

  private static Fingerprint key(int number) {
    return Fingerprint.of("block " + number);
  }

  private static byte[] value(int number) {
    byte[] bytes = new byte[VALUE_BYTES];
    new Random(number).nextBytes(bytes);
    return bytes;
  }

  private Path firstSegment() {
    return out.resolve(new SegmentName(1, 1, JOB.toString()).path());
  }

  private byte[] storeThree() throws IOException {
    try (Journal journal = open()) {
      for (int number = 0; number < 3; number++) {
        journal.put(key(number), value(number));
      }
    }
    return Files.readAllBytes(firstSegment());
  }

  @Test
  void tellsItsOwnValuesFromThoseOfEarlierRuns() throws IOException {
    storeThree();
    try (Journal journal = open()) {
      journal.put(key(3), value(3));
      assertThat(journal.isFromThisRun(key(3))).isTrue();
      journal.flush();
      assertThat(journal.isFromThisRun(key(3))).isTrue();
      assertThat(journal.isFromThisRun(key(2))).isFalse();
    }
  }

  @Test
  void behavesAsAMapAcrossRuns() {
    Random random = new Random(1);
    Map<Fingerprint, byte[]> model = new HashMap<>();
    for (int run = 0; run < 12; run++) {
      try (Journal journal = open()) {
        for (int step = 0; step < 1500; step++) {
          Fingerprint key = key(random.nextInt(4000));
          if (random.nextBoolean()) {
            byte[] value = new byte[random.nextInt(500) == 0 ? 3 << 20 : random.nextInt(60)];
            random.nextBytes(value);
            model.put(key, value);
            journal.put(key, value);
          } else {
            assertThat(Arrays.equals(journal.get(key), model.get(key))).isTrue();
          }
        }
      }
    }
    assertThat(warnings).isEmpty();
  }

  @Test
  void aFileCutAtAnyByteKeepsExactlyItsWholeRecords() throws IOException {
    byte[] whole = storeThree();
    for (int length = 0; length <= whole.length; length++) {
      Files.write(firstSegment(), Arrays.copyOf(whole, length));
      warnings.clear();
      try (Journal journal = open()) {
        for (int number = 0; number < 3; number++) {
          assertThat(journal.get(key(number)))
              .isEqualTo(number < length / RECORD_BYTES ? value(number) : null);
        }
      }
      assertThat(warnings).hasSize(length % RECORD_BYTES == 0 ? 0 : 1);
    }
  }

  @Test
  void aTornFileIsReportedOnceAndSetAside() throws IOException {
    byte[] torn = Arrays.copyOf(storeThree(), 3 * RECORD_BYTES - 1);
    Files.write(firstSegment(), torn);
    for (int run = 0; run < 3; run++) {
      try (Journal journal = open()) {
        assertThat(journal.get(key(1))).isEqualTo(value(1));
      }
    }
    assertThat(warnings).singleElement().asString().contains("set aside");
    assertThat(Path.of(firstSegment() + ".damaged")).hasBinaryContent(torn);
  }

  @Test
  void aDamagedValueIsReportedOnlyUntilItIsDoneAgain() throws IOException {
    byte[] damaged = storeThree();
    damaged[RecordHeader.BYTES] ^= 1;
    Files.write(firstSegment(), damaged);
    try (Journal journal = open()) {
      assertThat(journal.get(key(0))).isNull();
      journal.put(key(0), value(0));
    }
    try (Journal journal = open()) {
      assertThat(journal.get(key(0))).isEqualTo(value(0));
    }
    assertThat(warnings).hasSize(1);
  }

  @Test
  void aFileThatAnOutageHidesIsNotTakenForTorn() throws IOException {
    byte[] whole = storeThree();
    Folder real = Folder.at(out.toString());
    Object down =
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {Folder.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals("open")) {
                throw StorageException.cannot("read", "it", new IOException("Connection reset"));
              }
              return method.invoke(real, arguments);
            });
    new Journal((Folder) down, 1, JOB, warnings::add).close();
    assertThat(warnings).singleElement().asString().contains("cannot be read (Connection reset)");
    assertThat(firstSegment()).hasBinaryContent(whole);
  }

  @Test
  void aFlippedBitAnywhereIsNoticed() throws IOException {
    byte[] whole = storeThree();
    for (int position = 0; position < whole.length; position++) {
      byte[] damaged = whole.clone();
      damaged[position] ^= (byte) (1 << position % 8);
      Files.write(firstSegment(), damaged);
      warnings.clear();
      int hit = position / RECORD_BYTES;
      try (Journal journal = open()) {
        assertThat(journal.get(key(hit))).isNull();
        for (int number = 0; number < hit; number++) {
          assertThat(journal.get(key(number))).isEqualTo(value(number));
        }
      }
      assertThat(warnings).singleElement().asString().contains("torn or damaged");
    }
  }

  @Test
  @Timeout(60)
  void workReachesTheDiskWhileTheRunIsBusyElsewhere() throws Exception {
    try (Journal busy = open()) {
      busy.put(key(0), value(0));
      while (!Files.exists(firstSegment()) || Files.size(firstSegment()) < RECORD_BYTES) {
        Thread.sleep(20);
      }
      try (Journal afterAKill = open()) {
        assertThat(afterAKill.get(key(0))).isEqualTo(value(0));
      }
    }
  }

  @Test
  void aFullDiskIsNamedAndKeepsWhatWasSaved() {
    Journal journal =
        open(
            file ->
                new Wrapped(file) {
                  @Override
                  public boolean append(byte[] bytes) throws IOException {
                    file.append(Arrays.copyOf(bytes, Math.min(bytes.length, RECORD_BYTES + 5)));
                    throw new IOException("No space left on device");
                  }
                });
    journal.put(key(0), value(0));
    assertThatThrownBy(() -> journal.put(key(1), new byte[8 << 20]))
        .isInstanceOf(StorageException.class)
        .hasMessageContainingAll(out.toString(), "No space left on device");
    assertThatThrownBy(journal::close).isInstanceOf(StorageException.class);
    try (Journal later = open()) {
      assertThat(later.get(key(0))).isEqualTo(value(0));
      assertThat(later.get(key(1))).isNull();
    }
  }

  @Test
  void anObjectStoreGetsAFileForEachWrite() {
    byte[] large = new byte[5 << 20];
    try (Journal journal =
        open(
            file ->
                new Wrapped(file) {
                  @Override
                  public boolean append(byte[] bytes) throws IOException {
                    file.append(bytes);
                    file.close();
                    return false;
                  }
                })) {
      journal.put(key(0), large);
      journal.put(key(1), value(1));
    }
    assertThat(SegmentName.in(Folder.at(out.toString()))).hasSize(2);
    try (Journal later = open()) {
      assertThat(later.get(key(0))).hasSameSizeAs(large);
      assertThat(later.get(key(1))).isEqualTo(value(1));
    }
  }

  private abstract static class Wrapped implements Folder.Appender {
    private final Folder.Appender inner;

    Wrapped(Folder.Appender inner) {
      this.inner = inner;
    }

    @Override
    public void close() throws IOException {
      inner.close();
    }
  }
}

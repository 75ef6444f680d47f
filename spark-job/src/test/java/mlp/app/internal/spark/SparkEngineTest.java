package mlp.app.internal.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import mlp.app.internal.store.StorageException;
import mlp.internal.engine.Batch;
import mlp.internal.engine.ThreadEngine;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class SparkEngineTest {
  private static final AtomicInteger RUNNING = new AtomicInteger();
  private static SparkEngine engine;
  private static volatile DeferredEngine changing;

  private interface Work extends Serializable {
    byte[] run(int task, BooleanSupplier cancelled);
  }

  private record Tasks(int tasks, Work work) implements Batch {
    @Override
    public byte[] run(int task, BooleanSupplier cancelled) {
      return work.run(task, cancelled);
    }
  }

  @BeforeAll
  static void start() {
    System.setProperty("spark.default.parallelism", "5000");
    engine = SparkEngine.start("local[2,2]", 0, false, "test"); // Two attempts for each task.
    System.clearProperty("spark.default.parallelism");
  }

  @AfterAll
  static void stop() {
    engine.close();
    assertThat(Startup.running()).isNull();
  }

  private static List<String> outputs(int tasks, Work work) {
    List<String> seen = new ArrayList<>();
    Thread caller = Thread.currentThread();
    engine.run(
        new Tasks(tasks, work),
        "round 1",
        (task, output) -> {
          assertThat(Thread.currentThread()).isSameAs(caller);
          seen.add(task + ":" + new String(output));
        },
        () -> false);
    return seen;
  }

  /** Task 0 ends once another is running; the others run until they are cancelled. */
  private static byte[] endless(int task, BooleanSupplier cancelled) {
    if (task == 0) {
      awaitUntil(() -> RUNNING.get() > 0);
      return new byte[0];
    }
    RUNNING.incrementAndGet();
    awaitUntil(cancelled);
    RUNNING.decrementAndGet();
    throw new CancellationException();
  }

  private static void awaitUntil(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      LockSupport.parkNanos(1_000_000);
    }
  }

  @Test
  void aTaskThatFailsOnceIsDeliveredOnce() {
    Work flaky =
        (task, cancelled) -> {
          if (task == 1 && TaskContext.get().attemptNumber() == 0) {
            throw new IllegalStateException("a passing fault");
          }
          return ("attempt " + TaskContext.get().attemptNumber()).getBytes();
        };
    assertThat(outputs(3, flaky))
        .containsExactlyInAnyOrder("0:attempt 0", "1:attempt 1", "2:attempt 0");
  }

  @Test
  void aTaskThatAlwaysFailsIsExplainedInOneLine() {
    Work broken =
        (task, cancelled) -> {
          throw new IllegalStateException("a lasting fault");
        };
    assertThatThrownBy(() -> outputs(1, broken))
        .isInstanceOf(StorageException.class)
        .hasMessageContaining("a lasting fault")
        .hasMessageNotContaining("\n");
  }

  @Test
  void jobsAreDescribedWithoutTouchingTheCallersProperties() {
    Work read = (task, c) -> TaskContext.get().getLocalProperty("spark.job.description").getBytes();
    assertThat(outputs(1, read)).containsExactly("0:round 1");
    assertThat(Startup.running().getLocalProperty("spark.job.description")).isNull();
  }

  @Test
  void largeOutputsPassThroughKryoWithRequiredRegistration() {
    SparkContext context = Startup.running();
    assertThat(context.env().serializer().getClass().getSimpleName()).isEqualTo("KryoSerializer");
    assertThat(context.getConf().get("spark.kryo.registrationRequired")).isEqualTo("true");
    assertThat(outputs(1, (task, cancelled) -> new byte[3 << 20]).get(0)).hasSize(2 + (3 << 20));
  }

  @Test
  void stoppingCancelsRunningTasks() {
    List<Integer> done = new ArrayList<>();
    Batch batch = new Tasks(50, SparkEngineTest::endless);
    engine.run(batch, "", (task, output) -> done.add(task), () -> !done.isEmpty());
    assertThat(done).containsExactly(0);
    assertBothCoresAreFree();
  }

  @Test
  void aFailingSinkCancelsRunningTasks() {
    Batch batch = new Tasks(50, SparkEngineTest::endless);
    assertThatThrownBy(() -> engine.run(batch, "", (task, output) -> output[0]++, () -> false))
        .isInstanceOf(ArrayIndexOutOfBoundsException.class);
    assertBothCoresAreFree();
  }

  private static void assertBothCoresAreFree() {
    awaitUntil(() -> RUNNING.get() == 0);
    assertThat(outputs(2, (task, cancelled) -> new byte[0])).hasSize(2);
  }

  @Test
  void whatCannotBeSentIsNamed() {
    Object plain = new Object();
    assertThatThrownBy(() -> outputs(1, (task, cancelled) -> plain.toString().getBytes()))
        .hasMessageContaining("not Serializable: java.lang.Object");
  }

  @Test
  void theDefaultParallelismIsNoCountOfCores() {
    assertThat(Startup.running().defaultParallelism()).isEqualTo(5000);
    assertThat(engine.cores()).isEqualTo(2);
  }

  @Test
  void aContextThatWasThereAlreadyIsNotStopped() {
    SparkEngine.start(null, 0, false, "guest").close();
    assertThat(Startup.running()).isNotNull();
  }

  private static DeferredEngine deferred(
      Duration delay, Supplier<SparkEngine> starter, List<String> warnings) {
    return new DeferredEngine(new ThreadEngine(1), delay, starter, warnings::add, () -> false);
  }

  private static byte[] place(int task) {
    return (task + (TaskContext.get() == null ? " on threads" : " on Spark")).getBytes();
  }

  @Test
  void aDeferredSparkTakesTheTasksThatHaveNotBegun() {
    List<String> seen = new ArrayList<>();
    Supplier<SparkEngine> starter =
        () -> {
          awaitUntil(() -> RUNNING.get() > 0);
          return SparkEngine.start(null, 0, false, "guest");
        };
    Work firstWaitsForSpark =
        (task, cancelled) -> {
          if (task == 0) {
            RUNNING.incrementAndGet();
            awaitUntil(() -> changing.cores() == 2);
            RUNNING.decrementAndGet();
          }
          return place(task);
        };
    try (DeferredEngine both = deferred(Duration.ZERO, starter, seen)) {
      changing = both;
      both.run(
          new Tasks(3, firstWaitsForSpark),
          "",
          (task, output) -> seen.add(task + ": " + new String(output)),
          () -> false);
      both.run(
          new Tasks(1, (task, cancelled) -> place(task)),
          "",
          (task, output) -> seen.add("next: " + new String(output)),
          () -> false);
    }
    assertThat(seen)
        .containsExactlyInAnyOrder(
            "0: 0 on threads", "1: 1 on Spark", "2: 2 on Spark", "next: 0 on Spark");
  }

  @Test
  void threadsFinishARunThatEndsEarlyOrWhoseSparkFails() {
    Supplier<SparkEngine> broken =
        () -> {
          throw new IllegalStateException("no port");
        };
    for (Duration delay : List.of(Duration.ofHours(1), Duration.ZERO)) {
      List<String> seen = new ArrayList<>();
      List<String> warnings = new ArrayList<>();
      try (DeferredEngine both = deferred(delay, broken, warnings)) {
        both.run(
            new Tasks(2, (task, cancelled) -> place(task)),
            "",
            (task, output) -> seen.add(new String(output)),
            () -> false);
      }
      assertThat(seen).containsExactly("0 on threads", "1 on threads");
      assertThat(warnings)
          .isEqualTo(
              delay.isZero() ? List.of("the run goes on without Spark: no port") : List.of());
    }
  }

  @Test
  void aLocalContextListensOnLoopbackAndHasNoWebUi() {
    assertThat(Startup.running().env().rpcEnv().address().host()).isEqualTo("127.0.0.1");
    assertThat(engine.webUi()).isEmpty();
  }
}

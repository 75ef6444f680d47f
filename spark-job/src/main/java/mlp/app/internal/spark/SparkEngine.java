package mlp.app.internal.spark;

import java.util.Optional;
import java.util.function.BooleanSupplier;
import mlp.internal.engine.Batch;
import mlp.internal.engine.Engine;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import scala.Option;

/** Runs each batch as one Spark job, with one partition for each task. */
public final class SparkEngine implements Engine, AutoCloseable {
  private final SparkContext context;
  private final boolean owned;

  private SparkEngine(SparkContext context, boolean owned) {
    this.context = context;
    this.owned = owned;
  }

  /**
   * Starts Spark, or joins the context that this JVM has already, as on a managed cluster.
   *
   * @param master null for the one that spark-submit gave, or else local
   * @param threads for a local master; 0 for all cores
   */
  public static SparkEngine start(
      @Nullable String master, int threads, boolean webUi, String appName) {
    SparkContext running = Startup.running();
    return running != null
        ? new SparkEngine(running, false)
        : new SparkEngine(Startup.start(master, threads, webUi, appName), true);
  }

  /** Uses a context that stays the caller's: closing the engine does not stop it. */
  public static SparkEngine on(JavaSparkContext context) {
    return new SparkEngine(context.sc(), false);
  }

  /** Sends a jar of the user's classes to the executors. */
  public void addJar(String pathOrUri) {
    context.addJar(pathOrUri);
  }

  /** The address of Spark's web UI, if that runs. */
  public Optional<String> webUi() {
    Option<String> address = context.uiWebUrl();
    return address.isDefined() ? Optional.of(address.get()) : Optional.empty();
  }

  @Override
  public int cores() {
    return Capacity.cores(context);
  }

  @Override
  public long maxOutputBytes() {
    return Capacity.maxOutputBytes(context.getConf(), Runtime.getRuntime().maxMemory());
  }

  @Override
  public void run(Batch batch, String description, Sink sink, BooleanSupplier stop) {
    if (batch.tasks() > 0 && !stop.getAsBoolean()) {
      try (SparkJob job = SparkJob.submit(context, batch, description)) {
        job.drainTo(sink, stop);
      }
    }
  }

  @Override
  public void close() {
    if (owned) {
      context.stop();
    }
  }
}

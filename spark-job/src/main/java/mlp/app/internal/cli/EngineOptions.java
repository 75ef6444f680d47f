package mlp.app.internal.cli;

import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import mlp.app.internal.store.UserException;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.kernel.Kernels;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where and how widely a job runs. None of these options changes a number. */
final class EngineOptions {
  private static final int MOST_THREADS = 4096;
  private static final int MOST_PARTITIONS = 1_000_000;
  private static final Pattern LOCAL =
      Pattern.compile("local(?:\\[(\\*|[1-9]\\d{0,3})(?:\\s*,\\s*\\d{1,4})?])?");
  private static final Pattern SIZE = Pattern.compile("(\\d{1,7})([kmgt]?)b?");

  /** The rest of a heap is for the job's data, results in flight and Spark itself. */
  private static final double HEAP_SHARE = 0.6;

  enum Kind {
    SPARK,
    THREADS
  }

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "Spark's master. Default: the one that spark-submit gave, else local[*].")
  @Nullable String master;

  @Option(
      names = "--engine",
      paramLabel = "spark|threads",
      description =
          "Default: spark, which a short local run does without. With threads no Spark starts, and"
              + " the bits are the same.")
  Kind kind = Kind.SPARK;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads on this machine. Default: one for each core.")
  @Nullable Integer threads;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "Tasks into which each round of work is cut. Default: to suit the cores.")
  @Nullable Integer partitions;

  @Option(
      names = "--kernel",
      paramLabel = "auto|simd|scalar",
      description = "Default: auto. With simd, fail if the vector kernel cannot be had.")
  KernelChoice kernel = KernelChoice.AUTO;

  @Option(names = "--ui", description = "Start Spark's web UI, and print its address.")
  boolean webUi;

  void validate(Console console) {
    requireRange("--threads", threads, MOST_THREADS);
    requireRange("--partitions", partitions, MOST_PARTITIONS);
    if (master != null && master.matches("|local(?!-cluster).*") && !isLocal(master)) {
      throw new UserException(
          "--master '" + master + "' is not a master; write local[*], local[4] or a cluster's URL");
    }
    if (kind == Kind.THREADS && (master != null || webUi)) {
      console.warn(
          "--engine threads starts no Spark, so " + (webUi ? "--ui" : "--master") + " is ignored");
    }
    String obstacle = kernel == KernelChoice.SIMD ? Kernels.select(kernel).reason() : null;
    if (obstacle != null) {
      throw new UserException("--kernel simd cannot be had: " + obstacle);
    }
  }

  private static void requireRange(String option, @Nullable Integer value, int limit) {
    if (value != null && (value < 1 || value > limit)) {
      throw new UserException(
          option + " must be from 1 to the limit of " + limit + ", not " + value);
    }
  }

  private static boolean isLocal(String master) {
    return LOCAL.matcher(master).matches();
  }

  int localThreads() {
    return threads != null ? threads : Runtime.getRuntime().availableProcessors();
  }

  /**
   * How long a run works on threads before Spark starts. Only the launcher sets the property, and
   * any option that speaks of Spark itself overrides it.
   */
  Duration delayOfSpark() {
    boolean asked =
        master != null || webUi || partitions != null || System.getProperty("spark.master") != null;
    return Duration.ofSeconds(asked ? 0 : Math.max(0, Integer.getInteger("mlp.spark.delay", 0)));
  }

  /** 0 leaves the choice to the solver. */
  int partitions() {
    return partitions != null ? partitions : 0;
  }

  /** The cores of a run on this machine; 0 for a cluster, whose size only Spark knows. */
  int localCores() {
    Matcher local =
        LOCAL.matcher(master != null ? master : System.getProperty("spark.master", "local[*]"));
    if (kind == Kind.SPARK && !local.matches()) {
      return 0;
    }
    if (kind == Kind.THREADS || "*".equals(local.group(1))) {
      return localThreads();
    }
    return local.group(1) == null ? 1 : Integer.parseInt(local.group(1));
  }

  /** The memory that one task may count on, as far as is known before Spark starts. */
  long bytesPerThread() {
    if (localCores() > 0) {
      return (long) (HEAP_SHARE * (double) Runtime.getRuntime().maxMemory() / localCores());
    }
    Matcher size =
        SIZE.matcher(
            System.getProperty("spark.executor.memory", "1g").strip().toLowerCase(Locale.ROOT));
    if (!size.matches()) {
      return Long.MAX_VALUE;
    }
    int unit = size.group(2).isEmpty() ? 2 : 1 + "kmgt".indexOf(size.group(2));
    double heap = Math.scalb(Double.parseDouble(size.group(1)), 10 * unit);
    return (long) (HEAP_SHARE * heap / Math.max(1, Integer.getInteger("spark.executor.cores", 1)));
  }
}

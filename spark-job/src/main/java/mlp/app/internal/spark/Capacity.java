package mlp.app.internal.spark;

import java.time.Duration;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;

/** How much a Spark application can take at once. */
final class Capacity {
  /** Spark's own default for how long executors may take to register. */
  static final Duration REGISTRATION = Duration.ofSeconds(30);

  /** For a cluster with no executor yet. Its first wave is short, and the next sees what came. */
  private static final int GUESSED_SLOTS = 16;

  private Capacity() {}

  static int cores(SparkContext context) {
    // Not defaultParallelism, which is whatever spark.default.parallelism says.
    int registered =
        context.maxNumConcurrentTasks(context.resourceProfileManager().defaultResourceProfile());
    if (context.isLocal()) {
      return Math.max(1, registered);
    }
    boolean young = System.currentTimeMillis() - context.startTime() < REGISTRATION.toMillis();
    return cores(context.getConf(), registered, young);
  }

  /**
   * The task slots to plan for: those that are registered, or twice as many while more may come,
   * since an elastic cluster grows only while tasks wait. Settings only cap this: a cluster may
   * never grant what they ask for.
   */
  static int cores(SparkConf conf, int registered, boolean young) {
    long ceiling = ceiling(conf);
    boolean growing = isElastic(conf) || (young && ceiling != Long.MAX_VALUE);
    long hoped = registered == 0 ? GUESSED_SLOTS : (growing ? 2L : 1L) * registered;
    return (int) Math.max(Math.max(1, registered), Math.min(hoped, ceiling));
  }

  /** The most task slots that the settings allow, or Long.MAX_VALUE. */
  private static long ceiling(SparkConf conf) {
    String key =
        isElastic(conf) ? "spark.dynamicAllocation.maxExecutors" : "spark.executor.instances";
    long executors = conf.getInt(key, 0);
    long cores =
        Math.min(
            conf.getLong("spark.cores.max", Long.MAX_VALUE),
            executors > 0 ? executors * conf.getInt("spark.executor.cores", 1) : Long.MAX_VALUE);
    return cores == Long.MAX_VALUE ? cores : (long) (cores / conf.getDouble("spark.task.cpus", 1));
  }

  static boolean isElastic(SparkConf conf) {
    return conf.getBoolean("spark.dynamicAllocation.enabled", false);
  }

  static int executors(SparkContext context) {
    // The driver is listed too.
    return Math.max(0, context.statusTracker().getExecutorInfos().length - 1);
  }

  /**
   * Spark also counts each task's metrics and speculative twins, and copies results as it reads.
   */
  static long maxOutputBytes(SparkConf conf, long heapBytes) {
    long resultLimit = conf.getSizeAsBytes("spark.driver.maxResultSize", "1g");
    return Math.min(heapBytes / 8, resultLimit == 0 ? Long.MAX_VALUE : resultLimit / 4);
  }
}

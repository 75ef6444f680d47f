package mlp.app.internal.spark;

import java.time.Duration;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;

/** How much a Spark application can take at once. */
final class Capacity {
  /** Spark's own default for how long executors may take to register. */
  static final Duration REGISTRATION = Duration.ofSeconds(30);

  /** Too many tasks cost milliseconds each, while too few leave a cluster idle. */
  private static final int GUESSED_CORES = 64;

  private static final int MOST_CORES = 100_000;

  private Capacity() {}

  static int cores(SparkContext context) {
    if (context.isLocal()) {
      return context.defaultParallelism();
    }
    int registered = executors(context) == 0 ? 0 : context.defaultParallelism();
    boolean young = System.currentTimeMillis() - context.startTime() < REGISTRATION.toMillis();
    return cores(context.getConf(), registered, young);
  }

  /** The task slots of a cluster, counting executors that are asked for and likely to come. */
  static int cores(SparkConf conf, int registered, boolean young) {
    long perExecutor = conf.getInt("spark.executor.cores", 1);
    long expected;
    if (isElastic(conf)) {
      // Executors come only while tasks wait, so with no stated maximum ask for more than there is.
      long most = conf.getInt("spark.dynamicAllocation.maxExecutors", Integer.MAX_VALUE);
      expected =
          most == Integer.MAX_VALUE ? Math.max(GUESSED_CORES, 2L * registered) : most * perExecutor;
    } else if (young || registered == 0) {
      long instances = conf.getInt("spark.executor.instances", 0);
      expected = conf.getLong("spark.cores.max", instances * perExecutor);
    } else {
      expected = 0;
    }
    long cores = Math.min(MOST_CORES, Math.max(registered, expected));
    return (int)
        Math.max(1, (cores == 0 ? GUESSED_CORES : cores) / conf.getInt("spark.task.cpus", 1));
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

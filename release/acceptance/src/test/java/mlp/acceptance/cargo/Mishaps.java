package mlp.acceptance.cargo;

import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.TaskContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.api.plugin.SparkPlugin;
import org.apache.spark.util.TaskCompletionListener;

/**
 * A Spark plugin that spoils chosen task attempts, which an application numbers from 0. The attempt
 * spark.mishaps.fail fails, and those from spark.mishaps.hangFrom to spark.mishaps.hangTo hang.
 */
public final class Mishaps implements SparkPlugin {
  @Override
  public DriverPlugin driverPlugin() {
    return null;
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    return new OnExecutor();
  }

  private static final class OnExecutor implements ExecutorPlugin {
    private long failing;
    private long firstHanging;
    private long lastHanging;

    @Override
    public void init(PluginContext context, Map<String, String> unused) {
      failing = context.conf().getLong("spark.mishaps.fail", -1);
      firstHanging = context.conf().getLong("spark.mishaps.hangFrom", 0);
      lastHanging = context.conf().getLong("spark.mishaps.hangTo", -1);
    }

    @Override
    public void onTaskStart() {
      TaskContext task = TaskContext.get();
      long attempt = task.taskAttemptId();
      if (attempt == failing) {
        // Spark swallows what this method throws. The task now fails when its work is all done.
        TaskCompletionListener failure =
            done -> {
              throw new IllegalStateException("a staged fault");
            };
        task.addTaskCompletionListener(failure);
      }
      while (firstHanging <= attempt && attempt <= lastHanging && !task.isInterrupted()) {
        LockSupport.parkNanos(10_000_000);
      }
    }
  }
}

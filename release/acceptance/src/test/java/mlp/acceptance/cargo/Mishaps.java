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
 * A Spark plugin that spoils the first attempt of chosen tasks. The settings spark.mishaps.fail and
 * spark.mishaps.hang each give the number of a task in the application, counted from 0.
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
    private long hanging;

    @Override
    public void init(PluginContext context, Map<String, String> unused) {
      failing = context.conf().getLong("spark.mishaps.fail", -1);
      hanging = context.conf().getLong("spark.mishaps.hang", -1);
    }

    @Override
    public void onTaskStart() {
      TaskContext task = TaskContext.get();
      if (task.taskAttemptId() == failing) {
        // Spark swallows what this method throws. The task now fails when its work is all done.
        TaskCompletionListener failure =
            done -> {
              throw new IllegalStateException("a staged fault");
            };
        task.addTaskCompletionListener(failure);
      }
      while (task.taskAttemptId() == hanging && !task.isInterrupted()) {
        LockSupport.parkNanos(10_000_000);
      }
    }
  }
}

package mlp.internal.engine;

import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/** Runs tasks on the calling thread, as a task does that solves whole cases. */
public final class InlineEngine implements Engine {
  @Override
  public int cores() {
    return 1;
  }

  @Override
  public long maxOutputBytes() {
    return 1 << 24;
  }

  @Override
  public void run(Batch batch, String description, Sink sink, BooleanSupplier stop) {
    for (int task = 0; task < batch.tasks() && !stop.getAsBoolean(); task++) {
      byte[] output;
      try {
        output = batch.run(task, stop);
      } catch (CancellationException stopped) {
        return;
      }
      sink.accept(task, output);
    }
  }
}

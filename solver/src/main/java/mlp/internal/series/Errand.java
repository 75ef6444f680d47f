package mlp.internal.series;

import mlp.internal.kernel.Kernel;
import mlp.internal.model.NumericalFailure;
import mlp.internal.spec.Bytes;
import org.jspecify.annotations.Nullable;

/** A request to run a {@link Task}, as a {@link Round} is one for samples. */
public final class Errand {
  public final Task task;
  private byte @Nullable [] result;
  private @Nullable String failure;

  public Errand(Task task) {
    this.task = task;
  }

  /** Runs a task, and returns what {@link #finish} takes. */
  public static byte[] run(Task task, Kernel kernel, Runnable checkCancelled) {
    try {
      Bytes.Writer out = new Bytes.Writer();
      task.run(kernel, checkCancelled, out);
      return new Bytes.Writer().optionalText(null).bytes(out.toArray()).toArray();
    } catch (NumericalFailure failure) {
      return new Bytes.Writer().optionalText(failure.reason()).toArray();
    }
  }

  public void finish(byte[] outcome) {
    Bytes.Reader in = new Bytes.Reader(outcome);
    failure = in.optionalText();
    result = failure == null ? in.bytes() : null;
  }

  /** Null if it has failed, or {@code max_seconds} ran out first. */
  public byte @Nullable [] result() {
    return result;
  }

  public @Nullable String failure() {
    return failure;
  }
}

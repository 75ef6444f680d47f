package mlp.internal.series;

import java.io.Serializable;
import mlp.internal.kernel.Kernel;
import mlp.internal.spec.Bytes;

/** Work of a case that is neither a block nor a preparation. It gives the same bytes anywhere. */
public interface Task extends Serializable {
  /** Tells it from the case's other tasks, in a checkpoint. */
  String name();

  /** Says whether it is a fit, which is the same for every seed, or else samples. */
  boolean isFit();

  double draws();

  /** Counted, in nanoseconds of one core. */
  double work();

  /** About so many. */
  double outputBytes();

  /** It may throw {@link mlp.internal.model.NumericalFailure}. */
  void run(Kernel kernel, Runnable checkCancelled, Bytes.Writer out);
}

package mlp.internal.exercise.fit;

import mlp.internal.kernel.Workspace;
import mlp.internal.spec.Bytes;

/** A fitted function of some features. Any thread may use it. */
public sealed interface Surface permits Spline, Network {
  /** Writes one row. The tile of the features ends with a row of ones. */
  void evaluate(Workspace tiles, int features, int out);

  void write(Bytes.Writer out);

  static Surface read(Bytes.Reader in) {
    return in.integer() == Spline.TAG ? Spline.read(in) : Network.read(in);
  }
}

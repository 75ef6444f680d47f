package mlp.internal.quasi;

import java.io.Serializable;
import mlp.internal.spec.Bytes;
import mlp.internal.spec.Fingerprint;

/**
 * Says that a series takes quasi-random points, and how they are turned.
 *
 * @param axis the unit vector, in the coordinates of a path's bridge, along which the first
 *     coordinate of the points goes; empty if they stay as they are
 */
public record Points(float[] axis) implements Serializable {
  /** Changes with anything that changes a quasi-random sample. The names of blocks hold it. */
  public static final int VERSION = 1;

  public static final Points PLAIN = new Points(new float[0]);

  /** What sets its blocks apart in a checkpoint. */
  public String name() {
    Bytes.Writer numbers = new Bytes.Writer();
    for (float entry : axis) {
      numbers.number(entry);
    }
    return "quasi "
        + VERSION
        + (axis.length == 0 ? "" : " along " + Fingerprint.of(numbers.toArray()));
  }
}

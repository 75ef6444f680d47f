package mlp.internal.kernel;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Sixteen xoshiro128++ generators that take turns to fill tiles with random numbers. */
public final class Streams implements Noise.Fusible {
  /**
   * Changes with anything that changes a sample: the generators, the keys, the lanes, the blocks or
   * the order of the arithmetic. Checkpoints record it. Version 2 differs from 1 only in the
   * functions that {@link Op#streamVersion} names, and 3 from 2 only in the paths that say so.
   */
  public static final int VERSION = 3;

  public static final int WIDTH = 16;

  /** Numbers made in one go: few enough to stay in the first-level cache. */
  static final int STRIP = 1024;

  /** Where the state of the generators follows their outputs, and where it ends. */
  public static final int STATE = STRIP;

  public static final int STATE_WORDS = 4 * WIDTH;
  public static final int WORDS = STATE + STATE_WORDS;

  /** Each generator makes whole pairs, so one number of each may be left over. */
  public static final int SLACK = WIDTH;

  private final Kernel kernel;
  private final int[] marked = new int[WORDS - STATE];
  private final int[] bits = new int[WORDS];
  private final float[] floats = new float[STRIP];

  // Only a shared stream has these.
  private @Nullable StripMemory memory;
  private int[] sharedStart = {};
  private int[] mainRoad = {};

  public Streams(Kernel kernel) {
    this.kernel = kernel;
  }

  /** A stream that several samplers take in turn, each from the same place. */
  public static Streams shared(Kernel kernel) {
    Streams streams = new Streams(kernel);
    streams.memory = new StripMemory();
    streams.sharedStart = new int[WORDS - STATE];
    streams.mainRoad = new int[WORDS - STATE];
    return streams;
  }

  /** Sets that place. */
  public void beginShared(StreamKey key) {
    seed(key);
    Objects.requireNonNull(memory).forget();
    System.arraycopy(bits, STATE, sharedStart, 0, sharedStart.length);
  }

  public void restartShared() {
    System.arraycopy(sharedStart, 0, bits, STATE, sharedStart.length);
  }

  /** A shared stream takes its next outputs as the state of another. */
  @Override
  public void beginDetour() {
    if (memory != null) {
      kernel.nextBits(bits, mainRoad.length);
      System.arraycopy(bits, STATE, mainRoad, 0, mainRoad.length);
      System.arraycopy(bits, 0, bits, STATE, mainRoad.length);
    }
  }

  @Override
  public void endDetour() {
    System.arraycopy(mainRoad, 0, bits, STATE, mainRoad.length);
  }

  @Override
  public void seed(StreamKey key) {
    key.seed(bits, STATE);
  }

  @Override
  public void save(double[] cells, int out) {
    for (int word = 0; word < STATE_WORDS; word++) {
      cells[out + word] = bits[STATE + word];
    }
  }

  @Override
  public void restore(double[] cells, int from) {
    for (int word = 0; word < STATE_WORDS; word++) {
      bits[STATE + word] = (int) cells[from + word];
    }
  }

  @Override
  public void mark() {
    System.arraycopy(bits, STATE, marked, 0, marked.length);
  }

  @Override
  public void rewind() {
    System.arraycopy(marked, 0, bits, STATE, marked.length);
  }

  @Override
  public void normals(double[] cells, int out, int size) {
    for (int done = 0; done < size; done += STRIP) {
      int count = Math.min(STRIP, size - done);
      normals(floats, 0, count);
      kernel.widen(floats, 0, cells, out + done, count);
    }
  }

  @Override
  public void normals(float[] noise, int out, int size) {
    for (int done = 0; done < size; done += STRIP) {
      int pairs = pairs(size - done);
      if (memory != null) {
        memory.normals(kernel, bits, noise, out + done, pairs);
      } else {
        kernel.nextBits(bits, 2 * pairs);
        kernel.normals(bits, noise, out + done, pairs);
      }
    }
  }

  @Override
  public void skipNormals(int size) {
    for (int done = 0; done < size; done += STRIP) {
      kernel.nextBits(bits, 2 * pairs(size - done));
    }
  }

  private static int pairs(int wanted) {
    return (Math.min(STRIP, wanted) / 2 + WIDTH - 1) & -WIDTH;
  }

  @Override
  public void uniforms(double[] cells, int out, int lanes) {
    kernel.nextBits(bits, lanes);
    kernel.uniforms(bits, cells, out, lanes);
  }
}

package mlp.internal.kernel.simd;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import mlp.internal.kernel.Streams;

/** Dummy operands on which any loop can run, to warm it up. */
final class ScratchBuffers {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final int LANES = 16;

  /**
   * Every loop must go round, or the JIT would leave that branch out. No loop steps by more than
   * the lanes, and further turns would only cost time: they are interpreted.
   */
  private static final int SIZE = LANES + 1;

  /** A matrix product steps by whole rows, of up to so many lanes. */
  private static final int MOST_LANES = 256;

  private final double[] cells = new double[Math.max(StageWriter.BUFFER, SIZE * MOST_LANES)];
  private final double[][] matrix = {cells};
  private final float[] floats = new float[4 * LANES];
  private final int[] words = new int[Streams.WORDS];

  /** Until it is compiled, and compiled well, a loop allocates its vectors. */
  long bytesAllocatedBy(Gate gate) {
    Arrays.fill(cells, 0.5);
    Arrays.fill(words, 0);
    long before = THREADS.getCurrentThreadAllocatedBytes();
    gate.call(cells, gate.takesMatrix() ? matrix : floats, words, 0, 0, 0, 0, 0, SIZE, LANES);
    return THREADS.getCurrentThreadAllocatedBytes() - before;
  }

  /** Calls that do nothing cost nothing, but count towards the JIT's thresholds. */
  void callIdly(Gate gate, int times) {
    for (int i = 0; i < times; i++) {
      gate.call(cells, floats, words, 0, 0, 0, 0, 0, 0, 0);
    }
  }
}

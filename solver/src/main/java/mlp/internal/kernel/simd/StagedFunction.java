package mlp.internal.kernel.simd;

import static mlp.internal.kernel.simd.StageWriter.SLOT;

import java.util.List;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.simd.StageWriter.Slot;

/**
 * Runs a function as a chain of vector loops, on copies of its arguments. The cells for which these
 * give NaN go to the scalar function, so a rare argument slows down no cell but its own.
 */
final class StagedFunction {
  private static final ThreadLocal<double[]> BUFFERS =
      ThreadLocal.withInitial(() -> new double[StageWriter.BUFFER]);

  private static final int[] NO_WORDS = {};
  private static final int A = Slot.A.start();
  private static final int B = Slot.B.start();
  private static final int RESULT = Slot.RESULT.start();

  /** A cell of such a function takes the scalar kernel about as long as so many additions. */
  private static final int WEIGHT = 16;

  private final Op op;
  private final Gate[] stages;

  StagedFunction(Op op, List<Stage> stages, Gates gates) {
    this.op = op;
    this.stages = new Gate[stages.size()];
    for (int i = 0; i < this.stages.length; i++) {
      this.stages[i] = gates.of(stages.get(i));
    }
  }

  /** As the kernel's map. Returns false, having written nothing, if a loop is not ready. */
  boolean map(double[] cells, int out, int a, int b, int size, int lanes) {
    boolean open = true;
    for (Gate stage : stages) {
      open &= stage.admits((long) WEIGHT * size);
    }
    if (!open) {
      return false;
    }
    double[] buffer = BUFFERS.get();
    for (int done = 0; done < size; done += SLOT) {
      int count = Math.min(SLOT, size - done);
      fetch(cells, a, done, buffer, A, count, lanes);
      if (op.arity() > 1) {
        fetch(cells, b, done, buffer, B, count, lanes);
      }
      for (Gate stage : stages) {
        stage.call(buffer, buffer, NO_WORDS, 0, 0, 0, 0, 0, count, 0);
      }
      finish(buffer, count);
      System.arraycopy(buffer, RESULT, cells, out + done, count);
    }
    return true;
  }

  /** A repeated row is laid out once, and stays. */
  private static void fetch(
      double[] cells, int operand, int done, double[] buffer, int slot, int count, int lanes) {
    if (operand >= 0) {
      System.arraycopy(cells, operand + done, buffer, slot, count);
    } else if (done == 0) {
      for (int row = 0; row < count; row += lanes) {
        System.arraycopy(cells, ~operand, buffer, slot + row, lanes);
      }
    }
  }

  private void finish(double[] buffer, int count) {
    for (int i = 0; i < count; i++) {
      if (Double.isNaN(buffer[RESULT + i])) {
        buffer[RESULT + i] = op.apply(buffer[A + i], buffer[B + i], 0);
      }
    }
  }
}

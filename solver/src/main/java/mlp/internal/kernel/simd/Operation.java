package mlp.internal.kernel.simd;

import java.util.List;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Pass;
import mlp.internal.kernel.ScalarKernel;
import org.jspecify.annotations.Nullable;

/**
 * The vector loops of one operation on tiles. A call may be for a single row, so all that depends
 * only on the operation is worked out beforehand.
 */
final class Operation {
  private static final int[] NO_WORDS = {};

  /** The scalar kernel takes as long to start an operation as for about so many cells. */
  private static final int CALL_CELLS = 16;

  private final Op op;
  private final Gates gates;
  private final boolean commutes;
  private final int operandBits;

  /** The scalar kernel's time for a cell, in additions; 0 if there is no single loop. */
  private final int weight;

  /** By the operands that are one row, as bits. Threads may race to fill it. */
  private final Gate[] loops = new Gate[8];

  private final @Nullable Gate domain;
  private final @Nullable StagedFunction staged;

  Operation(Op op, Gates gates) {
    this.op = op;
    this.gates = gates;
    commutes = op == Op.MULTIPLY_ADD || op == Op.MULTIPLY || op == Op.ADD;
    operandBits = (1 << op.arity()) - 1;
    weight = (Pass.cost(op) + 3) / 4;
    Pass.Domain where = Pass.domain(op);
    domain = where == null ? null : gates.check(where);
    List<Stage> stages = Stage.of(op);
    staged = stages.isEmpty() ? null : new StagedFunction(op, stages, gates);
  }

  /** As the kernel's map. */
  void map(double[] cells, int out, int a, int b, int c, int size, int lanes) {
    // A repeated row goes second where it may, so that fewer loops are compiled.
    int swap = commutes ? (a ^ b) & (a >> 31) : 0;
    if (!attempt(cells, out, a ^ swap, b ^ swap, c, size, lanes)) {
      ScalarKernel.INSTANCE.map(op, cells, out, a, b, c, size, lanes);
    }
  }

  /** Returns false, having written nothing, if the scalar kernel must do it. */
  boolean attempt(double[] cells, int out, int a, int b, int c, int size, int lanes) {
    if (weight == 0) {
      return inStages(cells, out, a, b, size, lanes);
    }
    int signs = a >>> 31 | b >>> 31 << 1 | c >>> 31 << 2;
    Gate loop = loop(size == lanes ? 0 : signs & operandBits);
    long work = (long) weight * size + CALL_CELLS;
    boolean open = loop.admits(work);
    int first = a ^ a >> 31;
    if (domain != null) {
      if (!domain.admits(work)) {
        return false;
      } else if (!domain.call(cells, cells, NO_WORDS, 0, first, 0, 0, 0, a < 0 ? lanes : size, 0)) {
        return inStages(cells, out, a, b, size, lanes);
      }
    }
    return open
        && loop.call(cells, cells, NO_WORDS, out, first, b ^ b >> 31, c ^ c >> 31, 0, size, lanes);
  }

  private boolean inStages(double[] cells, int out, int a, int b, int size, int lanes) {
    return staged != null && staged.map(cells, out, a, b, size, lanes);
  }

  /** Bit i of {@code repeated} says that operand i is one row. */
  Gate loop(int repeated) {
    Gate loop = loops[repeated];
    return loop != null ? loop : makeLoop(repeated);
  }

  private Gate makeLoop(int repeated) {
    Gate loop =
        gates.named(
            List.of(op, repeated), draft -> LoopWriter.write(Passes.map(op, repeated), draft));
    loops[repeated] = loop;
    return loop;
  }
}

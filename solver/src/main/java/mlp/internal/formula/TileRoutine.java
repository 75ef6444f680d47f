package mlp.internal.formula;

import java.util.List;
import mlp.internal.formula.TileProgram.Operation;
import mlp.internal.formula.TileProgram.Place;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import org.jspecify.annotations.Nullable;

/** A {@link TileProgram} bound to one thread's workspace. */
final class TileRoutine implements Routine {
  /**
   * The output and three arguments, each as a slot and an offset, then the output's rows. The slot
   * of a repeated row has its sign bit set.
   */
  private static final int OPERATION_WORDS = 9;

  private static final int SLOT_BITS = 7;

  private final Workspace workspace;
  private final Operation[] operations;
  private final int[] code;
  private final int scratchRows;
  private final int[] slots = new int[SLOT_BITS + 1];

  /** The Op of each operation that maps, and null for the others. */
  private final @Nullable Op[] ops;

  TileRoutine(TileProgram program, Workspace workspace) {
    this.workspace = workspace;
    this.operations = program.operations.toArray(Operation[]::new);
    this.scratchRows = program.scratchRows;
    slots[TileProgram.CONSTANTS] = workspace.push(0);
    for (Node constant : program.constants) {
      for (int row = 0; row < constant.rows(); row++) {
        workspace.constant(constant.value(row));
      }
    }
    code = new int[OPERATION_WORDS * operations.length];
    ops = new Op[operations.length];
    for (int index = 0, word = 0; index < operations.length; index++) {
      Operation operation = operations[index];
      ops[index] = operation.kind() instanceof Node.Mapped mapped ? mapped.op() : null;
      List<Place> arguments = operation.arguments();
      for (int i = -1; i < 3; i++) {
        Place place = i < 0 ? operation.out() : arguments.get(Math.min(i, arguments.size() - 1));
        boolean repeated = ops[index] != null && place.rows() < operation.out().rows();
        code[word++] = place.slot() | (repeated ? Integer.MIN_VALUE : 0);
        code[word++] = workspace.row(0, place.row());
      }
      code[word++] = operation.out().rows();
    }
  }

  @Override
  public void run(int first, int second, int third, int fourth, int fifth) {
    slots[0] = first;
    slots[1] = second;
    slots[2] = third;
    slots[3] = fourth;
    slots[4] = fifth;
    slots[TileProgram.SCRATCH] = workspace.push(scratchRows);

    for (int i = 0, word = 0; i < ops.length; i++, word += OPERATION_WORDS) {
      int out = operand(word);
      int a = operand(word + 2);
      int b = operand(word + 4);
      Op op = ops[i];
      if (op != null) {
        workspace.map(op, out, a, b, operand(word + 6), code[word + 8]);
      } else {
        reshape(operations[i], out, a, b, operand(word + 6));
      }
    }
    workspace.pop(slots[TileProgram.SCRATCH]);
  }

  private int operand(int word) {
    return (slots[code[word] & SLOT_BITS] + code[word + 1]) ^ (code[word] >> 31);
  }

  private void reshape(Operation operation, int out, int a, int b, int c) {
    int rows = operation.arguments().get(0).rows();

    if (operation.kind() instanceof Node.Reduced reduced) {
      workspace.reduce(reduced.reduction(), out, a, b, rows);
    } else if (operation.kind() instanceof Node.MatrixProduct product) {
      workspace.multiply(product.matrix(), out, a);
    } else if (operation.kind() instanceof Node.Embedded embedded) {
      workspace.fill(out, operation.out().rows(), 0);
      workspace.copy(a, workspace.row(out, embedded.from()), rows);
    } else if (operation.kind() instanceof Node.LookUp lookUp) {
      lookUp
          .table()
          .derivativesAt(lookUp.derivatives(), workspace.cells(), out, a, b, c, workspace.lanes());
    } else {
      cofactors(out, a, rows);
    }
  }

  /**
   * The product of the rows before, times that of the rows after: no division, so zeros are safe.
   */
  private void cofactors(int out, int a, int rows) {
    int running = workspace.constant(1);
    for (int row = 0; row < rows; row++) {
      workspace.copy(running, workspace.row(out, row), 1);
      workspace.map(Op.MULTIPLY, running, running, workspace.row(a, row), 1);
    }
    workspace.fill(running, 1, 1);
    for (int row = rows - 1; row >= 0; row--) {
      workspace.map(Op.MULTIPLY, workspace.row(out, row), workspace.row(out, row), running, 1);
      workspace.map(Op.MULTIPLY, running, running, workspace.row(a, row), 1);
    }
    workspace.pop(running);
  }
}

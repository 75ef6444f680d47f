package mlp.internal.kernel.simd;

import static mlp.internal.kernel.simd.Assembler.FROM;
import static mlp.internal.kernel.simd.Assembler.OUT;
import static mlp.internal.kernel.simd.Element.DOUBLE;

import java.util.List;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.ScalarKernel;

/**
 * A matrix times a tile, a few rows of the result at a time. Their sums stay in registers and share
 * each load of the tile. Every sum still adds its terms first to last, as the scalar kernel does.
 *
 * <p>It leaves out the zeros at the ends of the rows if the tile is finite. Their terms are then
 * ±0, and a sum that starts at +0 is never −0, so they would change no bit.
 */
final class MatrixProduct {
  private static final int COLUMNS = LoopWriter.MOST_COLUMNS;

  /** Eight sums and their operands fit the sixteen registers of AVX2. */
  static final int ROWS = 8 / COLUMNS;

  // The loop's arguments after the output.
  private static final int TILE = OUT + 1;
  private static final int GROUP = OUT + 2;

  private final Gates gates;

  /** By the logarithm of the lanes. Threads may race to fill it. */
  private final Gate[] loops = new Gate[Integer.SIZE];

  MatrixProduct(Gates gates) {
    this.gates = gates;
  }

  /** As the kernel's multiply. */
  void run(Kernel kernel, double[][] matrix, double[] cells, int out, int a, int lanes) {
    int width = matrix[0].length;
    Gate gate = gate(lanes);
    if (!gate.admits((long) matrix.length * width * lanes)) {
      ScalarKernel.INSTANCE.multiply(matrix, cells, out, a, lanes);
      return;
    }
    RowGroups groups = RowGroups.of(matrix);
    boolean skips = groups.sparse() && kernel.isFinite(cells, a, width * lanes);
    for (int group = 0; group < groups.ends().length; group++) {
      int from = skips ? groups.starts()[group] : 0;
      int to = skips ? groups.ends()[group] : width;
      for (int lane = 0; lane < lanes; lane += COLUMNS * Species.STEP) {
        gate.call(cells, matrix, groups.rows(), out + lane, a + lane, group * ROWS, 0, from, to, 0);
      }
    }
  }

  private Gate gate(int lanes) {
    int index = Integer.numberOfTrailingZeros(lanes);
    Gate gate = loops[index];
    if (gate == null) {
      gate = gates.named(List.of("matrix", lanes), draft -> loop(lanes));
      loops[index] = gate;
    }
    return gate;
  }

  /**
   * For one group and a few lanes, over a range of the matrix's columns. The lanes are a constant,
   * so that the JIT takes the checks of the indices out of the loop.
   */
  private static Loop loop(int lanes) {
    Assembler code = new Assembler();
    int stride = code.integer(lanes);
    int[] entries = new int[ROWS];
    Vectors[] sums = new Vectors[ROWS];
    for (int i = 0; i < ROWS; i++) {
      entries[i] = code.matrixRow(row(code, i));
      sums[i] = code.zeros(COLUMNS);
    }
    code.loop(
        code.integer(1),
        () -> {
          Vectors terms = code.load(DOUBLE, code.sum(TILE, code.product(FROM, stride)), COLUMNS);
          for (int i = 0; i < ROWS; i++) {
            Vectors products = terms.mul(code.entry(entries[i], FROM));
            code.assign(sums[i], code.current(sums[i]).add(products));
          }
        });
    for (int i = 0; i < ROWS; i++) {
      code.store(code.current(sums[i]), code.sum(OUT, code.product(row(code, i), stride)), COLUMNS);
    }
    code.end(null);
    return code.define().withMatrix();
  }

  private static int row(Assembler code, int index) {
    return code.wordAt(code.sum(GROUP, code.integer(index)));
  }
}

package mlp.internal.kernel.simd;

import static mlp.internal.kernel.simd.Assembler.FROM;
import static mlp.internal.kernel.simd.Assembler.LANES;
import static mlp.internal.kernel.simd.Assembler.OUT;
import static mlp.internal.kernel.simd.Element.DOUBLE;

/**
 * A matrix times a tile, a few rows of the result at a time. Their sums stay in registers and share
 * each load of the tile. Every sum still adds its terms first to last, as the scalar kernel does.
 */
final class MatrixProduct {
  private static final int COLUMNS = LoopWriter.MOST_COLUMNS;

  /** Eight sums and their operands fit the sixteen registers of AVX2. */
  private static final int ROWS = 8 / COLUMNS;

  // The loop's arguments after the output.
  private static final int TILE = OUT + 1;
  private static final int FIRST_ROW = OUT + 2;
  private static final int LAST_ROW = OUT + 3;

  private static final int[] NO_WORDS = {};

  private MatrixProduct() {}

  /** As the kernel's multiply, through the gate of {@link #loop}. */
  static void run(Gate gate, double[][] matrix, double[] cells, int out, int a, int lanes) {
    int size = matrix[0].length * lanes;
    for (int row = 0; row < matrix.length; row += ROWS) {
      gate.call(cells, matrix, NO_WORDS, out, a, row, matrix.length - 1, 0, size, lanes);
    }
  }

  /** Past the end of the matrix, it does the last row again. */
  static Loop loop() {
    Assembler code = new Assembler();
    int[] entries = new int[ROWS];
    int[] outputs = new int[ROWS];
    Vectors[] sums = new Vectors[ROWS];
    for (int i = 0; i < ROWS; i++) {
      int row = code.least(code.sum(FIRST_ROW, code.integer(i)), LAST_ROW);
      entries[i] = code.matrixRow(row);
      outputs[i] = code.sum(code.sum(OUT, FROM), code.product(row, LANES));
      sums[i] = code.zeros(COLUMNS);
    }
    int column = code.integer(0);
    code.loop(
        LANES,
        () -> {
          Vectors terms = code.load(DOUBLE, code.sum(TILE, FROM), COLUMNS);
          for (int i = 0; i < ROWS; i++) {
            Vectors products = terms.mul(code.entry(entries[i], column));
            code.assign(sums[i], code.current(sums[i]).add(products));
          }
          code.advance(column, code.integer(1));
        });
    for (int i = 0; i < ROWS; i++) {
      code.store(code.current(sums[i]), outputs[i], COLUMNS);
    }
    code.end(null);
    return code.define().inColumnsOf(COLUMNS * Species.STEP).withMatrix();
  }
}

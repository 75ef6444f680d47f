package mlp.internal.kernel;

import java.util.Arrays;

/** The kernel in plain Java: the fallback, and the definition of the vector kernel's bits. */
public final class ScalarKernel implements Kernel {
  public static final ScalarKernel INSTANCE = new ScalarKernel();

  private static final ThreadLocal<BoxMuller> BOX_MULLER = ThreadLocal.withInitial(BoxMuller::new);

  private ScalarKernel() {}

  @Override
  public void map(Op op, double[] cells, int out, int a, int b, int c, int size, int lanes) {
    int second = op.arity() > 1 ? b : a;
    int third = op.arity() > 2 ? c : a;
    if ((a | second | third) >= 0) {
      mapRow(op, cells, out, a, second, third, size);
    } else if (op == Op.MULTIPLY_ADD && (a ^ b) < 0 && c >= 0) {
      for (int lane = 0; lane < lanes; lane += 4) {
        int tile = Math.max(a, b) + lane;
        scaleFourLanes(cells, out + lane, tile, ~Math.min(a, b) + lane, c + lane, size, lanes);
      }
    } else {
      for (int done = 0; done < size; done += lanes) {
        mapRow(op, cells, out + done, row(a, done), row(second, done), row(third, done), lanes);
      }
    }
  }

  private static int row(int operand, int offset) {
    return operand < 0 ? ~operand : operand + offset;
  }

  /** Rows are short, so this commonest of operations goes down them, with its factors at hand. */
  private static void scaleFourLanes(
      double[] cells, int out, int a, int factors, int c, int size, int lanes) {
    double first = cells[factors];
    double second = cells[factors + 1];
    double third = cells[factors + 2];
    double fourth = cells[factors + 3];
    for (int i = 0; i < size; i += lanes) {
      cells[out + i] = cells[a + i] * first + cells[c + i];
      cells[out + i + 1] = cells[a + i + 1] * second + cells[c + i + 1];
      cells[out + i + 2] = cells[a + i + 2] * third + cells[c + i + 2];
      cells[out + i + 3] = cells[a + i + 3] * fourth + cells[c + i + 3];
    }
  }

  private static void mapRow(Op op, double[] cells, int out, int a, int b, int c, int lanes) {
    switch (op) {
      case MULTIPLY_ADD -> multiplyAddRow(cells, out, a, b, c, lanes);
      case MULTIPLY, ADD, SUBTRACT, DIVIDE -> arithmeticRow(op, cells, out, a, b, lanes);
      default -> {
        for (int i = 0; i < lanes; i++) {
          cells[out + i] = op.apply(cells[a + i], cells[b + i], cells[c + i]);
        }
      }
    }
  }

  private static void multiplyAddRow(double[] cells, int out, int a, int b, int c, int lanes) {
    for (int i = 0; i < lanes; i++) {
      cells[out + i] = cells[a + i] * cells[b + i] + cells[c + i];
    }
  }

  private static void arithmeticRow(Op op, double[] cells, int out, int a, int b, int lanes) {
    for (int i = 0; i < lanes; i++) {
      double x = cells[a + i];
      double y = cells[b + i];
      cells[out + i] =
          op == Op.MULTIPLY ? x * y : op == Op.ADD ? x + y : op == Op.SUBTRACT ? x - y : x / y;
    }
  }

  @Override
  public void reduce(
      Reduction reduction, double[] cells, int out, int a, int b, int size, int lanes) {
    if (reduction == Reduction.DOT) {
      for (int lane = 0; lane < lanes; lane += 4) {
        dotOfFourLanes(cells, out + lane, a + lane, b + lane, size, lanes);
      }
      return;
    }
    Arrays.fill(cells, out, out + lanes, reduction.start());
    for (int row = a; row < a + size; row += lanes) {
      for (int lane = 0; lane < lanes; lane++) {
        cells[out + lane] = reduction.fold(cells[out + lane], cells[row + lane], 0);
      }
    }
  }

  /** Four sums at once hide the latency of an addition. */
  private static void dotOfFourLanes(double[] cells, int out, int a, int b, int size, int lanes) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    for (int i = 0; i < size; i += lanes) {
      first += cells[a + i] * cells[b + i];
      second += cells[a + i + 1] * cells[b + i + 1];
      third += cells[a + i + 2] * cells[b + i + 2];
      fourth += cells[a + i + 3] * cells[b + i + 3];
    }
    cells[out] = first;
    cells[out + 1] = second;
    cells[out + 2] = third;
    cells[out + 3] = fourth;
  }

  @Override
  public void multiply(double[][] matrix, double[] cells, int out, int a, int lanes) {
    for (int row = 0; row < matrix.length; row++) {
      for (int lane = 0; lane < lanes; lane += 4) {
        weighFourLanes(matrix[row], cells, out + row * lanes + lane, a + lane, lanes);
      }
    }
  }

  private static void weighFourLanes(double[] weights, double[] cells, int out, int a, int lanes) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    for (int column = 0, i = a; column < weights.length; column++, i += lanes) {
      double weight = weights[column];
      first += cells[i] * weight;
      second += cells[i + 1] * weight;
      third += cells[i + 2] * weight;
      fourth += cells[i + 3] * weight;
    }
    cells[out] = first;
    cells[out + 1] = second;
    cells[out + 2] = third;
    cells[out + 3] = fourth;
  }

  @Override
  public boolean isFinite(double[] cells, int a, int size) {
    for (int i = a; i < a + size; i++) {
      if (!Double.isFinite(cells[i])) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void tally(double[] cells, int sample, int sums, int size) {
    for (int i = 0; i < size; i++) {
      double deviation = cells[sample + i] - cells[sums + i];
      cells[sample + i] = 0;
      cells[sums + size + i] += deviation;
      cells[sums + 2 * size + i] += deviation * deviation;
    }
  }

  @Override
  public void nextBits(int[] bits, int count) {
    int width = Streams.WIDTH;
    for (int stream = 0; stream < width; stream++) {
      int state = Streams.STATE + stream;
      int s0 = bits[state];
      int s1 = bits[state + width];
      int s2 = bits[state + 2 * width];
      int s3 = bits[state + 3 * width];
      for (int i = stream; i < count; i += width) {
        bits[i] = Integer.rotateLeft(s0 + s3, 7) + s0;
        int shifted = s1 << 9;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = Integer.rotateLeft(s3, 11);
      }
      bits[state] = s0;
      bits[state + width] = s1;
      bits[state + 2 * width] = s2;
      bits[state + 3 * width] = s3;
    }
  }

  @Override
  public void normals(int[] bits, float[] normals, int out, int pairs) {
    BOX_MULLER.get().fill(bits, normals, out, pairs);
  }

  @Override
  public void quantiles(int[] words, int from, float[] normals, int out, int size) {
    NormalQuantile.fill(words, from, normals, out, size);
  }

  @Override
  public void rotate(float[] floats, int a, int b, int factors, int size) {
    float c = floats[factors];
    float s = floats[factors + Streams.WIDTH];
    for (int i = 0; i < size; i++) {
      float first = floats[a + i];
      float second = floats[b + i];
      floats[a + i] = first * c + second * s;
      floats[b + i] = first * s - second * c;
    }
  }

  @Override
  public void reflect(float[] floats, int a, int v, int size, int lanes) {
    int products = v + size;
    Arrays.fill(floats, products, products + lanes, 0);
    for (int row = 0; row < size; row += lanes) {
      for (int lane = 0; lane < lanes; lane++) {
        floats[products + lane] += floats[a + row + lane] * floats[v + row + lane];
      }
    }
    for (int row = 0; row < size; row += lanes) {
      for (int lane = 0; lane < lanes; lane++) {
        floats[a + row + lane] -= floats[products + lane] * floats[v + row + lane];
      }
    }
  }

  @Override
  public void widen(float[] floats, int from, double[] cells, int out, int size) {
    for (int i = 0; i < size; i++) {
      cells[out + i] = floats[from + i];
    }
  }

  @Override
  public void uniforms(int[] bits, double[] cells, int out, int size) {
    for (int i = 0; i < size; i++) {
      cells[out + i] = bits[i] * 0x1p-32 + (0.5 + 0x1p-33);
    }
  }
}

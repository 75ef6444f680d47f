package mlp.internal.kernel.simd;

import static jdk.incubator.vector.VectorOperators.GE;
import static jdk.incubator.vector.VectorOperators.LE;

import jdk.incubator.vector.DoubleVector;
import mlp.internal.kernel.Kernel;

/** Lets through only an operand that lies within bounds: b if {@code second} is 1, a if 0. */
record Guard(int second, double low, double high) implements Loop {
  @Override
  public boolean run(
      Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
    double[] cells = (double[]) doubles;
    int operand = a + second * (b - a);
    int start = Kernel.at(operand, 0, lanes);
    int count = Kernel.at(operand, size - 1, lanes) + 1 - start;
    for (int i = 0; i < count; i += Doubles.STEP) {
      DoubleVector x = DoubleVector.fromArray(Doubles.SPECIES, cells, start + i);
      if (!x.compare(GE, low).and(x.compare(LE, high)).allTrue()) {
        return false;
      }
    }
    return true;
  }
}

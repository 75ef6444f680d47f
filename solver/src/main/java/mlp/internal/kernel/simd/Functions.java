package mlp.internal.kernel.simd;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.LT;
import static jdk.incubator.vector.VectorOperators.XOR;
import static mlp.internal.kernel.Elementary.F11;
import static mlp.internal.kernel.Elementary.F13;
import static mlp.internal.kernel.Elementary.F15;
import static mlp.internal.kernel.Elementary.F17;
import static mlp.internal.kernel.Elementary.F19;
import static mlp.internal.kernel.Elementary.F3;
import static mlp.internal.kernel.Elementary.F5;
import static mlp.internal.kernel.Elementary.F7;
import static mlp.internal.kernel.Elementary.F9;
import static mlp.internal.kernel.Elementary.ROUNDER;
import static mlp.internal.kernel.simd.Doubles.SPECIES;
import static mlp.internal.kernel.simd.Doubles.STEP;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import mlp.internal.kernel.Elementary;

/** {@link Elementary}'s functions, operation for operation, for arguments within their ranges. */
enum Functions implements Loop {
  EXP {
    @Override
    public boolean run(
        Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
      double[] cells = (double[]) doubles;
      for (int i = 0; i < size; i += STEP) {
        DoubleVector x = fromArray(SPECIES, cells, a + i);
        DoubleVector rounded = x.mul(Elementary.LOG2_E).add(ROUNDER);
        DoubleVector k = rounded.sub(ROUNDER);
        DoubleVector r = x.sub(k.mul(Elementary.LN2_HIGH)).sub(k.mul(Elementary.LN2_LOW));
        DoubleVector z = r.mul(r);
        DoubleVector even = z.add(840).mul(z).add(75600).mul(z).add(665280);
        DoubleVector odd = z.mul(42).add(10080).mul(z).add(332640).mul(r);
        DoubleVector p = even.add(odd).div(even.sub(odd));
        LongVector exponent = rounded.reinterpretAsLongs().lanewise(LSHL, 52);
        p.reinterpretAsLongs().add(exponent).reinterpretAsDoubles().intoArray(cells, out + i);
      }
      return true;
    }
  },
  LOG {
    @Override
    public boolean run(
        Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
      double[] cells = (double[]) doubles;
      for (int i = 0; i < size; i += STEP) {
        LongVector bits = fromArray(SPECIES, cells, a + i).reinterpretAsLongs();
        bits = bits.add(Elementary.ONE_BITS - Elementary.ROOT_HALF_BITS);
        LongVector exponent = bits.lanewise(LSHR, 52).add(TWO_TO_52_BITS);
        DoubleVector k = exponent.reinterpretAsDoubles().sub(0x1p52 + 1023);
        DoubleVector m =
            bits.and(Elementary.FRACTION_BITS)
                .add(Elementary.ROOT_HALF_BITS)
                .reinterpretAsDoubles();
        DoubleVector s = m.sub(1).div(m.add(1));
        DoubleVector z = s.mul(s);
        DoubleVector p = z.mul(2.0 / 19).add(2.0 / 17).mul(z).add(2.0 / 15).mul(z).add(2.0 / 13);
        p = p.mul(z).add(2.0 / 11).mul(z).add(2.0 / 9).mul(z).add(2.0 / 7).mul(z).add(2.0 / 5);
        p = p.mul(z).add(2.0 / 3).mul(z).add(2);
        p.mul(s).add(k.mul(Elementary.LN2_HIGH + Elementary.LN2_LOW)).intoArray(cells, out + i);
      }
      return true;
    }
  };

  private static final long TWO_TO_52_BITS = Double.doubleToRawLongBits(0x1p52);

  /** Brings the argument of sin(x + π·shift) within ±π/2, with the sign of the result. */
  record Angle(double shift) implements Loop {
    @Override
    public boolean run(
        Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
      double[] cells = (double[]) doubles;
      for (int i = 0; i < size; i += STEP) {
        DoubleVector x = fromArray(SPECIES, cells, a + i);
        DoubleVector rounded = x.mul(1 / Math.PI).add(shift).add(ROUNDER);
        DoubleVector turns = rounded.sub(ROUNDER).sub(shift);
        x = x.sub(turns.mul(Elementary.PI_HIGH)).sub(turns.mul(Elementary.PI_MIDDLE));
        LongVector reduced = x.sub(turns.mul(Elementary.PI_LOW)).reinterpretAsLongs();
        LongVector sign = rounded.reinterpretAsLongs().lanewise(LSHL, 63);
        reduced.lanewise(XOR, sign).reinterpretAsDoubles().intoArray(cells, out + i);
      }
      return true;
    }
  }

  /** Reads a, or if {@code inPlace} is 1, what {@link Angle} wrote to the output. */
  record AcuteSine(int inPlace) implements Loop {
    @Override
    public boolean run(
        Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
      double[] cells = (double[]) doubles;
      int from = a + inPlace * (out - a);
      for (int i = 0; i < size; i += STEP) {
        DoubleVector r = fromArray(SPECIES, cells, from + i);
        DoubleVector z = r.mul(r);
        DoubleVector p = z.mul(-F19).add(F17).mul(z).sub(F15).mul(z).add(F13).mul(z).sub(F11);
        p = p.mul(z).add(F9).mul(z).sub(F7).mul(z).add(F5).mul(z).sub(F3);
        DoubleVector sine = p.mul(z).mul(r).add(r);
        sine.blend(1, sine.compare(GT, 1 - 0x1p-51))
            .blend(-1, sine.compare(LT, 0x1p-51 - 1))
            .intoArray(cells, out + i);
      }
      return true;
    }
  }
}

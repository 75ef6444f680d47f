package mlp.internal.kernel.simd;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.F2D;
import static jdk.incubator.vector.VectorOperators.I2D;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static mlp.internal.kernel.Streams.WIDTH;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;
import mlp.internal.kernel.BoxMuller;

/** Xoshiro128++ and {@link BoxMuller}, one generator to a vector lane. */
final class Noise {
  private static final VectorSpecies<Integer> INTS = Doubles.SPECIES.withLanes(int.class);
  private static final VectorSpecies<Float> FLOATS = Doubles.SPECIES.withLanes(float.class);
  private static final VectorShape HALF =
      VectorShape.forBitSize(Doubles.SPECIES.vectorBitSize() / 2);
  private static final VectorSpecies<Integer> HALF_INTS = INTS.withShape(HALF);
  private static final VectorSpecies<Float> HALF_FLOATS = FLOATS.withShape(HALF);
  static final int STEP = INTS.length();

  private Noise() {}

  /** Advances the {@link #STEP} generators from {@code first} on. */
  static void nextBits(int[] state, int first, int[] bits, int count) {
    IntVector s0 = IntVector.fromArray(INTS, state, first);
    IntVector s1 = IntVector.fromArray(INTS, state, first + WIDTH);
    IntVector s2 = IntVector.fromArray(INTS, state, first + 2 * WIDTH);
    IntVector s3 = IntVector.fromArray(INTS, state, first + 3 * WIDTH);
    for (int i = first; i < count; i += WIDTH) {
      IntVector sum = s0.add(s3);
      sum.lanewise(LSHL, 7).or(sum.lanewise(LSHR, 25)).add(s0).intoArray(bits, i);
      IntVector shifted = s1.lanewise(LSHL, 9);
      s2 = s2.lanewise(XOR, s0);
      s3 = s3.lanewise(XOR, s1);
      s1 = s1.lanewise(XOR, s2);
      s0 = s0.lanewise(XOR, s3);
      s2 = s2.lanewise(XOR, shifted);
      s3 = s3.lanewise(LSHL, 11).or(s3.lanewise(LSHR, 21));
    }
    s0.intoArray(state, first);
    s1.intoArray(state, first + WIDTH);
    s2.intoArray(state, first + 2 * WIDTH);
    s3.intoArray(state, first + 3 * WIDTH);
  }

  static void lengths(int[] bits, float[] normals, int pairs) {
    for (int i = 0; i < pairs; i += STEP) {
      IntVector odd = IntVector.fromArray(INTS, bits, i).lanewise(LSHR, 1).or(1);
      IntVector fields = odd.convertShape(I2F, FLOATS, 0).reinterpretAsInts();
      fields = fields.add(BoxMuller.ONE_BITS - BoxMuller.ROOT_HALF_BITS);
      IntVector exponent = fields.lanewise(LSHR, 23).sub(BoxMuller.UNIT_EXPONENT);
      FloatVector k = (FloatVector) exponent.convertShape(I2F, FLOATS, 0);
      FloatVector m =
          fields.and(BoxMuller.FRACTION_BITS).add(BoxMuller.ROOT_HALF_BITS).reinterpretAsFloats();
      FloatVector s = m.sub(1).div(m.add(1));
      FloatVector z = s.mul(s);
      FloatVector p = z.mul(-2f / 9).sub(2f / 7).mul(z).sub(2f / 5).mul(z).sub(2f / 3);
      p.mul(z).sub(2).mul(s).sub(k.mul(BoxMuller.LN2)).sqrt().intoArray(normals, i);
    }
  }

  static void directions(int[] bits, float[] normals, int pairs) {
    for (int i = 0; i < pairs; i += STEP) {
      IntVector word = IntVector.fromArray(INTS, bits, pairs + i);
      FloatVector angle = (FloatVector) word.lanewise(ASHR, 2).convertShape(I2F, FLOATS, 0);
      angle = angle.mul(BoxMuller.RADIANS);
      FloatVector z = angle.mul(angle);
      FloatVector sine = z.mul(1f / 362880).sub(1f / 5040).mul(z).add(1f / 120).mul(z);
      sine = sine.sub(1f / 6).mul(z).add(1).mul(angle);
      FloatVector cosine = z.mul(1f / 40320).sub(1f / 720).mul(z).add(1f / 24).mul(z);
      cosine = cosine.sub(0.5f).mul(z).add(1);
      FloatVector length = FloatVector.fromArray(FLOATS, normals, i);
      IntVector first = cosine.add(sine).mul(length).reinterpretAsInts();
      first.lanewise(XOR, word.lanewise(LSHL, 31)).reinterpretAsFloats().intoArray(normals, i);
      IntVector second = cosine.sub(sine).mul(length).reinterpretAsInts();
      IntVector sign = word.lanewise(LSHR, 1).lanewise(LSHL, 31);
      second.lanewise(XOR, sign).reinterpretAsFloats().intoArray(normals, pairs + i);
    }
  }

  static void widen(float[] from, double[] cells, int out, int size) {
    for (int i = 0; i < size; i += Doubles.STEP) {
      FloatVector narrow = FloatVector.fromArray(HALF_FLOATS, from, i);
      ((DoubleVector) narrow.convertShape(F2D, Doubles.SPECIES, 0)).intoArray(cells, out + i);
    }
  }

  static void uniforms(int[] bits, double[] cells, int out, int size) {
    for (int i = 0; i < size; i += Doubles.STEP) {
      IntVector words = IntVector.fromArray(HALF_INTS, bits, i);
      DoubleVector signed = (DoubleVector) words.convertShape(I2D, Doubles.SPECIES, 0);
      signed.mul(0x1p-32).add(0.5 + 0x1p-33).intoArray(cells, out + i);
    }
  }
}

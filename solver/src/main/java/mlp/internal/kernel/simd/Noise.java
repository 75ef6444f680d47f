package mlp.internal.kernel.simd;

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
import mlp.internal.kernel.Streams;

/** Xoshiro128++ and {@link BoxMuller}, one generator to a vector lane. */
enum Noise implements Loop {
  /** Advances the {@link #STEP} generators from {@code first} on. */
  NEXT_BITS {
    @Override
    public boolean run(
        Object words, Object other, int out, int first, int b, int c, int count, int lanes) {
      int[] bits = (int[]) words;
      int state = Streams.STATE + first;
      IntVector s0 = IntVector.fromArray(INTS, bits, state);
      IntVector s1 = IntVector.fromArray(INTS, bits, state + WIDTH);
      IntVector s2 = IntVector.fromArray(INTS, bits, state + 2 * WIDTH);
      IntVector s3 = IntVector.fromArray(INTS, bits, state + 3 * WIDTH);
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
      INT.cast(s0).intoArray(bits, state);
      INT.cast(s1).intoArray(bits, state + WIDTH);
      INT.cast(s2).intoArray(bits, state + 2 * WIDTH);
      INT.cast(s3).intoArray(bits, state + 3 * WIDTH);
      return true;
    }
  },
  LENGTHS {
    @Override
    public boolean run(
        Object words, Object floats, int out, int a, int b, int c, int pairs, int lanes) {
      int[] bits = (int[]) words;
      float[] normals = (float[]) floats;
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
        FloatVector p = z.mul(BoxMuller.LOG3).add(BoxMuller.LOG2).mul(z).add(BoxMuller.LOG1);
        p.mul(z).sub(2).mul(s).sub(k.mul(BoxMuller.LN2)).sqrt().intoArray(normals, i);
      }
      return true;
    }
  },
  DIRECTIONS {
    @Override
    public boolean run(
        Object words, Object floats, int out, int a, int b, int c, int pairs, int lanes) {
      int[] bits = (int[]) words;
      float[] normals = (float[]) floats;
      for (int i = 0; i < pairs; i += STEP) {
        IntVector word = IntVector.fromArray(INTS, bits, pairs + i);
        FloatVector angle = (FloatVector) word.lanewise(LSHL, 1).convertShape(I2F, FLOATS, 0);
        angle = angle.mul(BoxMuller.RADIANS);
        FloatVector z = angle.mul(angle);
        FloatVector sine = z.mul(BoxMuller.SIN3).add(BoxMuller.SIN2).mul(z).add(BoxMuller.SIN1);
        sine = sine.mul(z).add(1).mul(angle);
        FloatVector cosine = z.mul(BoxMuller.COS3).add(BoxMuller.COS2).mul(z).add(BoxMuller.COS1);
        cosine = cosine.mul(z).add(1);
        FloatVector length = FloatVector.fromArray(FLOATS, normals, i);
        IntVector first = cosine.add(sine).mul(length).reinterpretAsInts();
        first.lanewise(XOR, word.lanewise(LSHL, 31)).reinterpretAsFloats().intoArray(normals, i);
        IntVector second = cosine.sub(sine).mul(length).reinterpretAsInts();
        IntVector sign = word.and(Integer.MIN_VALUE);
        second.lanewise(XOR, sign).reinterpretAsFloats().intoArray(normals, pairs + i);
      }
      return true;
    }
  },
  WIDEN {
    @Override
    public boolean run(
        Object doubles, Object floats, int out, int a, int b, int c, int size, int lanes) {
      double[] cells = (double[]) doubles;
      float[] from = (float[]) floats;
      for (int i = 0; i < size; i += Doubles.STEP) {
        FloatVector narrow = FloatVector.fromArray(HALF_FLOATS, from, i);
        ((DoubleVector) narrow.convertShape(F2D, Doubles.SPECIES, 0)).intoArray(cells, out + i);
      }
      return true;
    }
  },
  UNIFORMS {
    @Override
    public boolean run(
        Object doubles, Object words, int out, int a, int b, int c, int size, int lanes) {
      double[] cells = (double[]) doubles;
      int[] bits = (int[]) words;
      for (int i = 0; i < size; i += Doubles.STEP) {
        IntVector whole = IntVector.fromArray(HALF_INTS, bits, i);
        DoubleVector signed = (DoubleVector) whole.convertShape(I2D, Doubles.SPECIES, 0);
        signed.mul(0x1p-32).add(0.5 + 0x1p-33).intoArray(cells, out + i);
      }
      return true;
    }
  };

  private static final VectorSpecies<Integer> INTS = Doubles.SPECIES.withLanes(int.class);
  private static final VectorSpecies<Float> FLOATS = Doubles.SPECIES.withLanes(float.class);
  private static final VectorShape HALF =
      VectorShape.forBitSize(Doubles.SPECIES.vectorBitSize() / 2);
  private static final VectorSpecies<Integer> HALF_INTS = INTS.withShape(HALF);
  private static final VectorSpecies<Float> HALF_FLOATS = FLOATS.withShape(HALF);

  /** Serves as {@link Doubles#EXACT} does. */
  private static final Class<? extends IntVector> INT =
      INTS.vectorType().asSubclass(IntVector.class);

  static final int STEP = INTS.length();
}

package mlp.internal.kernel.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vectors of this machine, but no wider than 512 bits, so that two fit in any row. Loops read
 * these fields by name: see {@link Element}.
 */
final class Species {
  /** Tests set the property, to try widths that their machine lacks. */
  private static final int BITS =
      Integer.getInteger(
          "mlp.vectorBits", Math.min(512, DoubleVector.SPECIES_PREFERRED.vectorBitSize()));

  /** The doubles in a vector. */
  static final int STEP = BITS / Double.SIZE;

  static final VectorSpecies<?> DOUBLE = of(double.class, BITS);
  static final VectorSpecies<?> LONG = of(long.class, BITS);
  static final VectorSpecies<?> FLOAT = of(float.class, BITS);
  static final VectorSpecies<?> INT = of(int.class, BITS);
  static final VectorSpecies<?> NARROW_FLOAT = of(float.class, Math.max(64, BITS / 2));
  static final VectorSpecies<?> NARROW_INT = of(int.class, Math.max(64, BITS / 2));

  static final Class<?> DOUBLE_CLASS = DOUBLE.vectorType();
  static final Class<?> LONG_CLASS = LONG.vectorType();
  static final Class<?> FLOAT_CLASS = FLOAT.vectorType();
  static final Class<?> INT_CLASS = INT.vectorType();
  static final Class<?> NARROW_FLOAT_CLASS = NARROW_FLOAT.vectorType();
  static final Class<?> NARROW_INT_CLASS = NARROW_INT.vectorType();

  private Species() {}

  private static VectorSpecies<?> of(Class<?> element, int bits) {
    return VectorSpecies.of(element, VectorShape.forBitSize(bits));
  }
}

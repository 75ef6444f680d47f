package mlp.internal.kernel.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The vectors of this machine, but no wider than 512 bits, so that two fit in any row. */
final class Doubles {
  /** Tests set the property, to try widths that their machine lacks. */
  private static final int BITS =
      Integer.getInteger(
          "mlp.vectorBits", Math.min(512, DoubleVector.SPECIES_PREFERRED.vectorBitSize()));

  static final VectorSpecies<Double> SPECIES =
      VectorSpecies.of(double.class, VectorShape.forBitSize(BITS));
  static final int STEP = SPECIES.length();

  /** The JIT forgets the class of a vector that a loop carries, and boxes it unless it is told. */
  static final Class<? extends DoubleVector> EXACT =
      SPECIES.vectorType().asSubclass(DoubleVector.class);

  private Doubles() {}
}

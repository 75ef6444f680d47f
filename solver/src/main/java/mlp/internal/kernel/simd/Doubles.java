package mlp.internal.kernel.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The vectors of this machine, but no wider than 512 bits, so that two fit in any row. */
final class Doubles {
  static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > 8
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  static final int STEP = SPECIES.length();

  private Doubles() {}

  static DoubleVector load(double[] cells, int index) {
    return DoubleVector.fromArray(SPECIES, cells, index);
  }
}

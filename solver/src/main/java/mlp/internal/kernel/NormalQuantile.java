package mlp.internal.kernel;

import java.util.List;

/**
 * One normal number from one 32-bit word, rising with it, in single precision and without branches.
 *
 * <p>The word stands for x in (−1, 1), and the number is √2 erf⁻¹(x) = x P(w)/Q(w) in the depth w =
 * −ln(1 − x²), the variable of Giles (2011). The numbers reach 6.34 standard deviations, and are
 * never 0.
 */
public final class NormalQuantile {
  /** A word's distance from either end, in this unit, is 1 − |x|. */
  public static final float UNIT = 0x1p-31f;

  /** Leaves the exponent k of m·2^k in its field, and the fraction of m in [√½, √2) below it. */
  public static final int TO_FIELDS = -BoxMuller.ROOT_HALF_BITS;

  // By a weighted minimax fit, highest power first. The error is 5e-9 (1 + e^(w/2)/30) of the
  // number, which is below the rounding wherever a billion samples go.
  public static final List<Float> P =
      List.of(3.468798e-5f, 8.981548e-4f, 1.0862503e-2f, 8.356361e-2f, 0.43125117f, 1.2533141f);
  public static final List<Float> Q =
      List.of(1.3071675e-6f, 1.7976413e-4f, 1.8277994e-3f, 3.209793e-2f, 8.228944e-2f, 1f);

  private static final float[] ABOVE = unboxed(P);
  private static final float[] BELOW = unboxed(Q);

  private NormalQuantile() {}

  private static float[] unboxed(List<Float> numbers) {
    float[] plain = new float[numbers.size()];
    for (int i = 0; i < plain.length; i++) {
      plain[i] = numbers.get(i);
    }
    return plain;
  }

  /** As {@link Kernel#quantiles}. In two loops, so that the chains of neighbours overlap. */
  static void fill(int[] words, int from, float[] normals, int out, int size) {
    for (int i = 0; i < size; i++) {
      normals[out + i] = depth(words[from + i]);
    }
    for (int i = 0; i < size; i++) {
      float w = normals[out + i];
      normals[out + i] =
          quintic(ABOVE, w) / quintic(BELOW, w) * ((float) (words[from + i] | 1) * UNIT);
    }
  }

  private static float depth(int word) {
    float tail = ((float) (word ^ (word >> 31) ^ Integer.MAX_VALUE) + 0.5f) * UNIT;
    int fields = Float.floatToRawIntBits((2 - tail) * tail) + TO_FIELDS;
    float m = Float.intBitsToFloat((fields & BoxMuller.FRACTION_BITS) + BoxMuller.ROOT_HALF_BITS);
    float s = (m - 1) / (m + 1);
    float z = s * s;
    float p = ((z * BoxMuller.LOG3 + BoxMuller.LOG2) * z + BoxMuller.LOG1) * z - 2;
    return p * s - (float) (fields >> 23) * BoxMuller.LN2;
  }

  private static float quintic(float[] c, float w) {
    return ((((w * c[0] + c[1]) * w + c[2]) * w + c[3]) * w + c[4]) * w + c[5];
  }
}

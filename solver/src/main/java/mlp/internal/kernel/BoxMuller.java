package mlp.internal.kernel;

/**
 * Two normal numbers from two 32-bit words, in single precision and without branches or tables.
 *
 * <p>The first word gives U in [2^−31, 1] and the length √(−ln U). The second gives φ in [−π/4,
 * π/4] and two signs. Then (±(cos φ + sin φ), ±(cos φ − sin φ)) is uniform on the circle of radius
 * √2. The numbers reach 6.55 standard deviations and are good to about 1e-7 of the length.
 */
public final class BoxMuller {
  public static final int ROOT_HALF_BITS = Float.floatToRawIntBits((float) Math.sqrt(0.5));
  public static final int ONE_BITS = Float.floatToRawIntBits(1);
  public static final int FRACTION_BITS = (1 << 23) - 1;

  /** The exponent field of 2^31, which stands for U = 1. */
  public static final int UNIT_EXPONENT = 127 + 31;

  public static final float LN2 = (float) (Elementary.LN2_HIGH + Elementary.LN2_LOW);
  public static final float RADIANS = (float) (Math.PI / 4 / 0x1p29);

  private BoxMuller() {}

  /** √(−ln U), with the logarithm as in {@link Elementary#log}. */
  static float length(int word) {
    int bits = Float.floatToRawIntBits((float) (word >>> 1 | 1)) + (ONE_BITS - ROOT_HALF_BITS);
    float k = (float) ((bits >>> 23) - UNIT_EXPONENT);
    float m = Float.intBitsToFloat((bits & FRACTION_BITS) + ROOT_HALF_BITS);
    float s = (m - 1) / (m + 1);
    float z = s * s;
    float p = (((z * (-2f / 9) - 2f / 7) * z - 2f / 5) * z - 2f / 3) * z - 2;
    return (float) Math.sqrt(p * s - k * LN2);
  }

  static float sine(float angle) {
    float z = angle * angle;
    return ((((z * (1f / 362880) - 1f / 5040) * z + 1f / 120) * z - 1f / 6) * z + 1) * angle;
  }

  static float cosine(float angle) {
    float z = angle * angle;
    return (((z * (1f / 40320) - 1f / 720) * z + 1f / 24) * z - 0.5f) * z + 1;
  }
}

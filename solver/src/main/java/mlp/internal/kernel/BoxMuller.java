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
  public static final float RADIANS = (float) (Math.PI / 4 / 0x1p31);

  // Cubics in the squared argument, through Chebyshev nodes, and within 3e-8 of
  // −2 artanh(s) / s, sin(φ) / φ and cos φ. Their constant terms round to −2, 1 and 1.
  public static final float LOG1 = -6.666682e-1f;
  public static final float LOG2 = -3.997485e-1f;
  public static final float LOG3 = -2.992439e-1f;
  public static final float SIN1 = -1.6666651e-1f;
  public static final float SIN2 = 8.332036e-3f;
  public static final float SIN3 = -1.9503904e-4f;
  public static final float COS1 = -4.9999857e-1f;
  public static final float COS2 = 4.1655015e-2f;
  public static final float COS3 = -1.3585779e-3f;

  private BoxMuller() {}

  /** √(−ln U), with the logarithm as in {@link Elementary#log}. */
  static float length(int word) {
    int bits = Float.floatToRawIntBits((float) (word >>> 1 | 1)) + (ONE_BITS - ROOT_HALF_BITS);
    float k = (float) ((bits >>> 23) - UNIT_EXPONENT);
    float m = Float.intBitsToFloat((bits & FRACTION_BITS) + ROOT_HALF_BITS);
    float s = (m - 1) / (m + 1);
    float z = s * s;
    float p = ((z * LOG3 + LOG2) * z + LOG1) * z - 2;
    return (float) Math.sqrt(p * s - k * LN2);
  }

  static float sine(float angle) {
    float z = angle * angle;
    return (((z * SIN3 + SIN2) * z + SIN1) * z + 1) * angle;
  }

  static float cosine(float angle) {
    float z = angle * angle;
    return ((z * COS3 + COS2) * z + COS1) * z + 1;
  }
}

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

  private static final float[] SIGNS = {1, -1};

  private final float[] first = new float[Streams.STRIP / 2];
  private final float[] second = new float[Streams.STRIP / 2];

  BoxMuller() {}

  /**
   * As {@link Kernel#normals}. In one loop each pair would wait on its own long chain of
   * operations. In stages they overlap, and the JIT can vectorise the two that are all floats.
   */
  void fill(int[] words, float[] normals, int out, int pairs) {
    split(words, first, second, pairs);
    lengths(first, second, pairs);
    for (int i = 0; i < pairs; i++) {
      second[i] = (float) (words[pairs + i] << 1) * RADIANS;
    }
    turn(first, second, pairs);
    for (int i = 0; i < pairs; i++) {
      int word = words[pairs + i];
      normals[out + i] = first[i] * SIGNS[word & 1];
      normals[out + pairs + i] = second[i] * SIGNS[word >>> 31];
    }
  }

  /** U = mantissa · 2^exponent, as in {@link Elementary#log}. */
  private static void split(int[] words, float[] mantissas, float[] exponents, int pairs) {
    for (int i = 0; i < pairs; i++) {
      int bits =
          Float.floatToRawIntBits((float) (words[i] >>> 1 | 1)) + (ONE_BITS - ROOT_HALF_BITS);
      exponents[i] = (float) ((bits >>> 23) - UNIT_EXPONENT);
      mantissas[i] = Float.intBitsToFloat((bits & FRACTION_BITS) + ROOT_HALF_BITS);
    }
  }

  /** Replaces the mantissas by √(−ln U). */
  private static void lengths(float[] mantissas, float[] exponents, int pairs) {
    for (int i = 0; i < pairs; i++) {
      float s = (mantissas[i] - 1) / (mantissas[i] + 1);
      float z = s * s;
      float p = ((z * LOG3 + LOG2) * z + LOG1) * z - 2;
      mantissas[i] = (float) Math.sqrt(p * s - exponents[i] * LN2);
    }
  }

  /** Replaces each length and angle by the two numbers, without their signs. */
  private static void turn(float[] lengths, float[] angles, int pairs) {
    for (int i = 0; i < pairs; i++) {
      float length = lengths[i];
      float angle = angles[i];
      float z = angle * angle;
      float sine = (((z * SIN3 + SIN2) * z + SIN1) * z + 1) * angle;
      float cosine = ((z * COS3 + COS2) * z + COS1) * z + 1;
      lengths[i] = (cosine + sine) * length;
      angles[i] = (cosine - sine) * length;
    }
  }
}

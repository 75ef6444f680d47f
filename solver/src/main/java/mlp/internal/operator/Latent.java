package mlp.internal.operator;

/**
 * The numbers of a path on which the likelihood ratio of a {@link Tilt} depends, as one array:
 *
 * <pre>
 * leading normals | jumps of each clock | their expected number | the sum of each mark
 * </pre>
 *
 * <p>The leading normals are the first Haar coefficients of each Brownian motion, those of its end
 * first. A uniform mark U counts as −log U.
 *
 * @param pieces the coefficients of each Brownian motion
 * @param jumps for each clock, those that it expects over the whole time
 * @param normalMarks the rows of the marks that are normal, which come first
 */
public record Latent(int pieces, int normals, double[] jumps, int normalMarks, int marks) {
  public static Latent withoutJumps(int pieces, int normals) {
    return new Latent(pieces, normals, new double[0], 0, 0);
  }

  public int clocks() {
    return jumps.length;
  }

  public int count(int clock) {
    return normals + clock;
  }

  public int expected(int clock) {
    return normals + clocks() + clock;
  }

  public int sum(int mark) {
    return normals + 2 * clocks() + mark;
  }

  /** The clock whose jumps draw a mark. */
  public int clockOf(int mark) {
    return mark % clocks();
  }

  public int size() {
    return sum(marks);
  }
}

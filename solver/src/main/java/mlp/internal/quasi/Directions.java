package mlp.internal.quasi;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** The direction numbers of Sobol's sequence, by Joe and Kuo (2008). They are read as needed. */
final class Directions {
  static final int DIMENSIONS = 21_201;

  private static final String TABLE = "new-joe-kuo-6.21201";

  /** Reading starts from the top, so it reads ahead by this factor. */
  private static final int AHEAD = 4;

  private static int[][] known = {};

  private Directions() {}

  /** For at least so many dimensions, what each bit of a point's index adds to its digits. */
  static synchronized int[][] upTo(int dimensions) {
    if (known.length < dimensions) {
      known = read(Math.min(DIMENSIONS, Math.max(dimensions, AHEAD * known.length)));
    }
    return known;
  }

  private static int[][] read(int dimensions) {
    int[][] all = new int[dimensions][];
    all[0] = new int[Integer.SIZE];
    for (int bit = 0; bit < Integer.SIZE; bit++) {
      all[0][bit] = Integer.MIN_VALUE >>> bit;
    }
    if (dimensions == 1) {
      return all;
    }
    InputStream table = Objects.requireNonNull(Directions.class.getResourceAsStream(TABLE));
    try (BufferedReader lines =
        new BufferedReader(new InputStreamReader(table, StandardCharsets.US_ASCII))) {
      lines.readLine();
      for (int dimension = 1; dimension < dimensions; dimension++) {
        all[dimension] = expand(Objects.requireNonNull(lines.readLine()).split(" ", -1));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return all;
  }

  /**
   * A line has the dimension, a polynomial's degree and inner coefficients, and the first numbers.
   */
  private static int[] expand(String[] line) {
    int degree = Integer.parseInt(line[1]);
    int coefficients = 2 * Integer.parseInt(line[2]) + 1;
    int[] numbers = new int[Integer.SIZE];
    for (int bit = 0; bit < degree; bit++) {
      numbers[bit] = Integer.parseInt(line[3 + bit]) << (Integer.SIZE - 1 - bit);
    }
    for (int bit = degree; bit < numbers.length; bit++) {
      numbers[bit] = numbers[bit - degree] >>> degree;
      for (int back = 1; back <= degree; back++) {
        numbers[bit] ^= ((coefficients >> (degree - back)) & 1) * numbers[bit - back];
      }
    }
    return numbers;
  }
}

package mlp.internal.sigma;

import static mlp.internal.sigma.Matrices.decimals;
import static mlp.internal.sigma.Matrices.digits;
import static mlp.internal.sigma.Matrices.ofRank;
import static mlp.internal.sigma.Matrices.product;
import static mlp.internal.sigma.Matrices.saved;
import static mlp.internal.sigma.Repair.distance;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import mlp.internal.spec.Figures;
import mlp.internal.spec.SpecException;
import org.junit.jupiter.api.Test;

/** Roots and repairs of correlation matrices, against the matrices that they came from. */
class CorrelationTest {
  private record Format(DoubleUnaryOperator save, double error) {}

  private static final List<Format> FORMATS =
      List.of(
          new Format(decimals(2), 5e-3),
          new Format(decimals(4), 5e-5),
          new Format(decimals(6), 5e-7),
          new Format(decimals(8), 5e-9),
          new Format(decimals(10), 1e-9),
          new Format(digits(3), 5e-4),
          new Format(digits(6), 5e-7),
          new Format(entry -> (float) entry, 2.4e-7),
          new Format(entry -> Double.parseDouble(Float.toString((float) entry)), 2.4e-7));

  private static Correlation cheapest(double[][] matrix) {
    return Correlation.of(matrix, RootChoice.CHEAPEST);
  }

  private static double[][] square(Correlation correlation) {
    return product(correlation.root(), correlation.root());
  }

  @Test
  void everyRootOfAnExactMatrixGivesItBack() {
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      int d = 1 + random.nextInt(40);
      int k = 1 + random.nextInt(2 * d);
      double[][] matrix = ofRank(d, k, trial % 3, random);
      for (RootChoice choice : RootChoice.values()) {
        Correlation correlation = Correlation.of(matrix, choice);
        assertThat(correlation.warnings()).isEmpty();
        assertThat(correlation.root()[0])
            .hasSize(choice == RootChoice.SYMMETRIC ? d : Math.min(d, k));
        assertThat(distance(square(correlation), matrix)).isLessThan(1e-9);
      }
    }
  }

  @Test
  void theTriangularRootIsInverted() {
    Cholesky root = new Cholesky(ofRank(75, 150, 1, new Random(2)));
    double[][] identity = Matrices.of(75, (i, j) -> i.equals(j) ? 1 : 0);
    assertThat(distance(product(root.rows(), root.inverseTransposed()), identity))
        .isLessThan(1e-12);
  }

  /** The second difference has the eigenvalues 2 − 2 cos(jπ/(d + 1)). The side takes two panels. */
  @Test
  void theSpectrumOfASecondDifference() {
    int d = 260;
    double[][] matrix = Matrices.of(d, (i, j) -> i.equals(j) ? 2 : Math.abs(i - j) == 1 ? -1 : 0);
    Spectrum spectrum = new Spectrum(matrix);
    assertThat(spectrum.smallest())
        .isCloseTo(2 - 2 * Math.cos(Math.PI / (d + 1)), withinPercentage(1e-7));
    assertThat(distance(spectrum.map(value -> value), matrix)).isLessThan(1e-12);
  }

  @Test
  void whateverWasRoundedIsAcceptedAndTheWarningSaysHowFarItMoved() {
    Random random = new Random(3);
    for (int trial = 0; trial < 225; trial++) {
      int d = 2 + random.nextInt(40);
      double length = 1 + d * random.nextDouble();
      double[][] exact =
          switch (trial % 5) {
            case 0 -> Matrices.of(d, (i, j) -> Math.exp(-Math.pow((i - j) / length, 2)));
            case 1 -> Matrices.of(d, (i, j) -> Math.cos((i / 3 - j / 3) / length));
            default -> ofRank(d, 1 + random.nextInt(d), trial % 4, random);
          };
      Format format = FORMATS.get(trial % FORMATS.size());
      double[][] given = saved(exact, format.save());
      Correlation correlation = cheapest(given);
      double[][] used = square(correlation);
      double moved = distance(used, given);
      assertThat(moved).as("trial %d", trial).isLessThan(6 * format.error());
      for (int i = 0; i < d; i++) {
        assertThat(used[i][i]).isCloseTo(1, withinPercentage(1e-7));
      }
      if (moved > 1e-6) {
        assertThat(correlation.warnings())
            .singleElement()
            .asString()
            .endsWith(Figures.rough(moved));
      }
    }
  }

  @Test
  void aLowRankIsRecovered() {
    for (Format format : FORMATS) {
      for (int k : new int[] {3, 20}) {
        double[][] given = saved(ofRank(60, k, 1, new Random(k)), format.save());
        assertThat(cheapest(given).rank()).as("%s", format).isEqualTo(k);
      }
    }
  }

  /**
   * The pair's eigenvalue 0.08 is as small as the noise of the others, but dropping it locks it.
   */
  @Test
  void clippingKeepsASmallEigenvalueThatIsReal() {
    double[][] others = saved(ofRank(150, 3, 0, new Random(6)), decimals(2));
    double[][] given =
        Matrices.of(
            152,
            (i, j) ->
                i < 150 && j < 150 ? others[i][j] : i.equals(j) ? 1 : i + j == 301 ? 0.92 : 0);
    Correlation correlation = cheapest(given);
    assertThat(correlation.rank()).isBetween(60, 100);
    assertThat(square(correlation)[150][151]).isCloseTo(0.92, withinPercentage(1e-7));
    assertThat(distance(square(correlation), given)).isLessThan(0.025);
  }

  /** With ρ₁₂ = ρ₁₃ = 0.9, ρ₂₃ is at least 2·0.9² − 1 = 0.62, and 0.602 with 0.895. */
  @Test
  void oneDecimalCountsAsTwo() {
    assertThat(cheapest(triangle(0.62)).warnings()).isEmpty();
    assertThat(cheapest(triangle(0.61)).warnings()).singleElement().asString().contains("rank 2");
    assertRefused(triangle(0.5), "eigenvalue is -0.047", "by 0.005");
    assertRefused(triangle(0.6101), "by 5e-5");
  }

  private static double[][] triangle(double last) {
    return new double[][] {{1, 0.9, 0.9}, {0.9, 1, last}, {0.9, last, 1}};
  }

  @Test
  void aRefusalNamesTheWrongEntryFirst() {
    for (int count : new int[] {2, 6}) {
      double[][] given = saved(ofRank(80, 4, 2, new Random(4)), decimals(count));
      assertThat(cheapest(given).rank()).isEqualTo(4);
      double[][] slip =
          Matrices.of(80, (i, j) -> given[i][j] - (i + j == 40 && i * j == 204 ? 0.2 : 0));
      assertRefused(slip, "would move most: (7, 35) from");
    }
  }

  @Test
  void doublePrecisionExplainsNoErrorOfSinglePrecision() {
    double[][] matrix = ofRank(10, 2, 0, new Random(5));
    assertRefused(
        Matrices.of(10, (i, j) -> matrix[i][j] + (i + j == 1 ? 1e-7 : 0)), "most: (1, 2) from");
  }

  @Test
  void theLastDigitMayBreakTheSymmetryOrTheDiagonal() {
    Correlation mended = cheapest(new double[][] {{0.9999, 0.1234}, {0.1235, 1}});
    assertThat(mended.warnings())
        .singleElement()
        .asString()
        .contains("symmetric", "at most 0.0001");
    assertThat(distance(square(mended), new double[][] {{1, 0.12345}, {0.12345, 1}}))
        .isLessThan(1e-15);
    assertRefused(new double[][] {{1, 0.1234}, {0.1236, 1}}, "not symmetric");
    assertRefused(new double[][] {{0.9998, 0.1234}, {0.1234, 1}}, "diagonal must be 1");
    assertRefused(new double[][] {{1, 1e300}, {1e300, 1}}, "between -1 and 1");
  }

  @Test
  void aCommonCorrelationMayBeARoundedEndOfItsRange() {
    assertThat(CommonCorrelation.of(-1.0 / 6, 7).warnings()).isEmpty();
    CommonCorrelation rounded = CommonCorrelation.of(-0.1667, 7);
    assertThat(rounded.value()).isEqualTo(-1.0 / 6);
    assertThat(rounded.warnings()).singleElement().asString().endsWith("3.3e-5");
    for (double wrong : new double[] {-0.1668, -0.2, 1.01, Double.NaN, Double.POSITIVE_INFINITY}) {
      assertThatThrownBy(() -> CommonCorrelation.of(wrong, 7))
          .hasMessageContaining("between -0.16666667 and 1");
    }
  }

  private static void assertRefused(double[][] matrix, String... words) {
    assertThatThrownBy(() -> cheapest(matrix))
        .isInstanceOf(SpecException.class)
        .hasMessageContainingAll(words);
  }
}

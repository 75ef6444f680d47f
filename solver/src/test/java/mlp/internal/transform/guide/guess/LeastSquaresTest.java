package mlp.internal.transform.guide.guess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LeastSquaresTest {
  private static final int SIZE = 23;

  private static double[] truth(int seed) {
    return new SplittableRandom(seed).doubles(SIZE, -1, 1).toArray();
  }

  /** Rows of some length that wrap around, all of which the step {@code truth} brings to 0. */
  private static LeastSquares filled(LeastSquares problem, int length, double[] truth) {
    SplittableRandom random = new SplittableRandom(0);
    for (int row = 0; row < 8 * SIZE; row++) {
      int[] indices = IntStream.range(row, row + length).map(i -> i % SIZE).toArray();
      double[] slopes = random.doubles(length, -1, 1).toArray();
      double sum = IntStream.range(0, length).mapToDouble(n -> slopes[n] * truth[indices[n]]).sum();
      problem.add(indices, slopes, -sum, random.nextDouble(0.5, 2));
    }
    return problem;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 4, 5, 10, SIZE})
  void consistentRowsOfAnyLengthAreSolvedExactly(int length) {
    LeastSquares problem = filled(new LeastSquares(SIZE), length, truth(1));
    double[] step = problem.solve();
    assertThat(step).containsExactly(truth(1), within(1e-9));
    assertThat(problem.gain(step)).isCloseTo(problem.squares(), within(1e-6));
  }

  @Test
  void aSharedMatrixChangesNoBit() {
    LeastSquares first = filled(new LeastSquares(SIZE), 6, truth(1));
    LeastSquares second = filled(first.withOtherResiduals(), 6, truth(2));
    assertThat(second.keptSameRowsAs(first)).isTrue();
    assertThat(second.solve()).isEqualTo(filled(new LeastSquares(SIZE), 6, truth(2)).solve());
  }

  @Test
  void aRowThatIsNotFiniteIsLeftOutAndNoted() {
    LeastSquares plain = filled(new LeastSquares(SIZE), 6, truth(1));
    LeastSquares spoilt = filled(new LeastSquares(SIZE), 6, truth(1));
    spoilt.add(new int[] {0}, new double[] {1}, Double.NaN, 1);
    assertThat(spoilt.keptSameRowsAs(plain)).isFalse();
    assertThat(spoilt.solve()).isEqualTo(plain.solve());
  }

  /** (s₀ − 1)² + (s₁ + 1)² + 2 (s₀ − s₁)² is least at s₀ = −s₁ = 1/5. */
  @Test
  void aPenaltyPullsTheStepTowardItsZero() {
    LeastSquares problem = new LeastSquares(2);
    problem.add(new int[] {0}, new double[] {1}, -1, 1);
    problem.add(new int[] {1}, new double[] {1}, 1, 1);
    problem.penalise(new double[][] {{1, -1}, {-1, 1}}, 2, new double[2], 0);
    assertThat(problem.solve()).containsExactly(new double[] {0.2, -0.2}, within(1e-9));
  }

  @Test
  void anIndefiniteMatrixHasNoFactor() {
    assertThat(Cholesky.of(new double[][] {{1, 2}, {2, 1}})).isNull();
    assertThat(Cholesky.of(new double[][] {{Double.NaN}})).isNull();
  }
}

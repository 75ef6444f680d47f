package mlp;

import static mlp.Runs.assertGradient;
import static mlp.Runs.assertValue;
import static mlp.Runs.solve;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Sums with links between coordinates, against the Riccati equation of each normal mode. */
class SumGuessTest {
  private static final Method GUIDED = Method.coupled().guide(true).coleHopf(false).tolerance(0.01);

  /** A mode with the weight w in g = w y², from y, under f = −|∇u|². */
  private static double mode(double w, double y) {
    return w * y * y / (1 + 4 * w) + Math.log1p(4 * w) / 4;
  }

  private static void assertSolved(Result result, double truth) {
    assertValue(result, truth);
    assertThat(result.methods()).containsExactly("guide", "sums");
    assertThat(result.answer.guide().spreadWith())
        .isLessThan(0.02 * result.answer.guide().spreadWithout());
  }

  @Test
  void aChainOfSprings() {
    int d = 12;
    Equation equation = Equation.of(d, 1, "-sum(du^2)", "sum(x^2) + sum((x[2:d] - x[1:d-1])^2)");
    double truth = mode(1, Math.sqrt(d));
    for (int k = 1; k < d; k++) {
      truth += mode(3 - 2 * Math.cos(Math.PI * k / d), 0);
    }
    Result result = solve(equation, GUIDED, 1);
    assertSolved(result, truth);
    assertGradient(result, 0.01, 0.4, 0.4);
    assertThat(result.guideFeatures()).contains("each x[i] * x[i+1]");
  }

  /** The matrix is a reflection in the diagonal, with its rows scaled by √1 to √7. */
  @Test
  void aFullQuadraticForm() {
    int d = 7;
    double[][] matrix = new double[d][d];
    double truth = 0;
    for (int row = 0; row < d; row++) {
      for (int column = 0; column < d; column++) {
        matrix[row][column] = Math.sqrt(row + 1.0) * ((row == column ? 1 : 0) - 2.0 / d);
      }
      truth += mode(row + 1, 1);
    }
    Result result =
        solve(Equation.of(d, 1, "-sum(du^2)", "sum((M @ x)^2)").parameter("M", matrix), GUIDED, 1);
    assertSolved(result, truth);
    assertThat(result.guideFeatures()).contains("each x[i] * x[j]");
  }

  /** Manufactured: u = (1 + t) Σ cos(x_{i+1} − x_i) / 4 + (1 − t) Σ sin(x_i) / 4. */
  @Test
  @Tag("slow")
  void linksThatAreNotQuadratic() {
    Equation equation =
        Equation.of(6, 1, "2 * (u - w) + t * links + own * (1 + (1 - t) / 2)", "w")
            .parameter("links", "sum(cos(x[2:d] - x[1:d-1])) / 4")
            .parameter("own", "sum(sin(x)) / 4")
            .parameter("w", "(1 + t) * links + (1 - t) * own");
    assertSolved(solve(equation, GUIDED, 0.5), 1.25 + 1.5 * Math.sin(0.5));
  }
}

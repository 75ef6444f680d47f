package mlp.internal.sigma;

import static mlp.Runs.assertGradient;
import static mlp.Runs.assertValue;
import static mlp.Runs.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import mlp.Diffusion;
import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.Result;
import mlp.Runs;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.model.GradientChoice;
import mlp.internal.model.Model;
import org.apache.commons.math3.linear.BlockRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Processes with fewer factors than coordinates, against their moments. */
class SingularNoiseTest {
  private static final Method METHOD = Method.coupled().tolerance(0.04).guide(false);
  private static final double[][] PLANE = {{1, 0.6, 0.8}, {0.6, 1, 0}, {0.8, 0, 1}};

  /** A correlation, with its entry (1, 2). */
  record Singular(int d, int factors, double rho, UnaryOperator<Diffusion> set) {
    /** E[X₁X₂] is the product of the means plus the covariance. */
    Equation product(Diffusion process) {
      return Equation.of(d, 1, "0", "x[1] * x[2]").with(set.apply(process));
    }
  }

  static List<Singular> correlations() {
    return List.of(
        new Singular(3, 1, 1, process -> process.correlation(1)),
        new Singular(2, 1, -1, process -> process.correlation(-1)),
        new Singular(3, 3, -0.5, process -> process.correlation(-0.5)),
        new Singular(2, 1, -1, process -> process.correlation(new double[][] {{1, -1}, {-1, 1}})),
        new Singular(3, 2, 0.6, process -> process.correlation(PLANE)));
  }

  private static Volatility volatility(Equation equation, Method method) {
    return Model.of(Known.spec(equation, method, 1), GradientChoice.Findings.NONE)
        .operator()
        .sde()
        .volatility;
  }

  @ParameterizedTest
  @MethodSource("correlations")
  void exactLaws(Singular c) {
    Equation brownian = c.product(Diffusion.brownian().sigma("i / 2"));
    assertThat(volatility(brownian, METHOD).mixing().factors()).isEqualTo(c.factors());
    Result result = solve(brownian, METHOD, 1);
    assertValue(result, 1 + c.rho() / 2);
    assertGradient(result, 0.04, 1, 1);
    assertThat(result.warnings()).isEmpty();
    assertValue(
        solve(c.product(Diffusion.geometric().sigma(0.5)), METHOD, 1), Math.exp(c.rho() / 4));
    assertValue(
        solve(c.product(Diffusion.ornsteinUhlenbeck().rate("i")), METHOD, 1),
        Math.exp(-3) + c.rho() * (1 - Math.exp(-3)) / 3);
    assertValue(solve(c.product(Diffusion.brownian().sigma("t")), METHOD, 1), 1 + c.rho() / 3);
    assertValue(solve(c.product(Diffusion.brownian().sigma("t^i")), METHOD, 1), 1 + c.rho() / 4);
    Result classic = solve(brownian, Method.classic(1).samples(20_000), 1);
    assertThat(classic.value())
        .isCloseTo(1 + c.rho() / 2, within(Runs.BAND * classic.standardError()));
  }

  /** Each step multiplies E[X₁X₂] by 1 + ρσ²h. */
  @ParameterizedTest
  @MethodSource("correlations")
  void eulerSteps(Singular c) {
    String[][] diagonal = new String[c.d()][c.d()];
    for (int i = 0; i < c.d() * c.d(); i++) {
      diagonal[i / c.d()][i % c.d()] =
          i / c.d() == i % c.d() ? "x[" + (i / c.d() + 1) + "] / 2" : "0";
    }
    double growth = Math.pow(1 + c.rho() / 16, 4);
    Diffusion euler = Diffusion.euler(4);
    for (Diffusion process : List.of(euler.sigma("x / 2"), euler.sigma(diagonal))) {
      Result result = solve(c.product(process), METHOD, 1);
      assertValue(result, growth);
      assertGradient(result, 0.04, growth, growth);
    }
    assertValue(solve(c.product(Diffusion.euler().sigma(0.5)), METHOD, 1), 1 + c.rho() / 4);
  }

  /** X₁ survives with the chance erf(1/√2). Stopped at 0, it keeps its mean, and X₂ − ρX₁ too. */
  @ParameterizedTest
  @MethodSource("correlations")
  void anAbsorbingWall(Singular c) {
    double[] lower = new double[c.d()];
    Arrays.fill(lower, 1, c.d(), Double.NEGATIVE_INFINITY);
    Diffusion process = c.set().apply(Diffusion.brownian().lower(lower).absorbing());
    assertValue(
        solve(Equation.of(c.d(), 1, "0", "x[2]").with(process), METHOD, 1),
        c.rho() + (1 - c.rho()) * 0.6826894921370859);
  }

  @Test
  void theResultWarnsOfARepair() {
    double[][] exact = Matrices.ofRank(12, 3, 1, new Random(1));
    Diffusion process =
        Diffusion.brownian().correlation(Matrices.saved(exact, Matrices.decimals(4)));
    Result result = solve(Equation.of(12, 1, "0", "x[1] * x[2]").with(process), METHOD, 1);
    assertValue(result, 1 + exact[0][1]);
    assertThat(result.warnings()).singleElement().asString().contains("rank 3", "at most");
  }

  /** With σ = (1, 1) and ρ = 1, X = 2W. A singular correlation need not leave σ singular. */
  @Test
  void fReadsTheGradientOnlyWithNoiseInEveryDirection() {
    Diffusion wide = Diffusion.brownian().sigma(new double[][] {{1, 1}}).correlation(1);
    Equation equation = Equation.of(1, 1, "z[2] / sqrt(8)", "x[1]").with(wide);
    assertValue(solve(equation, METHOD, 1), 1.5);
    Equation locked = Equation.of(2, 1, "z[2]^2", "x[1]").with(Diffusion.brownian().correlation(1));
    assertThatThrownBy(() -> solve(locked, METHOD, 1)).hasMessageContaining("singular");
  }

  @Test
  void theSymmetricRootOfOnesIsAMean() {
    Graph graph = new Graph();
    Node z =
        new UniformMixing(new double[] {1, 2, 3, 4}, 1)
            .transposed(graph, graph.vector(new double[] {1, 1, 1, 0}));
    assertThat(z.length()).isEqualTo(4);
    assertThat(z.value(3)).isEqualTo(3);
  }

  @Test
  void onlyALargeMatrixWhoseRootNobodySeesTakesOtherSamples() {
    assertThat(volatility(chain(200, "0"), METHOD).streamVersion()).isEqualTo(1);
    assertThat(volatility(chain(201, "0"), Method.classic(1)).streamVersion()).isEqualTo(1);
    assertThat(volatility(chain(201, "2*z[1]"), METHOD).streamVersion()).isEqualTo(1);
    Equation large = chain(201, "0");
    assertThat(volatility(large, METHOD).streamVersion()).isEqualTo(3);
    Result result = solve(large, METHOD.pathwiseGradient(false), 1);
    assertValue(result, 1 + 0.5 * 1.5 * 1.25);
    assertGradient(result, 0.2, 1, 1, 0);
  }

  /** Stream version 1 multiplied sigma by the symmetric root in just this way. */
  @Test
  void aDenseSigmaKeepsItsBits() {
    for (int d : new int[] {30, 70}) {
      double[][] sigma = Matrices.of(d, (i, j) -> Math.sin(i + 2.0 * j * j));
      double[][] pairs = Matrices.of(d, (i, j) -> i.equals(j) ? 1 : 0.3);
      double[][] released =
          new BlockRealMatrix(sigma)
              .multiply(new EigenDecomposition(new BlockRealMatrix(pairs)).getSquareRoot())
              .getData();
      Mixing mixing =
          DenseMixing.of(sigma, Correlation.of(pairs, RootChoice.SYMMETRIC_IF_DEFINITE));
      Graph graph = new Graph();
      Node noise = graph.vector(sigma[0]);
      Node moved = mixing.apply(graph, noise);
      Node expected = graph.product(released, noise);
      for (int i = 0; i < d; i++) {
        assertThat(moved.value(i)).isEqualTo(expected.value(i));
      }
    }
  }

  private static Equation chain(int d, String f) {
    double[][] matrix = Matrices.of(d, (i, j) -> Math.pow(0.5, Math.abs(i - j)));
    return Equation.of(d, 1, f, "x[1] * x[2]")
        .with(Diffusion.brownian().sigma("1 + 0.5 / i").correlation(matrix));
  }
}

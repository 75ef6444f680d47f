package mlp.internal.path;

import static mlp.internal.path.Algebra.diagonal;
import static mlp.internal.path.Algebra.matrix;
import static mlp.internal.path.Algebra.sandwich;
import static mlp.internal.path.Algebra.times;
import static mlp.internal.path.Algebra.vector;
import static mlp.internal.path.Bands.assertMean;
import static mlp.internal.path.Bands.assertSolves;
import static mlp.internal.path.Paths.DURATION;
import static mlp.internal.path.Paths.FROM;
import static mlp.internal.path.Paths.STEPS_OF_FIVE;
import static mlp.internal.path.Paths.TO;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import mlp.Diffusion;
import mlp.internal.path.Paths.Member;
import mlp.internal.path.Paths.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Paths in time steps, against the exact laws of their chains. */
class SteppedLawsTest {
  private static final double[] X = {0.8, 1.5, 1.2};

  /** The drift B x, where B is not symmetric and too mild to be damped. */
  private static final List<String> PULL =
      List.of("-1.5 * x[1] + x[2]", "-0.8 * x[1] + 0.5 * x[2]", "0.6 * x[2] - x[3]");

  private static final double[][] B = {{-1.5, 1, 0}, {-0.8, 0.5, 0}, {0, 0.6, -1}};

  private static double[][] step(int steps) {
    return matrix(3, (i, j) -> (i == j ? 1 : 0) + B[i][j] * DURATION / steps);
  }

  /** Row i is the i-th column of Aⁿ. */
  private static double[][] slopes(double[][] a, int n) {
    double[][] rows = diagonal(3, i -> 1);
    for (int k = 0; k < n; k++) {
      Arrays.setAll(rows, i -> times(a, rows[i]));
    }
    return rows;
  }

  /** X ← (I + Bh) X + push·t·h + noise of the covariance (1 + growth·t)² c h, at a step's start. */
  private static Marginal chain(int steps, double[][] c, double push, double growth) {
    double h = DURATION / steps;
    double[][] a = step(steps);
    double[] mean = X;
    double[][] covariance = new double[3][3];
    for (int k = 0; k < steps; k++) {
      double t = FROM + k * h;
      double[] moved = times(a, mean);
      double[][] spread = sandwich(a, covariance);
      mean = vector(3, i -> moved[i] + push * t * h);
      covariance = matrix(3, (i, j) -> spread[i][j] + Math.pow(1 + growth * t, 2) * c[i][j] * h);
    }
    return Marginal.normal(mean, covariance, slopes(a, steps));
  }

  /**
   * Z = Σ J_kᵀ σ⁻ᵀ ΔW_k / (s − t) is the weight of the limit. In K steps of the matrix A it has E[X
   * Zᵀ] = A^(K − 1), where the chain's own gradient is A^K.
   */
  private static double[][] oneStepShort(int steps) {
    return slopes(step(steps), steps - 1);
  }

  @ParameterizedTest
  @EnumSource(names = {"SCALAR", "DIAGONAL", "UNIFORMLY_CORRELATED", "DENSE"})
  void givenSteps(SigmaForm noise) {
    chain(STEPS_OF_FIVE, noise.covariance(1), 0, 0)
        .weightedAs(oneStepShort(STEPS_OF_FIVE))
        .assertOf(Paths.of(noise.drive(Diffusion.euler(5).drift(PULL)), X));
  }

  @ParameterizedTest
  @EnumSource
  void givenStepsReadTheTimeAtTheirStart(Member member) {
    int steps = member.steps(STEPS_OF_FIVE);
    Diffusion process = Diffusion.euler(5).drift(pushed()).sigma("0.5 * (1 + 2 * t)");
    chain(steps, diagonal(3, i -> 0.25), 3, 2)
        .weightedAs(oneStepShort(steps))
        .assertOf(Paths.of(process, X).as(member));
  }

  @ParameterizedTest
  @EnumSource
  void givenStepsWithAMatrixOfFormulas(Member member) {
    String s = "(1 + 2 * t)";
    String[][] sigma = {
      {"0.5 * " + s, "0.2 * " + s, "0"},
      {"0", "0.4 * " + s, "0"},
      {"-0.3 * " + s, "0", "0.6 * " + s}
    };
    double[][] factor = {{0.5, 0.2, 0}, {0, 0.4, 0}, {-0.3, 0, 0.6}};
    chain(member.steps(STEPS_OF_FIVE), sandwich(factor, diagonal(3, i -> 1)), 3, 2)
        .assertOf(Paths.of(Diffusion.euler(5).drift(pushed()).sigma(sigma), X).as(member));
  }

  /** X ← (I + Bh + B²h²/2) X + (I + Bh/2) times noise of the covariance c h. */
  private static Marginal heun(int steps, double[][] c) {
    double h = DURATION / steps;
    double[][] late = step(2 * steps);
    double[][] a =
        matrix(3, (i, j) -> (i == j ? 1 : 0) + h * times(late, vector(3, k -> B[k][j]))[i]);
    double[][] noise = sandwich(late, c);
    double[] mean = X;
    double[][] covariance = new double[3][3];
    for (int k = 0; k < steps; k++) {
      double[][] spread = sandwich(a, covariance);
      mean = times(a, mean);
      covariance = matrix(3, (i, j) -> spread[i][j] + noise[i][j] * h);
    }
    return Marginal.normal(mean, covariance, slopes(a, steps))
        .weightedAs(heunWeight(a, late, steps));
  }

  /** Each step's weight is Euler's, so E[X Zᵀ] = A^(K − 1) (I + Bh/2) (I + Bh). */
  private static double[][] heunWeight(double[][] a, double[][] late, int steps) {
    double[][] rows = slopes(a, steps - 1);
    Arrays.setAll(rows, i -> times(late, times(step(steps), rows[i])));
    return rows;
  }

  private static List<String> pushed() {
    return PULL.stream().map(drift -> drift + " + 3 * t").toList();
  }

  @ParameterizedTest
  @CsvSource({
    "SCALAR, SINGLE",
    "UNIFORMLY_CORRELATED, COARSE",
    "DENSE, FINE",
    "MORE_FACTORS, SINGLE"
  })
  void automaticStepsOnAnEvenGrid(SigmaForm noise, Member member) {
    heun(member.steps(3), noise.covariance(1))
        .assertOf(Paths.of(noise.drive(Diffusion.euler().drift(PULL)), X).cells(3).as(member));
  }

  @ParameterizedTest
  @EnumSource
  void noiseInProportionToTheState(Member member) {
    UnaryOperator<Diffusion> growing =
        process -> process.drift("0.9 * x").sigma("0.5 * x").correlation(0.4);
    int steps = member.steps(STEPS_OF_FIVE);
    double h = DURATION / steps;
    for (boolean corrected : new boolean[] {false, true}) {
      Diffusion euler = corrected ? Diffusion.euler() : Diffusion.euler(5);
      double late = corrected ? 1 + 0.45 * h : 1;
      double growth = 1 + 0.9 * h * late;
      List<Path> paths =
          Paths.of(growing.apply(euler), 1, 2)
              .cells(STEPS_OF_FIVE)
              .as(member)
              .sample(Payoff.ofFirst(x -> x * x, x -> 2 * x));
      double square = Math.pow(growth * growth + 0.25 * h * late * late, steps);
      double product = 2 * Math.pow(growth * growth + 0.1 * h * late * late, steps);
      assertMean("mean", paths, path -> path.end()[1], 2 * Math.pow(growth, steps));
      assertMean("square", paths, Path::value, square);
      assertMean("product", paths, path -> path.end()[0] * path.end()[1], product);
      assertMean("slope of the square", paths, path -> path.pullback()[0], 2 * square);
    }
  }

  /** E X² = x² e^((2μ + σ²) h). The chain misses it by 0.2%, and its weights by under 2%. */
  @Test
  void manyStepsApproachAGeometricMotion() {
    double growth = Math.exp(0.65 * DURATION);
    for (Diffusion euler : List.of(Diffusion.euler(40), Diffusion.euler())) {
      assertSolves(
          Paths.of(euler.drift("0.2 * x").sigma("0.5 * x"), 1).cells(32),
          Payoff.ofFirst(x -> x * x, x -> 2 * x),
          x -> x[0] * x[0] * growth,
          0.003 * 2 * growth,
          0.02 * 2 * growth);
    }
  }

  /** A damped step shrinks x by 1/(1 + z + z²/2) at z = κh, and keeps the stationary law. */
  @Test
  void aStiffDriftIsDamped() {
    double[] rate = {3, 12, 200};
    Diffusion process =
        Diffusion.euler()
            .drift(List.of("3 * (1 - x[1])", "12 * (1 - x[2])", "200 * (1 - x[3])"))
            .sigma(1, 2, 8);
    double[] stationary = {1.0 / 6, 4.0 / 24, 64.0 / 400};
    double[] z = vector(3, i -> rate[i] * DURATION / 2);
    double[] left = vector(3, i -> Math.pow(1 + z[i] + z[i] * z[i] / 2, -2));
    Marginal.normal(
            vector(3, i -> 1 + (X[i] - 1) * left[i]),
            diagonal(3, i -> stationary[i] * (1 - left[i] * left[i])),
            diagonal(3, i -> left[i]))
        .assertOf(Paths.of(process, X).cells(2));
  }

  /** Midpoints are exact on any grid if the drift and σ² are linear in t between break points. */
  @ParameterizedTest
  @EnumSource
  void aShiftedGridHeedsBreakPoints(Member member) {
    Diffusion process =
        Diffusion.euler().drift("8 * max(t - 0.6, 0)").sigma("sqrt(if(t < 0.4, 2, 3 * t))");
    double shift = 4 * Math.pow(TO - 0.6, 2);
    double variance = 2 * (0.4 - FROM) + 1.5 * (TO * TO - 0.16);
    Marginal.brownian(new double[] {0.3}, new double[] {shift}, new double[][] {{variance}})
        .assertOf(Paths.of(process, 0.3).cells(2).as(member));
  }

  /**
   * A midpoint misses the integral of t² over a step h by h³/12. Of n cells, the uniform shift
   * leaves n − 1 whole, and cuts one into two parts whose cubes add up to half a cell's on average.
   */
  @ParameterizedTest
  @EnumSource
  void aShiftedGridIsShiftedUniformly(Member member) {
    int cells = member.steps(2);
    double missed = (cells - 0.5) * Math.pow(DURATION / cells, 3) / 12;
    assertMean(
        "integral of t²",
        Paths.of(Diffusion.euler().drift("t^2").sigma(0), 0).cells(2).as(member).sample(),
        path -> path.end()[0],
        (Math.pow(TO, 3) - Math.pow(FROM, 3)) / 3 - missed);
  }

  /** A wall out of reach forces steps on a process that has an exact law. */
  @ParameterizedTest
  @EnumSource
  void exactLawsMayBeTakenInSteps(Member member) {
    double[] rate = {0.3, 4, 1.5};
    double[] level = {-0.5, 2, 0.3};
    Diffusion reverting =
        SigmaForm.DIAGONAL.drive(Diffusion.ornsteinUhlenbeck().rate(rate).mean(level));
    Marginal.reverting(X, rate, level, SigmaForm.DIAGONAL.covariance(1), DURATION)
        .assertOf(Paths.of(reverting.upper(1e3).reflecting(), X).cells(2).as(member));
    Diffusion timed = Diffusion.geometric().drift("t").sigma("sqrt(t)").upper(1e9).reflecting();
    double integral = (TO * TO - FROM * FROM) / 2;
    Marginal.geometric(new double[] {2}, new double[] {integral}, new double[][] {{integral}})
        .assertOf(Paths.of(timed, 2).cells(2).as(member));
  }
}

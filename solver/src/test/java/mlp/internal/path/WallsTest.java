package mlp.internal.path;

import static mlp.internal.path.Bands.assertMean;
import static mlp.internal.path.Bands.assertSolves;
import static mlp.internal.path.Paths.DURATION;
import static mlp.internal.path.Paths.FROM;
import static mlp.internal.path.Paths.TO;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.ToDoubleFunction;
import mlp.Diffusion;
import mlp.internal.path.Paths.Member;
import mlp.internal.path.Paths.Path;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Walls, against the closed forms of killed and of reflected Brownian motion. */
class WallsTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final double SIGMA = 0.8;
  private static final double VARIANCE = SIGMA * SIGMA;
  private static final double SPREAD = SIGMA * Math.sqrt(DURATION);
  private static final Diffusion BROWNIAN = Diffusion.brownian().sigma(SIGMA);
  private static final Diffusion STEPPED = Diffusion.euler().sigma(SIGMA);
  private static final Payoff ONE = Payoff.constant(1);

  private static double cdf(double z) {
    return Erf.erfc(-z / Math.sqrt(2)) / 2;
  }

  /** The chance to stay off one wall, from some depth and with a drift away from it. */
  private static double survival(double depth, double drift) {
    double shift = drift * DURATION;
    return cdf((depth + shift) / SPREAD)
        - Math.exp(-2 * drift * depth / VARIANCE) * cdf((shift - depth) / SPREAD);
  }

  /** The chance to stay between 0 and a width without drift, by the sine series. */
  private static double survivalBetween(double x, double width) {
    double sum = 0;
    for (int n = 1; n < 200; n += 2) {
      sum += 4 / (n * Math.PI) * Math.sin(n * Math.PI * x / width) * decay(0, n * Math.PI / width);
    }
    return sum;
  }

  /** What is left of a mode of the wave number k at the end of a path. */
  private static double decay(double drift, double k) {
    return Math.exp(-(drift * drift / VARIANCE + VARIANCE * k * k) * DURATION / 2);
  }

  /** The mode e^(−cx) sin kx with c = drift/σ², which vanishes at 0 and at π/k. */
  private static Payoff absorbedMode(double drift, double k) {
    double c = drift / VARIANCE;
    return Payoff.ofFirst(
        x -> Math.exp(-c * x) * Math.sin(k * x),
        x -> Math.exp(-c * x) * (k * Math.cos(k * x) - c * Math.sin(k * x)));
  }

  /** The mode whose slope vanishes at 0 and at π/k. */
  private static Payoff reflectedMode(double drift, double k) {
    double c = drift / VARIANCE;
    return Payoff.ofFirst(
        x -> Math.exp(-c * x) * (Math.cos(k * x) + c / k * Math.sin(k * x)),
        x -> -Math.exp(-c * x) * (k + c * c / k) * Math.sin(k * x));
  }

  private static ToDoubleFunction<double[]> decayed(Payoff mode, double drift, double k) {
    return x -> decay(drift, k) * mode.value().applyAsDouble(x);
  }

  @Test
  void survivalAtOneWall() {
    Diffusion drifting = BROWNIAN.drift(0.5).absorbing();
    assertSolves(Paths.of(drifting.lower(-1), -0.6), ONE, x -> survival(x[0] + 1, 0.5));
    assertSolves(Paths.of(drifting.upper(2), 1.3), ONE, x -> survival(2 - x[0], -0.5));
  }

  /** Bridges make any steps exact if the coefficients are constant. */
  @ParameterizedTest
  @EnumSource
  void survivalInSteps(Member member) {
    assertSolves(
        Paths.of(STEPPED.drift(0.5).lower(0).absorbing(), 0.4).cells(3).as(member),
        ONE,
        x -> survival(x[0], 0.5));
  }

  @Test
  void aGeometricProcessMeetsItsWallsInLogarithms() {
    Diffusion process = Diffusion.geometric().drift(0.1).sigma(SIGMA).lower(1.5).absorbing();
    assertSolves(
        Paths.of(process, 2.5), ONE, x -> survival(Math.log(x[0] / 1.5), 0.1 - VARIANCE / 2));
  }

  /** From one standard deviation, which needs four pairs of images, to nine, which need none. */
  @ParameterizedTest
  @ValueSource(doubles = {0.7, 2, 6})
  void survivalInABox(double width) {
    Diffusion process = BROWNIAN.lower(0).upper(width).absorbing();
    assertSolves(Paths.of(process, width - 0.35), ONE, x -> survivalBetween(x[0], width));
  }

  @Test
  void survivorsInABoxHaveTheRightLaw() {
    Payoff mode = absorbedMode(0.5, Math.PI / 1.5);
    Diffusion process = BROWNIAN.drift(0.5).lower(0).upper(1.5).absorbing();
    assertSolves(Paths.of(process, 0.4), mode, decayed(mode, 0.5, Math.PI / 1.5));
  }

  @Test
  void independentCoordinatesSurviveEachOnItsOwn() {
    Diffusion process =
        BROWNIAN.lower(0, -INFINITY, 0, -INFINITY).upper(2, 1, INFINITY, INFINITY).absorbing();
    assertSolves(
        Paths.of(process, 0.8, 0.2, 0.9, 5),
        ONE,
        x -> survivalBetween(x[0], 2) * survival(1 - x[1], 0) * survival(x[2], 0));
  }

  /** X₂ − ρX₁ is independent of X₁, and X₁ stopped on its wall at 0 is a martingale. */
  @Test
  void aWallSelectsAmongCorrelatedCoordinates() {
    Diffusion process = BROWNIAN.correlation(0.6).lower(0, -INFINITY).absorbing();
    assertSolves(
        Paths.of(process, 0.5, 1),
        Payoff.linear(0, 1),
        x -> (x[1] - 0.6 * x[0]) * survival(x[0], 0) + 0.6 * x[0]);
  }

  @Test
  void eachUnknownGathersItsOwnValue() {
    Diffusion process = BROWNIAN.drift(0.5).lower(0).absorbing("3", "-2");
    Paths paths = Paths.of(process, 0.4).ofSecondUnknown();
    List<Path> sample = paths.sample();
    assertMean("factor", sample, Path::factor, survival(0.4, 0.5));
    assertMean("source", sample, Path::source, -2 * (1 - survival(0.4, 0.5)));
    assertSolves(paths, ONE, x -> 3 * survival(x[0], 0.5) - 2);
  }

  /** A linear function solves the equation, so it comes back if the walls pay it too. */
  @ParameterizedTest
  @EnumSource
  void theValueIsTakenWhereThePathMeetsTheWall(Member member) {
    Diffusion process =
        BROWNIAN.lower(-1, -INFINITY).upper(1, INFINITY).absorbing("2 * x[1] - x[2]");
    assertSolves(
        Paths.of(process, 0.4, 0.5).cells(4).as(member),
        Payoff.linear(2, -1),
        x -> 2 * x[0] - x[1]);
  }

  /** The mean time until a hit at 0 or the end, from the martingale X² − σ²t. */
  private static double meanLife(double x) {
    double z = x / SPREAD;
    double squareOfSurvivors =
        (x * x + SPREAD * SPREAD) * (2 * cdf(z) - 1)
            + x * SPREAD * Math.sqrt(2 / Math.PI) * Math.exp(-z * z / 2);
    return (squareOfSurvivors - x * x) / VARIANCE;
  }

  /**
   * The time of a hit is interpolated, which errs at the order of a step. The allowance is half the
   * quarter of a step or so that taking either of its ends would cost.
   */
  @Test
  void theValueIsTakenWhenThePathMeetsTheWall() {
    int steps = 4;
    List<Path> paths = Paths.of(BROWNIAN.lower(0).absorbing("t"), 0.4).cells(steps).sample();
    assertMean(
        "time of the hit or the end",
        paths,
        path -> path.source() + path.factor() * TO,
        FROM + meanLife(0.4),
        DURATION / steps / 8);
  }

  /** With the wall on the mean, e^(κt) X is a Brownian motion on another clock. */
  @Test
  void aRevertingProcessSurvivesAsItsTimeChangeDoes() {
    int steps = 8;
    Diffusion process = Diffusion.ornsteinUhlenbeck().rate(1).sigma(SIGMA).lower(0).absorbing();
    double spread = SIGMA * Math.sqrt(Math.expm1(2 * DURATION) / 2);
    // A bridge's variance is off by the share (κh)²/6.
    double bias = Math.pow(DURATION / steps, 2);
    assertSolves(
        Paths.of(process, 0.6).cells(steps), ONE, x -> 2 * cdf(x[0] / spread) - 1, bias, bias);
  }

  /** The diffusion cannot reach the wall, and the first jump always crosses it. */
  @Test
  void aJumpAcrossAnAbsorbingWallIsPaidWhereItLands() {
    Diffusion process =
        BROWNIAN
            .sigma(0.2)
            .jumps(1, "-4 + 1e-13 * x")
            .jumpsCompensated(false)
            .lower(-2)
            .absorbing("x[1]");
    Paths paths = Paths.of(process, 0).cells(3);
    assertMean("survival", paths.sample(), Path::factor, Math.exp(-DURATION));
    assertSolves(paths, Payoff.linear(1), x -> x[0] + 4 * Math.expm1(-DURATION));
  }

  /** E|x + σW|. */
  private static double foldedMean(double x) {
    double z = x / SPREAD;
    return x * (2 * cdf(z) - 1) + SPREAD * Math.sqrt(2 / Math.PI) * Math.exp(-z * z / 2);
  }

  @Test
  void reflectionAtOneWall() {
    Paths above = Paths.of(BROWNIAN.lower(0).reflecting(), 0.3);
    assertSolves(above, Payoff.linear(1), x -> foldedMean(x[0]));
    assertSolves(above, Payoff.ofFirst(x -> x * x, x -> 2 * x), x -> x[0] * x[0] + SPREAD * SPREAD);
    Diffusion capped = BROWNIAN.upper(2, INFINITY).reflecting();
    assertSolves(
        Paths.of(capped, 1.6, -1), Payoff.linear(1, 1), x -> 2 - foldedMean(2 - x[0]) + x[1]);
  }

  /** The narrow box folds most paths more than once. */
  @ParameterizedTest
  @ValueSource(doubles = {0.4, 1.5})
  void reflectionInABox(double width) {
    Paths paths = Paths.of(BROWNIAN.lower(0).upper(width).reflecting(), 0.3);
    Payoff mode = reflectedMode(0, Math.PI / width);
    assertSolves(paths, mode, decayed(mode, 0, Math.PI / width));
    assertThat(paths.sample()).allMatch(path -> path.end()[0] >= 0 && path.end()[0] <= width);
  }

  @Test
  void aGeometricProcessIsReflectedInLogarithms() {
    Diffusion process = Diffusion.geometric().sigma(SIGMA).drift(VARIANCE / 2).lower(1);
    assertSolves(
        Paths.of(process.reflecting(), 1.4),
        Payoff.linear(1).ofLogarithm(),
        x -> foldedMean(Math.log(x[0])));
  }

  /** Lépingle's step is exact at one wall, however long it is. The law is Harrison's. */
  @ParameterizedTest
  @CsvSource({"SINGLE, 1", "SINGLE, -1", "COARSE, 1", "FINE, -1"})
  void reflectionAgainstADrift(Member member, int inward) {
    double drift = -0.6;
    Diffusion drifting = BROWNIAN.drift(inward * drift).reflecting();
    List<Path> paths =
        Paths.of(inward > 0 ? drifting.lower(0) : drifting.upper(0), inward * 0.3)
            .cells(2)
            .as(member)
            .sample();
    double free = 0.3 + drift * DURATION;
    for (double y : new double[] {0, 0.1, 0.4, 1}) {
      assertMean(
          "chance to end within " + y + " of the wall",
          paths,
          path -> inward * path.end()[0] <= y ? 1 : 0,
          cdf((y - free) / SPREAD)
              - Math.exp(2 * drift * y / VARIANCE) * cdf((-y - free) / SPREAD));
    }
  }

  /** No step spans the box, so the law is exact. The weight errs at the order of a step. */
  @Test
  void reflectionInABoxWithADrift() {
    int steps = 16;
    Payoff mode = reflectedMode(0.5, Math.PI / 1.5);
    assertSolves(
        Paths.of(BROWNIAN.drift(0.5).lower(0).upper(1.5).reflecting(), 0.4).cells(steps),
        mode,
        decayed(mode, 0.5, Math.PI / 1.5),
        0,
        DURATION / steps);
  }

  /** Symmetric jumps and a mirror at 0 leave the law of |X| as it is without the wall. */
  @Test
  void aJumpAcrossAReflectingWallIsMirroredBack() {
    Diffusion process = BROWNIAN.jumps(2, "normal").jumpsCompensated(false).lower(0).reflecting();

    assertMean(
        "second moment",
        Paths.of(process, 0.3).cells(3).sample(),
        path -> path.end()[0] * path.end()[0],
        0.09 + SPREAD * SPREAD + 2 * DURATION);
  }
}

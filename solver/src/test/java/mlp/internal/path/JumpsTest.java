package mlp.internal.path;

import static mlp.internal.path.Algebra.diagonal;
import static mlp.internal.path.Algebra.dot;
import static mlp.internal.path.Algebra.matrix;
import static mlp.internal.path.Algebra.vector;
import static mlp.internal.path.Bands.assertMean;
import static mlp.internal.path.Bands.assertSolves;
import static mlp.internal.path.Paths.DURATION;
import static mlp.internal.path.Paths.FROM;
import static mlp.internal.path.Paths.TO;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.Diffusion;
import mlp.internal.path.Paths.Member;
import mlp.internal.path.Paths.Path;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Jumps, against the compound Poisson law, or the compound binomial law of their steps. */
class JumpsTest {
  private static final double[] X = {0.8, 1.5};
  private static final double RATE = 2.5;
  private static final double EXPECTED = RATE * DURATION;

  /** The size J of a jump in each coordinate, with its first two moments and z ↦ E e^(zJ). */
  enum Size {
    NORMAL(
        "0.2 + 0.3 * normal",
        0.2,
        0.13,
        z -> z.multiply(0.2).add(z.multiply(z).multiply(0.045)).exp()),
    UNIFORM(
        "0.8 * uniform - 0.6",
        -0.2,
        0.04 + 0.64 / 12,
        z -> z.multiply(0.2).exp().subtract(z.multiply(-0.6).exp()).divide(z.multiply(0.8))),
    EXPONENTIAL("0.25 * exponential", 0.25, 0.125, z -> z.multiply(-0.25).add(1).reciprocal());

    final String formula;
    final double mean;
    final double square;
    final UnaryOperator<Complex> generating;

    Size(String formula, double mean, double square, UnaryOperator<Complex> generating) {
      this.formula = formula;
      this.mean = mean;
      this.square = square;
      this.generating = generating;
    }
  }

  private static Diffusion diffusing(Diffusion process) {
    return process.drift(0.3).sigma(0.5);
  }

  private static Marginal withoutJumps(boolean geometric) {
    double[] shift = vector(2, i -> 0.3 * DURATION);
    double[][] covariance = diagonal(2, i -> 0.25 * DURATION);
    return geometric
        ? Marginal.geometric(X, shift, covariance)
        : Marginal.brownian(X, shift, covariance);
  }

  /** Geometric or not, on one clock or not, and compensated or not. */
  static Stream<Arguments> kinds() {
    return IntStream.range(0, 8)
        .mapToObj(bits -> Arguments.of((bits & 1) > 0, (bits & 2) > 0, (bits & 4) > 0));
  }

  @ParameterizedTest(name = "geometric {0}, together {1}, compensated {2}")
  @MethodSource("kinds")
  void normalSizesAreAddedUpAtOnce(boolean geometric, boolean together, boolean compensated) {
    assertPoisson(Size.NORMAL, geometric, together, compensated);
  }

  @ParameterizedTest(name = "geometric {0}, together {1}, compensated {2}")
  @MethodSource("kinds")
  void otherSizesArriveOneByOne(boolean geometric, boolean together, boolean compensated) {
    assertPoisson(together ? Size.UNIFORM : Size.EXPONENTIAL, geometric, together, compensated);
  }

  private static void assertPoisson(
      Size size, boolean geometric, boolean together, boolean compensated) {
    Diffusion process =
        diffusing(geometric ? Diffusion.geometric() : Diffusion.brownian())
            .jumps(RATE, size.formula)
            .jumpsTogether(together)
            .jumpsCompensated(compensated);
    double change = geometric ? size.generating.apply(Complex.ONE).getReal() - 1 : size.mean;
    double drift = compensated ? -EXPECTED * change : 0;
    double across = together ? size.mean * size.mean : 0;
    withoutJumps(geometric)
        .plus(
            vector(2, i -> EXPECTED * size.mean + drift),
            matrix(2, (i, j) -> EXPECTED * (i == j ? size.square : across)),
            a -> {
              Complex first = size.generating.apply(new Complex(0, a[0]));
              Complex second = size.generating.apply(new Complex(0, a[1]));
              Complex exponent =
                  together ? first.multiply(second).subtract(1) : first.add(second).subtract(2);
              return exponent.multiply(EXPECTED).add(new Complex(0, drift * (a[0] + a[1]))).exp();
            })
        .assertOf(Paths.of(process, X));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 3, 400})
  void jumpsAreCountedByPoissonsLaw(double rate) {
    double expected = rate * DURATION;
    double mode = Math.floor(expected);
    Diffusion counter = Diffusion.brownian().sigma(0).jumps(rate, "1").jumpsCompensated(false);
    List<Path> paths = Paths.of(counter, 0).sample();
    assertMean("mean", paths, path -> path.end()[0], expected);
    assertMean("variance", paths, path -> Math.pow(path.end()[0] - expected, 2), expected);
    assertMean(
        "chance of the likeliest count",
        paths,
        path -> Math.rint(path.end()[0]) == mode ? 1 : 0,
        Math.exp(mode * Math.log(expected) - expected - Gamma.logGamma(mode + 1)));
  }

  @ParameterizedTest
  @CsvSource({"0.5 * i * normal[1], 0.5", "i * (uniform[1] - 0.5), 0.16666666666666667"})
  void coordinatesMayShareADraw(String size, double product) {
    List<Path> paths = Paths.of(Diffusion.brownian().sigma(0).jumps(RATE, size), 0, 0).sample();
    assertMean("product", paths, path -> path.end()[0] * path.end()[1], EXPECTED * product);
    assertMean("gap", paths, path -> Math.abs(2 * path.end()[0] - path.end()[1]), 0);
  }

  /**
   * Exponential jumps of the mean m that fade at the rate κ: a gamma Ornstein-Uhlenbeck process.
   */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void jumpsFadeUnderMeanReversion(boolean compensated) {
    double[] rate = {0.8, 3};
    double m = Size.EXPONENTIAL.mean;
    Diffusion process =
        Diffusion.ornsteinUhlenbeck()
            .rate(rate)
            .sigma(0.5)
            .jumps(RATE, Size.EXPONENTIAL.formula)
            .jumpsTogether(false)
            .jumpsCompensated(compensated);
    double[] gain = vector(2, i -> RATE * m * Marginal.lasting(rate[i], DURATION));
    Marginal.reverting(X, rate, new double[2], diagonal(2, i -> 0.25), DURATION)
        .plus(
            compensated ? new double[2] : gain,
            diagonal(2, i -> RATE * 2 * m * m * Marginal.lasting(2 * rate[i], DURATION)),
            a -> {
              Complex product = new Complex(0, compensated ? -dot(a, gain) : 0).exp();
              for (int i = 0; i < 2; i++) {
                Complex faded = new Complex(1, -a[i] * m * Math.exp(-rate[i] * DURATION));
                product =
                    product.multiply(faded.divide(new Complex(1, -a[i] * m)).pow(RATE / rate[i]));
              }
              return product;
            })
        .assertOf(Paths.of(process, X));
  }

  @Test
  void normalJumpsOnOneClockFadeToo() {
    double[] rate = {0.8, 3};
    Diffusion process =
        Diffusion.ornsteinUhlenbeck().rate(rate).sigma(0).jumps(RATE, Size.NORMAL.formula);
    List<Path> paths = Paths.of(process, 0, 0).sample();
    assertMean("mean", paths, path -> path.end()[1], 0);
    assertMean(
        "variance",
        paths,
        path -> path.end()[1] * path.end()[1],
        RATE * Size.NORMAL.square * Marginal.lasting(2 * rate[1], DURATION));
    assertMean(
        "covariance",
        paths,
        path -> path.end()[0] * path.end()[1],
        RATE * 0.04 * Marginal.lasting(rate[0] + rate[1], DURATION));
  }

  /** One thing that the jumps of a step may add to Y. */
  private record Outcome(double chance, double[] change) {}

  /**
   * A clock rings with the chance p. The size is 0.6 with the chance 0.3 and else −0.4, and
   * compensation takes away p times the change that this same size would make.
   */
  private static List<Outcome> outcomes(
      double p, boolean geometric, boolean together, boolean compensated) {
    List<Outcome> outcomes = new ArrayList<>();
    for (int bits = 0; bits < 16; bits++) {
      boolean[] rings = {(bits & 1) > 0, (bits & 2) > 0};
      boolean[] up = {(bits & 4) > 0, (bits & 8) > 0};
      double chance = rings[0] ? p : 1 - p;
      chance *= together ? (rings[0] == rings[1] ? 1 : 0) : rings[1] ? p : 1 - p;
      double[] change = new double[2];
      for (int i = 0; i < 2; i++) {
        double size = up[i] ? 0.6 : -0.4;
        chance *= up[i] ? 0.3 : 0.7;
        change[i] = rings[i] ? size : 0;
        change[i] -= compensated ? p * (geometric ? Math.expm1(size) : size) : 0;
      }
      outcomes.add(new Outcome(chance, change));
    }
    return outcomes;
  }

  private static double mean(List<Outcome> outcomes, ToDoubleFunction<double[]> of) {
    return outcomes.stream().mapToDouble(o -> o.chance() * of.applyAsDouble(o.change())).sum();
  }

  private static void assertBinomial(
      Member member, boolean geometric, boolean together, boolean compensated) {
    // A few jumps that read x, however little, are taken one to a step.
    Diffusion process =
        diffusing(geometric ? Diffusion.geometric() : Diffusion.euler())
            .jumps(RATE, "if(uniform < 0.3, 0.6, -0.4) + 1e-13 * x")
            .jumpsTogether(together)
            .jumpsCompensated(compensated);
    int steps = member.steps(2);
    List<Outcome> step = outcomes(-Math.expm1(-EXPECTED / steps), geometric, together, compensated);
    double[] m = vector(2, i -> mean(step, y -> y[i]));
    withoutJumps(geometric)
        .plus(
            vector(2, i -> steps * m[i]),
            matrix(2, (i, j) -> steps * mean(step, y -> (y[i] - m[i]) * (y[j] - m[j]))),
            a ->
                new Complex(
                        mean(step, y -> Math.cos(dot(a, y))), mean(step, y -> Math.sin(dot(a, y))))
                    .pow(steps))
        .assertOf(Paths.of(process, X).cells(2).as(member));
  }

  @ParameterizedTest(name = "geometric {0}, together {1}, compensated {2}")
  @MethodSource("kinds")
  void aStepHasAtMostOneJumpThatReadsXOnEachClock(
      boolean geometric, boolean together, boolean compensated) {
    assertBinomial(Member.SINGLE, geometric, together, compensated);
  }

  @ParameterizedTest
  @CsvSource({"COARSE, true", "COARSE, false", "FINE, true"})
  void eachPathOfAPairJumpsByItsOwnLaw(Member member, boolean together) {
    assertBinomial(member, false, together, false);
  }

  /** A step of h keeps the share 1 − rate·h/2 of the jumps, and less of a compensated variance. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void manyStepsApproachTheCompoundPoissonLaw(boolean compensated) {
    int steps = 32;
    Diffusion process =
        Diffusion.euler().sigma(0).jumps(RATE, Size.NORMAL.formula).jumpsCompensated(compensated);
    List<Path> paths = Paths.of(process, 0).cells(steps).sample();
    double mean = compensated ? 0 : EXPECTED * Size.NORMAL.mean;
    double variance = EXPECTED * Size.NORMAL.square;
    double share = EXPECTED / steps;
    assertMean("mean", paths, path -> path.end()[0], mean, mean * share / 2);
    assertMean(
        "variance",
        paths,
        path -> Math.pow(path.end()[0] - mean, 2),
        variance,
        1.5 * variance * share);
  }

  /** Each step takes the share 0.6 p from the mean. */
  @Test
  void aSizeMayReadTheState() {
    double p = -Math.expm1(-EXPECTED / 4);
    Diffusion process = Diffusion.brownian().jumps(RATE, "-0.6 * x").jumpsCompensated(false);
    assertSolves(
        Paths.of(process, 2).cells(4), Payoff.linear(1), x -> x[0] * Math.pow(1 - 0.6 * p, 4));
  }

  /** The steps lose at most the share rate·h/2 of the jumps. */
  @Test
  void aSizeMayReadTheTime() {
    Diffusion process = Diffusion.brownian().sigma(0).jumps(RATE, "t").jumpsCompensated(false);
    double mean = RATE * (TO * TO - FROM * FROM) / 2;
    List<Path> paths = Paths.of(process, 0).cells(16).sample();
    assertMean("mean", paths, path -> path.end()[0], mean, mean * EXPECTED / 32);
  }
}

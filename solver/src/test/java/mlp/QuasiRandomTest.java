package mlp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import mlp.internal.answer.Answer;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole runs on quasi-random points. Random ones would need far more than these budgets. */
class QuasiRandomTest {
  private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);

  private static Method aim(double tolerance, double draws) {
    return Method.coupled().tolerance(tolerance).maxDraws(draws).guide(false);
  }

  private static Result assertSolved(Equation equation, Method method, double x, double truth) {
    Result result = Runs.solve(equation, method, x);
    Runs.assertValue(result, truth);
    assertThat(result.methods()).contains("quasi");
    assertThat(result.errorBound())
        .isCloseTo(1.96 * result.standardError() + result.biasEstimate(), within(1e-15));
    return result;
  }

  /** Black's formula, for a log-normal price with this mean of its logarithm and this deviation. */
  private static double call(double mean, double deviation) {
    return Math.exp(mean + deviation * deviation / 2)
            * NORMAL.cumulativeProbability(mean / deviation + deviation)
        - NORMAL.cumulativeProbability(mean / deviation);
  }

  @Test
  void aCallOnAGeometricBasketAndItsDeltas() {
    Equation basket =
        Equation.of(10, 1, "0", "max(exp(mean(log(x))) - 1, 0)")
            .with(Diffusion.geometric().sigma(0.3).correlation(0.5));
    double deviation = 0.3 * Math.sqrt(0.55);
    Result result = assertSolved(basket, aim(1e-5, 1e7), 1, call(-0.045, deviation));
    double delta =
        Math.exp(-0.045 + deviation * deviation / 2)
            * NORMAL.cumulativeProbability(-0.045 / deviation + deviation)
            / 10;
    Runs.assertGradient(result, 3e-6, Known.vector(10, i -> delta));
  }

  @Test
  void aGeometricAsianCall() {
    Equation asian =
        Equation.of(2, 1, "0", "max(exp(x[2]) - 1, 0)")
            .with(Diffusion.brownian().sigma(0.2, 0))
            .event(Event.on(0.2, 0.4, 0.6, 0.8, 1).x("x[1]", "x[2] + x[1] / 5"));
    assertSolved(asian, aim(1e-5, 5e6), 0, call(0, 0.2 * Math.sqrt(0.2 * 55 / 25)));
  }

  @Test
  void theLevelsOfANonlinearF() {
    Known known = Known.allenCahn(100, 0.3, 0.05278136);
    assertSolved(known.equation(), aim(1e-5, 1e8), 0, known.value());
  }

  /** X is an Ornstein-Uhlenbeck process in disguise, so that it takes steps. */
  @Test
  void theCorrectionsOfAutomaticSteps() {
    Equation stepped =
        Equation.of(1, 1, "0", "x[1]^2")
            .with(Diffusion.euler().drift("-x * (sin(x)^2 + cos(x)^2)"));
    assertSolved(stepped, aim(1e-4, 5e7), 0, (1 - Math.exp(-2)) / 2);
  }

  @Test
  void underColeHopfAndUnderATilt() {
    Equation control = Equation.of(5, 1, "-sum(du^2) / 2", "sum(x^2) / 2");
    assertSolved(control, aim(2e-4, 2e7).coleHopf(true), 0, 2.5 * Math.log(2));
    Equation rare = Equation.of(4, 1, "0", "1e6 * (sum(x) > 10)");
    assertSolved(rare, aim(2e-4, 2e7).importance(true), 0, 1e6 * NORMAL.cumulativeProbability(-5));
  }

  /** E cos(W) = e^(−½). The coordinates past the table's end are random. */
  @Test
  @Tag("slow")
  void moreDimensionsThanTheSequenceHas() {
    Equation wide = Equation.of(25_000, 1, "0", "mean(cos(x))");
    assertSolved(wide, aim(1e-3, 2e8).quasiRandom(true), 0, Math.exp(-0.5));
  }

  /**
   * With 2^k points, a scrambling counts the last stratum or does not. These chances leave it a
   * share near 0 or 1 at every k, so that all scramblings often agree, on a wrong value.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0.25 + 1e-5, 0.125 - 4e-6})
  void scramblingsThatAgreeByChanceStillGetABound(double chance) {
    Equation digital =
        Equation.of(3, 1, "0", "sum(x) / sqrt(3) < k")
            .parameter("k", NORMAL.inverseCumulativeProbability(chance));
    List<Answer> answers =
        Runs.solve(
            Runs.runner(),
            IntStream.range(0, 20)
                .mapToObj(seed -> Known.spec(digital, aim(1e-4, 1e7).seed(seed), 0))
                .toList());
    assertThat(answers).anyMatch(answer -> answer.standardError() == 0);
    assertThat(answers)
        .allMatch(
            answer ->
                answer.status() == Status.OK
                    && Math.abs(answer.value() - chance) <= answer.errorBound());
  }

  /**
   * The error is that of the few samples next to the pole, so the scramblings' means are skewed.
   */
  @Test
  @Tag("slow")
  void aPoleOfGKeepsItsCoverage() {
    Equation pole = Equation.of(1, 1, "0", "(abs(x[1]) + 1e-12)^(-0.4)");
    double truth = Math.pow(2, -0.2) * Gamma.gamma(0.3) / Math.sqrt(Math.PI);
    List<Answer> answers =
        Runs.solve(
                Runs.runner(),
                IntStream.rangeClosed(1, 100)
                    .mapToObj(seed -> Known.spec(pole, aim(1e-3, 2e7).seed(seed), 0))
                    .toList())
            .stream()
            .filter(answer -> answer.status() == Status.OK)
            .toList();
    assertThat(answers).hasSizeGreaterThan(80);
    assertThat(
            answers.stream()
                .filter(answer -> Math.abs(answer.value() - truth) > answer.errorBound()))
        .hasSizeLessThan(answers.size() / 10);
  }

  /** The event is rarer than one in the samples that the smooth part needs. */
  @Test
  void aRareEventBesideASmoothPartIsNotMissed() {
    Equation both = Equation.of(2, 1, "0", "sin(x[1]) + x[1]^2 + 3000 * (x[2] > 4.9)");
    Runs.assertValue(
        Runs.solve(both, aim(2e-4, 1e9), 0), 1 + 3000 * NORMAL.cumulativeProbability(-4.9));
  }

  static List<Arguments> thinSets() {
    String window =
        "cos(x[1]) + 20 * (logistic(1e6 * (x[1] - 0.7)) - logistic(1e6 * (x[1] - 0.70005)))";
    Event pin = Event.on(0.5).pay("20 * (x[1] > 0.7) * (x[1] < 0.70005)");
    double root = Math.sqrt(0.5);
    return List.of(
        Arguments.of(Equation.of(1, 1, "0", window), 1e-3 * NORMAL.density(0.7)),
        Arguments.of(
            Equation.of(1, 1, "0", "cos(x[1])").event(pin),
            1e-3 * NORMAL.density(0.7 / root) / root));
  }

  /** No search follows these to their windows, and the cosine alone needs too few samples. */
  @ParameterizedTest
  @MethodSource("thinSets")
  void aThinSetBesideASmoothPartIsNotMissed(Equation equation, double mass) {
    for (int seed = 0; seed < 6; seed++) {
      assertSolved(equation, aim(1e-4, 1e8).seed(seed), 0, Math.exp(-0.5) + mass);
    }
  }

  @Test
  void aLowAndSteepRampCountsInTheGradient() {
    Equation ramp = Equation.of(1, 1, "0", "cos(x[1]) + 1e-3 * normcdf((x[1] - 1) / 1e-5)");
    for (int seed = 0; seed < 4; seed++) {
      Result result = Runs.solve(ramp, aim(1e-3, 1e9).gradientTolerance(5e-5).seed(seed), 0);
      assertThat(result.status()).isEqualTo(Status.OK);
      Runs.assertGradient(result, 2.6e-5, 1e-3 * NORMAL.density(1));
    }
  }

  @Test
  void aToleranceBeyondSinglePrecisionIsNotClaimed() {
    Result result = Runs.solve(Equation.of(1, 1, "0", "cos(x[1])"), aim(3e-8, 1e8), 0);
    assertThat(result.status()).isEqualTo(Status.TOLERANCE_NOT_MET);
    assertThat(Math.abs(result.value() - Math.exp(-0.5))).isLessThan(result.errorBound());
    assertThat(result.errorBound()).isLessThan(1e-6);
    assertThat(result.message().orElseThrow()).contains("single precision");
    assertSolved(Equation.of(1, 1, "0", "cos(x[1])"), aim(1e-6, 1e8), 0, Math.exp(-0.5));
  }

  @Test
  void theJobMayDemandOrForbidThem() {
    Equation smooth = Equation.of(4, 1, "0", "cos(sum(x) / 2)");
    assertThat(Runs.solve(smooth, aim(1e-2, 1e8)).methods()).isEmpty();
    assertSolved(smooth, aim(1e-2, 1e8).quasiRandom(true), 0, Math.exp(-0.5));
    assertSolved(smooth, aim(1e-3, 1e8), 0, Math.exp(-0.5));
    assertThat(Runs.solve(smooth, aim(1e-3, 1e8).quasiRandom(false)).methods()).isEmpty();
    assertThatThrownBy(() -> Runs.solve(smooth, Method.classic(2).quasiRandom(true)))
        .hasMessageContaining("method.sampling")
        .hasMessageContaining("the paper's");
  }

  /** The sign of a product of forty numbers has no part in fewer coordinates. */
  @Test
  void pointsThatGainNothingAreNotTaken() {
    Result result = Runs.solve(Equation.of(40, 1, "0", "prod(sign(sin(9 * x)))"), aim(5e-3, 1e8));
    Runs.assertValue(result, 0);
    assertThat(result.methods()).isEmpty();
  }
}

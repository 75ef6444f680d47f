package mlp.internal.stopping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import mlp.internal.block.Moments;
import mlp.internal.model.Property;
import mlp.internal.model.Quantities;
import mlp.internal.model.Traits;
import mlp.internal.model.Traits.Nonlinearity;
import mlp.internal.probe.TailCurve;
import mlp.internal.probe.TailSurvey;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The stopping rule on made-up series, whose true sums are known. */
class AssessmentTest {
  private static final double[] UNBOUNDED = {Double.POSITIVE_INFINITY};
  private static final TailSurvey NO_TAILS =
      new TailSurvey(List.of(), List.of(), 0, new double[] {1}, new double[1], false, 0);

  private static Samples series(
      long count, double mean, double deviation, double kurtosis, double cost) {
    double squares = deviation * deviation * count;
    return new Samples(
        new Moments(
            count,
            new double[] {mean, 0},
            new double[] {squares, 0},
            new double[1],
            new double[] {kurtosis * squares * squares / count}),
        cost);
  }

  /** Means that are known to a millionth of themselves. */
  private static TermSamples sharp(double... means) {
    return new TermSamples(
        Arrays.stream(means)
            .mapToObj(mean -> series(1_000_000_000_000L, mean, Math.abs(mean), 3, 1))
            .toList(),
        true);
  }

  private static List<TermSamples> geometric(double ratio, int terms) {
    return IntStream.range(0, terms).mapToObj(l -> sharp(Math.pow(ratio, l))).toList();
  }

  private static Assessment assess(
      Nonlinearity f,
      double[] rangeOfG,
      TailSurvey survey,
      double tolerance,
      List<TermSamples> terms) {
    Traits traits = new Traits(f, false, false, false, 1, rangeOfG, UNBOUNDED, null, null, false);
    return new Assessment(
        new SampleProperties(
            new Quantities(1, 1),
            traits,
            Set.of(),
            2,
            false,
            false,
            rangeOfG,
            UNBOUNDED,
            new double[2],
            survey),
        absolute(tolerance),
        terms);
  }

  /** Of the error of a guess, whose value is 100. */
  private static Assessment ofRemainder(Nonlinearity f, Goal goal, TermSamples... terms) {
    Traits traits = new Traits(f, false, false, false, 1, UNBOUNDED, UNBOUNDED, null, null, false);
    Set<Property> declared = EnumSet.complementOf(EnumSet.of(Property.WEIGHTED));
    double[] guess = {100, 0};
    return new Assessment(
        new SampleProperties(
            new Quantities(1, 1),
            traits,
            declared,
            2,
            false,
            false,
            UNBOUNDED,
            UNBOUNDED,
            guess,
            NO_TAILS),
        goal,
        List.of(terms));
  }

  private static Goal absolute(double tolerance) {
    return new Goal(1, 1, tolerance, 0, 0);
  }

  private static Assessment assess(Nonlinearity f, double tolerance, List<TermSamples> terms) {
    return assess(f, UNBOUNDED, NO_TAILS, tolerance, terms);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.35, 0.5, 0.7, 0.85})
  void theBiasCoversAGeometricTailWithLittleToSpare(double ratio) {
    double tail = Math.pow(ratio, 6) / (1 - ratio);
    assertThat(assess(Nonlinearity.AFFINE, 1, geometric(ratio, 6)).bias(0))
        .isBetween(tail, 1.3 * tail);
    assertThat(assess(Nonlinearity.AFFINE, 1.4 * tail, geometric(ratio, 6)).isMet()).isTrue();
    Assessment tooEarly = assess(Nonlinearity.AFFINE, tail, geometric(ratio, 6));
    assertThat(tooEarly.isMet()).isFalse();
    assertThat(tooEarly.cause()).isEqualTo(Assessment.Cause.LEVELS);
    assertThat(tooEarly.request().newLevels()).isPositive();
  }

  @Test
  void levelsThatDoNotShrinkMeetNoTolerance() {
    Assessment growing = assess(Nonlinearity.GENERAL, 1e9, geometric(1.1, 6));
    assertThat(growing.isMet()).isFalse();
    assertThat(growing.converges()).isFalse();
    assertThat(growing.bias(0)).isInfinite();
  }

  @Test
  void aLastLevelThatVanishesProvesNothing() {
    List<TermSamples> terms = new ArrayList<>(geometric(0.6, 5));
    terms.add(sharp(0));
    assertThat(assess(Nonlinearity.AFFINE, 1, terms).bias(0)).isGreaterThan(Math.pow(0.6, 6));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.25, 0.5, 1})
  void theOrderOfTheStepsIsMeasured(double order) {
    double ratio = Math.pow(2, -order);
    TermSamples term = sharp(1, 0.1, 0.1 * ratio, 0.1 * ratio * ratio);
    double tail = 0.1 * Math.pow(ratio, 3) / (1 - ratio);
    Assessment now = assess(Nonlinearity.ABSENT, tail, List.of(term));
    assertThat(now.stepBias(0)).isBetween(tail, 1.3 * tail);
    assertThat(now.cause()).isEqualTo(Assessment.Cause.STEPS);
    assertThat(now.request().refines(0)).isTrue();
  }

  @Test
  void countsFollowTheRootOfVarianceOverCost() {
    List<TermSamples> terms =
        List.of(
            new TermSamples(series(10_000, 1, 4, 3, 1)),
            new TermSamples(series(10_000, 1, 1, 3, 4)));
    Request request = assess(Nonlinearity.SOURCE, 1e-3, terms).request();
    assertThat(request.count(0, 0) / request.count(1, 0)).isCloseTo(8, within(1e-6));
    double bound = Goal.QUANTILE * Math.sqrt(16 / request.count(0, 0) + 1 / request.count(1, 0));
    assertThat(bound).isBetween(0.95e-3, 1e-3);
  }

  @Test
  void aVarianceThatAHandfulCarryIsNotTrusted() {
    assertThat(
            assess(Nonlinearity.ABSENT, 1, List.of(new TermSamples(series(1000, 1, 1, 3, 1))))
                .isMet())
        .isTrue();
    Assessment rare =
        assess(Nonlinearity.ABSENT, 1, List.of(new TermSamples(series(1000, 1, 1, 300, 1))));
    assertThat(rare.isMet()).isFalse();
    assertThat(rare.request().count(0, 0)).isGreaterThanOrEqualTo(25 * 300);
  }

  @Test
  void aFlatSampleOfABoundedGLeavesItsRangeTimesThreeOverN() {
    TermSamples flat = new TermSamples(series(1 << 30, 0, 0, 3, 1));
    Assessment now = assess(Nonlinearity.ABSENT, new double[] {7}, NO_TAILS, 1, List.of(flat));
    assertThat(now.isMet()).isTrue();
    assertThat(now.bias(0)).isCloseTo(21.0 / (1 << 30), within(1e-15));
    assertThat(assess(Nonlinearity.ABSENT, 1, List.of(flat)).isUnbounded()).isTrue();
  }

  @Test
  void aRelativeToleranceRefersToTheGuessPlusItsError() {
    TermSamples error = new TermSamples(series(10_000, 0.01, 1, 3, 1));
    assertThat(ofRemainder(Nonlinearity.ABSENT, new Goal(1, 1, 0, 3e-4, 0), error).isMet())
        .isTrue();
    Assessment tighter = ofRemainder(Nonlinearity.ABSENT, new Goal(1, 1, 0, 1e-4, 0), error);
    assertThat(tighter.isMet()).isFalse();
    assertThat(tighter.cause()).isEqualTo(Assessment.Cause.NOISE);
    assertThat(tighter.request().count(0, 0)).isBetween(196.0 * 196, 1.1 * 196 * 196);
  }

  /** e = G + c e² is the fixed point that a Newton step leaves; G = 1 here, and level 0 is c. */
  @ParameterizedTest
  @ValueSource(doubles = {0.01, 0.1, 0.2, -0.2})
  void afterANewtonStepLevelZeroBoundsTheOthers(double c) {
    double leftOut = (1 - Math.sqrt(1 - 4 * c)) / (2 * c) - 1 - c;
    Assessment now = ofRemainder(Nonlinearity.GENERAL, absolute(1), sharp(1), sharp(c));
    assertThat(now.isMet()).isTrue();
    assertThat(now.bias(0)).isBetween(Math.abs(leftOut), 4 * Math.abs(c));
  }

  @Test
  void aLargeLevelZeroBoundsNothing() {
    Assessment now = ofRemainder(Nonlinearity.GENERAL, absolute(1e9), sharp(1), sharp(0.3));
    assertThat(now.isMet()).isFalse();
    assertThat(now.converges()).isFalse();
    assertThat(now.bias(0)).isInfinite();
  }

  /** Two events of the size 1 in N samples have the variance 2/N and the kurtosis N/2. */
  @Test
  void aRemainderThatAHandfulCarryIsChargedWhereAPlainTermIsRefused() {
    double n = 1 << 30;
    TermSamples rare = new TermSamples(series((long) n, 2 / n, Math.sqrt(2 / n), n / 2, 1));
    assertThat(assess(Nonlinearity.ABSENT, 1, List.of(rare)).isUnbounded()).isTrue();
    Assessment now = ofRemainder(Nonlinearity.ABSENT, absolute(1), rare);
    assertThat(now.isMet()).isTrue();
    assertThat(now.isUnbounded()).isFalse();
    assertThat(now.warnings()).isEmpty();
    assertThat(now.bias(0)).isCloseTo(2 * 10 / n, within(1e-3 / n));
  }

  @Test
  void anExactGuessLeavesNoErrorAndNoDoubt() {
    TermSamples zeros = new TermSamples(series(1 << 30, 0, 0, 3, 1));
    Assessment now = ofRemainder(Nonlinearity.ABSENT, absolute(1e-12), zeros);
    assertThat(now.isMet()).isTrue();
    assertThat(now.isUnbounded()).isFalse();
    assertThat(now.bias(0)).isZero();
  }

  private static Assessment ofSteps(boolean flips, long correctionCount) {
    Traits traits =
        new Traits(
            Nonlinearity.ABSENT, false, false, false, 1, UNBOUNDED, UNBOUNDED, null, null, false);
    Samples silent = series(correctionCount, 0, 0, 3, 2);
    return new Assessment(
        new SampleProperties(
            new Quantities(1, 1),
            traits,
            Set.of(),
            1,
            false,
            flips,
            UNBOUNDED,
            UNBOUNDED,
            new double[2],
            NO_TAILS),
        absolute(0.005),
        List.of(
            new TermSamples(
                List.of(series(1_000_000, 0.5, 0.5, 1, 1), silent, silent, silent), true)));
  }

  @Test
  void silentCorrectionsOfAnOutcomeThatCanFlipAreNoConvergence() {
    Assessment few = ofSteps(true, 256);
    assertThat(few.isMet()).isFalse();
    assertThat(few.bias(0)).isGreaterThanOrEqualTo(3 * 2.0 / 256);
    assertThat(ofSteps(true, 1_000_000).isMet()).isTrue();
    assertThat(ofSteps(false, 256).isMet()).isTrue();
  }

  /** All of its weight lies above its mean, in one sample of so many. */
  private static TermSamples skewed(long count, double mean, double kurtosis) {
    Moments plain = series(count, mean, mean * Math.sqrt(kurtosis), kurtosis, 1).moments();
    double[] cubes = {plain.squares()[0] * mean * kurtosis};
    return new TermSamples(
        new Samples(
            new Moments(count, plain.mean(), plain.squares(), cubes, plain.fourthPowers()), 1));
  }

  @Test
  void aFewSamplesThatReadZeroDoNotEndAHeavyTailOfLevels() {
    List<TermSamples> terms =
        new ArrayList<>(
            List.of(
                sharp(1),
                skewed(100_000_000, 0.4, 50),
                skewed(100_000_000, 0.2, 200),
                skewed(100_000_000, 0.1, 800)));
    terms.addAll(List.of(skewed(16, 1e-5, 5), skewed(16, 1e-6, 5), skewed(16, 1e-7, 5)));
    // The levels go on halving, so the last three and all later ones hold 0.1.
    assertThat(assess(Nonlinearity.AFFINE, UNBOUNDED, NO_TAILS, 0.05, terms).bias(0))
        .isGreaterThan(0.09);
  }

  @Test
  void anEventThatOnlyWidePathsFoundCountsAsBias() {
    TailCurve event = new TailCurve(new double[] {1e6}, new double[] {1e-7});
    TailSurvey survey =
        new TailSurvey(
            List.of(List.of(event, TailCurve.NONE)),
            List.of(),
            0,
            new double[] {1},
            new double[1],
            false,
            0);
    List<TermSamples> terms = List.of(new TermSamples(series(100_000, 1, 1, 3, 1)));
    Assessment now = assess(Nonlinearity.ABSENT, UNBOUNDED, survey, 0.05, terms);
    assertThat(now.bias(0)).isCloseTo(0.1, within(1e-12));
    assertThat(now.isMet()).isFalse();
    assertThat(now.cause()).isEqualTo(Assessment.Cause.RARE_EVENTS);
  }
}

package mlp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Claims about both schemes that take too many draws for the quick tests. */
class AccuracyIT {
  private static final Method PLAIN = Method.coupled().guide(false);

  /** The expected biases come from an independent prototype, to two digits. */
  @ParameterizedTest
  @CsvSource({"3, 4000, -0.23", "4, 1000, -0.09", "5, 200, -0.03"})
  void theClassicBiasOnTheSecondExampleShrinks(int n, int repeats, double bias) {
    Known example = Known.paper2();
    Result result = example.solve(Method.classic(n).samples(n).repeats(repeats));
    assertThat(result.standardError()).isLessThan(0.01);
    assertThat(result.value() - example.value())
        .isCloseTo(bias, within(0.005 + Runs.BAND * result.standardError()));
  }

  @Test
  void theSecondExampleReachesATenThousandthWithinItsDraws() {
    Runs.assertValue(
        Known.paper2().solve(PLAIN.tolerance(1e-4).maxDraws(6e8)), Known.paper2().value());
  }

  static List<Arguments> smooth() {
    return List.of(
        Arguments.of(Known.paper2(), 4e-4),
        Arguments.of(Known.heat(), 3e-4),
        Arguments.of(Known.allenCahn(100, 0.3, 0.05278136), 2e-5),
        Arguments.of(Known.hjb(100, 1, 0), 1e-3));
  }

  @ParameterizedTest
  @MethodSource("smooth")
  void tenTimesTheAccuracyCostsAHundredTimesTheRandomDrawsAndFarFewerOthers(
      Known problem, double tolerance) {
    assertThat(priceOfADigit(problem, PLAIN.quasiRandom(false), tolerance)).isBetween(30.0, 200.0);
    assertThat(priceOfADigit(problem, PLAIN, tolerance)).isLessThan(25);
  }

  private static double priceOfADigit(Known problem, Method method, double tolerance) {
    Result loose = problem.solve(method.tolerance(tolerance));
    Result tight = problem.solve(method.tolerance(tolerance / 10));
    Runs.assertValue(tight, problem.value());
    return (double) tight.draws() / loose.draws();
  }

  static List<Arguments> hard() {
    return List.of(
        Arguments.of(Known.hjb(100, 6, 0), 0.01),
        Arguments.of(Known.hjb(100, 8, 0), 0.01),
        Arguments.of(Known.hjb(100, 10, 0), 0.01),
        Arguments.of(Known.hjb(100, 10, 0), 0.02),
        Arguments.of(Known.hjb(100, 10, 0), 0.1),
        Arguments.of(Known.hjb(100, 40, 0), 0.1),
        Arguments.of(Known.hardBurgers(), 0.03),
        Arguments.of(Known.hardBurgers(), 1e-3));
  }

  /** One and a half bounds are at least three standard errors. */
  @ParameterizedTest
  @MethodSource("hard")
  void aHardProblemComesBackRightOrNotOkWithoutTheGuide(Known problem, double tolerance) {
    Result result = problem.solve(PLAIN.tolerance(tolerance).maxDraws(2e9));
    System.out.println(problem + " at " + tolerance + ", truth " + problem.value() + ": " + result);
    if (result.status() == Status.OK) {
      assertThat(result.value()).isCloseTo(problem.value(), within(1.5 * result.errorBound()));
    } else {
      assertThat(result.status()).isIn(Status.DIVERGED, Status.TOLERANCE_NOT_MET);
    }
  }

  @ParameterizedTest
  @MethodSource("hard")
  void theGuideSolvesIt(Known problem, double tolerance) {
    Runs.assertValue(
        problem.solve(Method.coupled().tolerance(tolerance).maxDraws(2e9)), problem.value());
  }

  @Test
  void aMilderFormIsSolvedWithoutTheGuide() {
    Known problem = Known.hjb(100, 3, 0);
    Runs.assertValue(problem.solve(PLAIN.tolerance(0.01).maxDraws(2e9)), problem.value());
  }
}

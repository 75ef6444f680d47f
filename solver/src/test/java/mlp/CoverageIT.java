package mlp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import mlp.internal.answer.Answer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * How often the error bound holds, over 200 seeds. A true rate of 95% falls below 90% once in 860
 * tries. It prints the rows of the table in docs/accuracy.md.
 */
class CoverageIT {
  private static final int SEEDS = 200;

  static List<Arguments> problems() {
    return List.of(
        Arguments.of(Known.paper1(), 1e-4),
        Arguments.of(Known.paper2(), 1e-3),
        Arguments.of(Known.allenCahn(100, 0.3, 0.05278136), 2e-4),
        Arguments.of(Known.allenCahn(10, 1, 0.29569560), 2e-3),
        Arguments.of(Known.sineGordon(), 2e-3),
        Arguments.of(Known.heat(), 1e-3),
        Arguments.of(Known.system(), 3e-3),
        Arguments.of(Known.hjb(100, 1, 0), 2e-3),
        Arguments.of(Known.hjb(10, 1, 1), 1e-2),
        Arguments.of(Known.hjb(2, 1, 0), 3e-2),
        Arguments.of(Known.burgers(0), 1e-2),
        Arguments.of(Known.burgers(0.01), 1e-2),
        Arguments.of(Known.reaction(0.1), 2e-2),
        Arguments.of(Known.digital(1), 2e-3),
        Arguments.of(Known.digital(3), 2e-4),
        Arguments.of(Known.growth(), 0.2),
        Arguments.of(Known.call(), 1e-2),
        Arguments.of(Known.barenblatt(), 0.2));
  }

  @ParameterizedTest
  @MethodSource("problems")
  void theBoundsHoldNineTimesInTen(Known problem, double tolerance) {
    Method method = Method.coupled().tolerance(tolerance);
    List<Answer> answers =
        Runs.solve(
            Runs.runner(),
            IntStream.rangeClosed(1, SEEDS)
                .mapToObj(seed -> problem.spec(method.seed(seed)))
                .toList());
    assertThat(answers).allMatch(a -> a.status() == Status.OK && a.errorBound() <= tolerance);
    long values =
        answers.stream()
            .filter(a -> Math.abs(a.value() - problem.value()) <= a.errorBound())
            .count();
    double gradients =
        answers.stream().mapToDouble(a -> coveredPart(a, problem)).average().orElseThrow();
    System.out.printf(
        Locale.ROOT,
        "| %s | %.0e | %.1f%% | %.1f%% | %.1e |%n",
        problem,
        tolerance,
        100.0 * values / SEEDS,
        100 * gradients,
        answers.stream().mapToLong(Answer::draws).average().orElseThrow());
    assertThat(values).isGreaterThanOrEqualTo(SEEDS * 9 / 10);
    assertThat(gradients).isGreaterThanOrEqualTo(0.9);
  }

  /** A component whose bias is unknown is held to its sampling error alone. */
  private static double coveredPart(Answer answer, Known problem) {
    double[] bounds = answer.gradientErrorBound();
    return IntStream.range(0, problem.gradient().length)
        .mapToDouble(
            i -> {
              boolean known = bounds != null && !Double.isNaN(bounds[i]);
              double bound = known ? bounds[i] : 1.96 * answer.gradientStandardError()[i];
              return Math.abs(answer.gradient()[i] - problem.gradient()[i]) <= bound ? 1 : 0;
            })
        .average()
        .orElseThrow();
  }
}

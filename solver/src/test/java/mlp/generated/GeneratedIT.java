package mlp.generated;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.Known;
import mlp.Runs;
import mlp.Status;
import mlp.internal.answer.Answer;
import mlp.internal.spec.CaseSpec;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;

/**
 * Coverage over problems that nobody has looked at. It prints a table of docs/accuracy.md.
 * -Dgenerated.seed draws other problems, and -Dgenerated.times that many times more.
 */
class GeneratedIT {
  private static final long SEED = Long.getLong("generated.seed", 0);
  private static final int TIMES = Integer.getInteger("generated.times", 1);
  private static final double BUDGET = 2e7;

  /** The truths are good to this part of themselves. */
  private static final double SLACK = 1e-6;

  private record Family(
      String name, int count, double leastSolved, Function<Draw, Generated> maker) {}

  private static final List<Family> FAMILIES =
      List.of(
          new Family("exact processes", 90, 0.9, Manufactured::exact),
          new Family("rare or skewed payoffs", 80, 0.6, Payoffs::rareOrSkewed),
          new Family("Euler processes", 50, 0.8, Manufactured::stepped),
          new Family("jumps, walls and non-local terms", 40, 0.8, Manufactured::withJumpsOrWalls),
          new Family("steep f and long horizons", 24, 0.7, Manufactured::steep),
          new Family("control, λ up to 10", 18, 0.7, Ridges::control),
          new Family("reaction fronts", 18, 0.6, Ridges::front));

  /** The errors of the runs that ended ok, in bounds. */
  private final List<Double> values = new ArrayList<>();

  private final List<Double> slopes = new ArrayList<>();

  @Test
  void theBoundsOfOkResultsHold() {
    SoftAssertions softly = new SoftAssertions();
    for (Family family : FAMILIES) {
      int firstValue = values.size();
      int firstSlope = slopes.size();
      int count = family.count() * TIMES;
      solve(family, count);
      print(family.name(), count, firstValue, firstSlope);
      softly
          .assertThat(values.size() - firstValue)
          .as(family.name())
          .isGreaterThanOrEqualTo((int) (family.leastSolved() * count));
    }
    print("all", TIMES * FAMILIES.stream().mapToInt(Family::count).sum(), 0, 0);
    for (List<Double> errors : List.of(values, slopes)) {
      softly.assertThat(held(errors)).isGreaterThanOrEqualTo(0.93);
      softly.assertThat(Collections.max(errors)).isLessThan(4);
    }
    softly.assertAll();
  }

  private void solve(Family family, int count) {
    long first = SEED * 1_000_003 + family.name().hashCode();
    List<Generated> problems =
        IntStream.range(0, count).mapToObj(i -> family.maker().apply(new Draw(first + i))).toList();
    List<CaseSpec> specs =
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    Known.spec(
                        problems.get(i).equation(),
                        problems.get(i).method().maxDraws(BUDGET).seed(first + i),
                        problems.get(i).x()))
            .toList();
    List<Answer> answers = Runs.solve(Runs.runner(), specs);
    for (int i = 0; i < count; i++) {
      Generated problem = problems.get(i);
      Answer answer = answers.get(i);
      if (answer.status() != Status.OK) {
        System.out.println(problem.story() + ": " + answer.message());
        continue;
      }
      note(values, problem.story(), answer.value(), answer.errorBound(), problem.value());
      if (answer.gradientErrorBound() != null && !Double.isNaN(answer.gradientErrorBound()[0])) {
        note(
            slopes,
            problem.story() + ", slope",
            answer.gradient()[0],
            answer.gradientErrorBound()[0],
            problem.slope());
      }
    }
  }

  private static void note(
      List<Double> errors, String story, double found, double bound, double truth) {
    double error = Math.abs(found - truth) / (bound + SLACK * Math.abs(truth));
    errors.add(error);
    if (error > 1.5) {
      System.out.println(story + ": " + found + " ± " + bound + " misses " + truth);
    }
  }

  private static double held(List<Double> errors) {
    return errors.stream().filter(error -> error <= 1).count() / (double) errors.size();
  }

  private void print(String name, int count, int firstValue, int firstSlope) {
    List<Double> ofValues = values.subList(firstValue, values.size());
    List<Double> ofSlopes = slopes.subList(firstSlope, slopes.size());
    System.out.printf(
        Locale.ROOT,
        "| %s | %d | %.0f%% | %.1f%% | %.1f%% | %.1f |%n",
        name,
        count,
        100.0 * ofValues.size() / count,
        100 * held(ofValues),
        100 * held(ofSlopes),
        Stream.concat(ofValues.stream(), ofSlopes.stream()).max(Double::compare).orElse(0.0));
  }
}

package mlp.generated;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import mlp.Known;
import mlp.Method;
import mlp.Runs;
import mlp.Status;
import mlp.internal.answer.Answer;
import mlp.internal.spec.CaseSpec;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Coverage over problems that nobody has looked at. It prints tables of docs/accuracy.md.
 * -Dgenerated.seed draws other problems, and -Dgenerated.times that many times more.
 * -Dgenerated.family runs the family of that key alone, and -Dgenerated.verbose=true prints each
 * result with its {@link JobLine}.
 */
class GeneratedIT {
  private static final long SEED = Long.getLong("generated.seed", 0);
  private static final int TIMES = Integer.getInteger("generated.times", 1);
  private static final String ONLY = System.getProperty("generated.family", "");
  private static final boolean VERBOSE = Boolean.getBoolean("generated.verbose");
  private static final double USUAL_BUDGET = 2e7;

  /**
   * @param name it also seeds the problems
   * @param budget the draws that one problem may take
   * @param maker of the problem with a given index
   */
  private record Family(
      String key,
      String name,
      int count,
      double leastSolved,
      double budget,
      BiFunction<Draw, Integer, Generated> maker) {
    Family(
        String key, String name, int count, double leastSolved, Function<Draw, Generated> maker) {
      this(key, name, count, leastSolved, USUAL_BUDGET, (draw, index) -> maker.apply(draw));
    }
  }

  private static final List<Family> FAMILIES =
      List.of(
          new Family("exact", "exact processes", 90, 0.9, Manufactured::exact),
          new Family("payoffs", "rare or skewed payoffs", 80, 0.9, Payoffs::rareOrSkewed),
          new Family("euler", "Euler processes", 50, 0.8, Manufactured::stepped),
          new Family(
              "jumps", "jumps, walls and non-local terms", 40, 0.8, Manufactured::withJumpsOrWalls),
          new Family("steep", "steep f and long horizons", 24, 0.7, Manufactured::steep),
          new Family("control", "control, λ up to 10", 18, 0.7, Ridges::control),
          new Family("many", "many features", 18, 0.8, 1e9, ManyFeatures::problem),
          new Family("fronts", "reaction fronts", 18, 0.6, Ridges::front),
          new Family(
              "corrections", "rare step corrections", 30, 0.5, 5e7, RareCorrections::problem),
          new Family("potentials", "quadratic potentials", 20, 0.75, 5e7, Potentials::problem),
          new Family("windows", "short windows of time", 30, 0.9, 5e7, Windows::problem),
          new Family("rare", "rare terms", 76, 0.8, 5e7, RareTerms::problem),
          new Family(
              "combined",
              "jumps, walls and steps together",
              42,
              0.7,
              USUAL_BUDGET,
              Combinations::problem));

  /** The families that ask for sensitivities, by keys that also seed their problems. */
  private static final Map<String, List<Sensitive.Kind>> SENSITIVE =
      Map.of("linear", Sensitive.LINEAR, "nonlinear", Sensitive.NONLINEAR);

  @BeforeAll
  static void theFamilyExists() {
    if (!ONLY.isEmpty()) {
      assertThat(Stream.concat(FAMILIES.stream().map(Family::key), SENSITIVE.keySet().stream()))
          .as("the keys that generated.family may have")
          .contains(ONLY);
    }
  }

  @Test
  void theBoundsHold() {
    List<Family> chosen = chosen(FAMILIES, Family::key);
    SoftAssertions softly = new SoftAssertions();
    Tally all = new Tally();
    for (Family family : chosen) {
      Tally own = solve(family, all);
      System.out.println(own.row(family.name()));
      softly
          .assertThat(own.values.size())
          .as("solved of %s", family.name())
          .isGreaterThanOrEqualTo((int) (family.leastSolved() * own.problems));
    }
    if (ONLY.isEmpty()) {
      System.out.println(all.row("all"));
      softly.assertThat(all.problems).as("problems").isGreaterThanOrEqualTo(400);
    }
    softly.assertThat(Tally.held(all.values)).as("values held").isGreaterThanOrEqualTo(0.93);
    if (!all.slopes.isEmpty()) {
      softly.assertThat(Tally.held(all.slopes)).as("slopes held").isGreaterThanOrEqualTo(0.93);
    }
    softly.assertThat(all.grossMisses).as("gross misses").isEmpty();
    softly.assertAll();
  }

  @Test
  void theBoundsOfSensitivitiesHold() {
    List<String> chosen = chosen(SENSITIVE.keySet().stream().sorted().toList(), key -> key);
    SensitivityTally all = new SensitivityTally();
    for (String key : chosen) {
      System.out.println(solveSensitive(key, all).row(key + " f"));
    }
    System.out.println(all.row("all"));
    SoftAssertions softly = new SoftAssertions();
    softly.assertThat(all.solved).as("solved").isGreaterThanOrEqualTo((int) (0.95 * all.problems));
    softly.assertThat(Tally.held(all.values)).as("values held").isGreaterThanOrEqualTo(0.93);
    softly
        .assertThat(Tally.held(all.sensitivities))
        .as("sensitivities held")
        .isGreaterThanOrEqualTo(0.93);
    softly
        .assertThat(Tally.held(all.widths))
        .as("bounds without a goal that are below their truth")
        .isGreaterThanOrEqualTo(0.5);
    softly.assertThat(all.faults).as("faults").isEmpty();
    softly.assertAll();
  }

  private static <T> List<T> chosen(List<T> families, Function<T, String> key) {
    List<T> chosen =
        families.stream().filter(each -> ONLY.isEmpty() || key.apply(each).equals(ONLY)).toList();
    assumeFalse(chosen.isEmpty(), "the family belongs to the other test");
    return chosen;
  }

  /** Returns the family's tally, and adds to that of all. */
  private static SensitivityTally solveSensitive(String key, SensitivityTally all) {
    List<Sensitive.Kind> kinds = SENSITIVE.get(key);
    long first = SEED * 1_000_003 + key.hashCode();
    SensitivityTally own = new SensitivityTally();
    for (int i = 0; i < kinds.size() * TIMES; i++) {
      Sensitive problem =
          Sensitive.pose(kinds.get(i % kinds.size()), new Draw(first + i), first + i);
      SensitivityRun run = SensitivityRun.of(problem);
      String label = key + " " + i + " | " + problem.story();
      int mishaps = own.mishaps();
      own.add(label, problem, run.answers());
      all.add(label, problem, run.answers());
      if (VERBOSE || own.mishaps() > mishaps) {
        System.out.println(label + " | " + run.account());
      }
    }
    return own;
  }

  /** Returns the family's tally, and adds to that of all. */
  private static Tally solve(Family family, Tally all) {
    long first = SEED * 1_000_003 + family.name().hashCode();
    List<Generated> problems = new ArrayList<>();
    List<CaseSpec> specs = new ArrayList<>();
    for (int i = 0; i < family.count() * TIMES; i++) {
      Generated problem = family.maker().apply(new Draw(first + i), i);
      Method method = problem.method().maxDraws(family.budget()).seed(first + i);
      problems.add(problem);
      specs.add(Known.spec(problem.equation(), method, problem.x()));
    }
    List<Answer> answers = Runs.solve(Runs.runner(), specs);
    Tally own = new Tally();
    for (int i = 0; i < problems.size(); i++) {
      Generated problem = problems.get(i);
      Answer answer = answers.get(i);
      String label = family.key() + " " + i + " | " + problem.story();
      own.add(label, problem, answer);
      all.add(label, problem, answer);
      String line = label + " | " + outcome(problem, answer);
      if (VERBOSE) {
        System.out.println(line + " | " + JobLine.of(specs.get(i)));
      } else if (answer.status() != Status.OK || Tally.valueError(problem, answer) > 1.5) {
        System.out.println(line);
      }
    }
    return own;
  }

  private static String outcome(Generated problem, Answer answer) {
    return String.format(
        Locale.ROOT,
        "%s | value %.7g | truth %.10g | bound %.3g | error/bound %.2f | draws %.2g | %.2f s | %s",
        answer.status(),
        answer.value(),
        problem.value(),
        answer.errorBound(),
        Tally.valueError(problem, answer),
        (double) answer.draws(),
        answer.seconds(),
        answer.message() == null ? "-" : answer.message());
  }
}

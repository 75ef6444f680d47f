package mlp.internal.run;

import static mlp.Runs.bits;
import static mlp.Runs.runner;
import static mlp.Runs.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import mlp.Diffusion;
import mlp.Equation;
import mlp.Event;
import mlp.Exercise;
import mlp.Known;
import mlp.Method;
import mlp.Runs;
import mlp.Sensitivities;
import mlp.Status;
import mlp.internal.answer.Answer;
import mlp.internal.engine.ThreadEngine;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.spec.CaseSpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RepeatabilityTest {
  private final Runs.Memory cache = new Runs.Memory();
  private long computed;
  private long reused;

  static List<CaseSpec> cases() {
    Equation equation = Equation.of(3, 0.5, "sin(u) - 0.1 * norm(z)", "exp(-sum(x^2)) + max(x)");
    Method coupled = Method.coupled().tolerance(0.01);
    return List.of(
        Known.paper2().spec(Method.classic(4).samples(5).repeats(2)),
        Known.hjb(10, 1, 1).spec(coupled.tolerance(0.03).repeats(2)),
        Known.system().spec(Method.classic(3)),
        Known.digital(1).spec(coupled),
        Known.spec(equation.with(Diffusion.geometric().sigma(0.3).correlation(0.2)), coupled, 1),
        Known.spec(
            equation.with(Diffusion.ornsteinUhlenbeck().rate(1, 2, 3).correlation(0.2)),
            coupled,
            1),
        Known.spec(
            equation.with(Diffusion.euler(5).drift("-sin(x)").sigma("2 + cos(x)")),
            coupled.tolerance(0.05),
            1),
        Known.spec(Equation.of(50, 1, "u", "log(x[1])"), Method.classic(4).samples(6), 3.5));
  }

  /** Paths in automatic steps, with jumps, walls, a second point, a guide, a tilt or dates. */
  static List<CaseSpec> chains() {
    Equation equation = Equation.of(2, 0.5, "0.3 * sin(u)", "exp(-sum(x^2))");
    Method method = Method.coupled().tolerance(0.02);
    Diffusion jumping = Diffusion.brownian().jumps(1, "0.3 * exponential").jumpsTogether(false);
    return List.of(
        Known.spec(
            equation.with(Diffusion.euler().drift("t - x").sigma("sqrt(1 + x^2)")), method, 0.5),
        Known.spec(equation.with(jumping), method, 0.5),
        Known.spec(equation.with(jumping.lower(0).absorbing("t")), method.tolerance(0.05), 0.5),
        Known.spec(
            Equation.of(2, 0.5, "u * uy", "cos(x[1])")
                .nonlocal("uniform")
                .with(Diffusion.brownian().drift(1).upper(1).reflecting()),
            method.tolerance(0.1),
            0.5),
        Known.hjb(10, 3, 1).spec(method.guide(true)),
        Known.hjb(10, 3, 1).spec(method.guide(false).coleHopf(true)),
        Known.spec(
            Equation.of(1, 0.5, "u * (1 - u)", "x[1] < 0").with(jumping), method.guide(true), 0.5),
        Known.spec(
            Equation.of(3, 0.5, "-sum(du^2)", "sum(i * x^2) + x[1] * x[2]"),
            method.guide(true),
            0.5),
        Known.spec(
            Equation.of(2, 0.5, "0", "1e6 * (x[1] > 5)").with(jumping.lower(-1).absorbing()),
            Method.coupled().relativeTolerance(0.3).importance(true),
            0.5),
        Known.spec(
            Equation.of(8, 1, "0", "1e4 * prod(x > 0.5)").with(Diffusion.euler(40)),
            Method.coupled().relativeTolerance(0.2).importance(true),
            0),
        Known.spec(
            Equation.of(3, 0.5, "0.3 * sin(u)", "exp(-sum(x^2))")
                .event(Event.on(0.1, 0.3).pay("x[1] > 0").stop("0.1").x("0.9 * x")),
            method,
            0.5),
        Known.spec(equation.with(jumping).exercise(Exercise.of("0.3 * x[1]")), method, 0.5),
        Known.spec(
            Equation.of(3, 1, "0", "min(x)").exercise(Exercise.of("-0.3").on(0.3, 0.6).byIssuer()),
            method,
            0));
  }

  /** Along an axis, in the levels, and in steps with jumps. */
  static List<CaseSpec> quasiRandom() {
    Method method = Method.coupled().tolerance(0.01).quasiRandom(true);
    Equation equation = Equation.of(2, 0.5, "0.3 * sin(u)", "exp(-sum(x^2))");
    return List.of(
        Known.digital(1).spec(method.tolerance(1e-4)),
        Known.hjb(10, 1, 1).spec(method.guide(false).coleHopf(false)),
        Known.spec(
            equation.with(
                Diffusion.euler()
                    .drift("t - x")
                    .sigma("sqrt(1 + x^2)")
                    .jumps(1, "0.3 * exponential")),
            method,
            0.5));
  }

  /** By a sweep, by narrow and wide twins, in steps, with jumps, under transforms and exercise. */
  static List<CaseSpec> sensitivities() {
    Method method =
        Method.coupled()
            .tolerance(0.03)
            .sensitivities(Sensitivities.of("a", "k").time().fullHessian().tolerance(0.1));
    Diffusion jumping = Diffusion.euler().drift("-k * x").jumps("k", "0.3 * exponential");
    return List.of(
        Known.spec(withParameters("k * sin(u)", "exp(-dot(a, x^2))"), method, 0.5),
        Known.spec(withParameters("0", "max(dot(a, x), 0)").with(jumping), method, 0.5),
        Known.spec(withParameters("-k * sum(du^2)", "dot(a, x^2)"), method.guide(true), 0.5),
        Known.spec(
            withParameters("0", "dot(a, x)").exercise(Exercise.of("k").on(0.25)), method, 0.5));
  }

  private static Equation withParameters(String f, String g) {
    return Equation.of(2, 0.5, f, g).parameter("k", 0.4).parameter("a", new double[] {0.3, 0.5});
  }

  @ParameterizedTest
  @MethodSource({"chains", "quasiRandom", "sensitivities"})
  void aRunResumesFromAnyPartOfItsCheckpoint(CaseSpec spec) {
    Answer whole = solve(caching(() -> false), spec);
    assertThat(whole.status()).isEqualTo(Status.OK);
    Random random = new Random(1);
    cache.entries.keySet().removeIf(key -> random.nextBoolean());
    assertThat(bits(solve(caching(() -> false), spec))).isEqualTo(bits(whole));
  }

  @ParameterizedTest
  @MethodSource({"cases", "chains", "quasiRandom", "sensitivities"})
  void oneSeedGivesOneResultHoweverItIsRun(CaseSpec spec) {
    List<Object> expected = bits(solve(runner(1, 1, KernelChoice.SCALAR), spec));
    assertThat(bits(solve(runner(2, 7, KernelChoice.SIMD), spec))).isEqualTo(expected);
    assertThat(bits(solve(runner(5, 1000, KernelChoice.AUTO), spec))).isEqualTo(expected);
  }

  @Test
  void aCaseHasTheSameBitsAloneAndInASweep() {
    List<CaseSpec> sweep = IntStream.range(0, 24).mapToObj(i -> cases().get(i % 8)).toList();
    List<Answer> together = solve(runner(), sweep);
    for (int i = 0; i < 8; i++) {
      assertThat(bits(together.get(16 + i))).isEqualTo(bits(solve(runner(), sweep.get(i))));
    }
    assertThat(together.get(7).status()).isEqualTo(Status.FAILED);
    assertThat(together.get(8).status()).isEqualTo(Status.OK);
  }

  @Test
  void aTighterToleranceReusesSamplesAndGivesAFreshRunsBits() {
    Known problem = Known.paper2();
    Method random = Method.coupled().quasiRandom(false);
    long paid = solve(caching(() -> false), problem.spec(random.tolerance(1e-3))).draws();
    CaseSpec tighter = problem.spec(random.tolerance(7e-4));
    Answer answer = solve(caching(() -> false), tighter);
    assertThat(reused).isEqualTo(paid);
    assertThat(computed).isEqualTo(answer.draws() - paid);
    assertThat(bits(answer)).isEqualTo(bits(solve(runner(), tighter)));
  }

  /** The search for an axis is not stored. */
  @Test
  void aTighterToleranceGoesOnAlongTheSameSequence() {
    Known problem = Known.digital(1);
    Answer loose = solve(caching(() -> false), problem.spec(Method.coupled().tolerance(1e-5)));
    long paid = computed;
    CaseSpec tighter = problem.spec(Method.coupled().tolerance(4e-6));
    Answer answer = solve(caching(() -> false), tighter);
    assertThat(loose.methods()).contains("quasi");
    assertThat(reused).isEqualTo(paid).isGreaterThan(loose.draws() * 99 / 100);
    assertThat(computed).isPositive().isEqualTo(answer.draws() - loose.draws());
    assertThat(bits(answer)).isEqualTo(bits(solve(runner(), tighter)));
  }

  @Test
  void aStoppedRunResumesToTheSameBits() {
    CaseSpec spec = Known.paper2().spec(Method.classic(6).samples(5));
    assertThatThrownBy(() -> solve(caching(() -> computed > 60_000_000), spec))
        .isInstanceOf(CancellationException.class);
    Answer resumed = solve(caching(() -> false), spec);
    assertThat(reused).isGreaterThan(60_000_000);
    assertThat(computed).isLessThan(resumed.draws() - 60_000_000);
    assertThat(bits(resumed)).isEqualTo(bits(solve(runner(), spec)));
  }

  @Test
  void aLongerSweepComputesOnlyItsNewCases() {
    List<CaseSpec> sweep =
        IntStream.range(0, 40)
            .mapToObj(i -> Known.paper2().spec(Method.classic(2).seed(i)))
            .toList();
    List<Answer> first = solve(caching(() -> false), sweep.subList(0, 30));
    List<Answer> second = solve(caching(() -> false), sweep);
    assertThat(computed).isEqualTo(10 * 1810);
    assertThat(second.subList(0, 30))
        .usingRecursiveComparison()
        .withComparatorForType(Double::compare, Double.class)
        .isEqualTo(first);
  }

  private Runner caching(BooleanSupplier stop) {
    Progress progress =
        (fraction, computedDraws, reusedDraws) -> {
          computed = computedDraws;
          reused = reusedDraws;
        };
    return new Runner(new ThreadEngine(2), cache, KernelChoice.AUTO, 0, progress, stop);
  }
}

package mlp;

import static mlp.Runs.assertGradient;
import static mlp.Runs.assertValue;
import static mlp.Runs.solve;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Rare events against closed forms, within a budget in which plain paths would not see them. */
class ImportanceTest {
  private static final Method METHOD =
      Method.coupled().relativeTolerance(0.03).maxDraws(2e7).guide(false);

  private record Rare(String name, Equation equation, double value) {
    Rare(String name, int d, String g, double value) {
      this(name, Equation.of(d, 1, "0", g), value);
    }

    @Override
    public String toString() {
      return name;
    }
  }

  private static double tail(double z) {
    return Erf.erfc(z / Math.sqrt(2)) / 2;
  }

  private static double density(double z) {
    return Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
  }

  static List<Rare> events() {
    double p = tail(2);
    Diffusion unitJumps = Diffusion.brownian().sigma(0).jumpsCompensated(false);
    return List.of(
        new Rare("either side", 20, "abs(sum(x)) / sqrt(d) > 6", 2 * tail(6)),
        new Rare("any of many", 15, "max(x) > 6", 15 * tail(6)),
        new Rare("all of many", 24, "mean(x^2) + 2^d * (max(x) < 0)", 2),
        new Rare("a product of comparisons", 24, "mean(x^2) + 2^d * prod(x > 0)", 2),
        new Rare("all but one", 6, "sum(x > 2) >= 5", Math.pow(p, 5) * (6 - 5 * p)),
        new Rare("a far radius", 2, "sum(x^2) > 50", Math.exp(-25)),
        new Rare(
            "a thin slab",
            3,
            "cos(x[2]) + 1e8 * (x[1] > 2) * (x[1] < 2 + 1e-7)",
            Math.exp(-0.5) + 10 * density(2)),
        new Rare("a bump", 10, "cos(x[1]) + 201^5 * exp(-100 * sum(x^2))", Math.exp(-0.5) + 1),
        new Rare(
            "a steep logistic", 2, "x[2]^2 + 1e9 * logistic(500 * (x[1] - 6))", 1 + 1e9 * tail(6)),
        new Rare("a heavy tail", 1, "exp(0.45 * x[1]^2)", Math.sqrt(10)),
        new Rare(
            "a rare jump",
            Equation.of(1, 1, "0", "x[1] > 0.5").with(unitJumps.jumps(1e-9, "1")),
            1e-9),
        new Rare(
            "a rare mark",
            Equation.of(1, 1, "0", "x[1] > 12").with(unitJumps.jumps(1e-6, "exponential")),
            1e-6 * Math.exp(-12)),
        new Rare(
            "a far wall",
            Equation.of(1, 1, "0", "1").with(Diffusion.brownian().upper(6).absorbing("1e9")),
            1 + 2e9 * tail(6)),
        // By reflection at the wall.
        new Rare(
            "a wall just behind the event",
            Equation.of(1, 1, "0", "x[1] > 9").with(Diffusion.brownian().upper(9.1).absorbing()),
            tail(9) - 2 * tail(9.1) + tail(9.2)),
        new Rare(
            "given steps",
            Equation.of(1, 1, "0", "x[1] > 7").with(Diffusion.euler(6).drift(1)),
            tail(6)),
        // ∫ Q(6/√s) ds over [0, 1], by parts.
        new Rare("a source", Equation.of(1, 1, "x[1] > 6", "0"), 37 * tail(6) - 6 * density(6)),
        new Rare(
            "levels", Equation.of(1, 1, "0.2 * max(u, 0)", "x[1] > 5"), Math.exp(0.2) * tail(5)),
        new Rare("Java code", Equation.of(4, 1, (t, x, u) -> 0, x -> x[1] > 6 ? 1 : 0), tail(6)));
  }

  @ParameterizedTest
  @MethodSource("events")
  void aRareEventIsSolved(Rare rare) {
    Result result = solve(rare.equation, METHOD);
    assertValue(result, rare.value);
    assertThat(result.methods()).contains("importance");
  }

  @Test
  void theGradientOfAFarEventIsSolved() {
    Method method = METHOD.gradientTolerance(0.03 * density(6));
    Result digital = solve(Equation.of(2, 1, "0", "x[1] > 6"), method);
    assertGradient(digital, 0.02 * density(6), density(6), 0);
    Result call = solve(Equation.of(2, 1, "0", "max(x[1] - 6, 0)"), METHOD);
    assertGradient(call, 0.03 * tail(6), tail(6), 0);
  }

  @Test
  void anEventThatNoTiltFitsIsNotTakenForAbsent() {
    int d = 50;
    double chance =
        IntStream.rangeClosed(1, d)
            .mapToDouble(i -> tail(-0.5 + (double) i / d))
            .reduce(1, (a, b) -> a * b);
    Equation corner =
        Equation.of(d, 1, "0", "mean(x^2) + prod(x > i / d - 0.5) / p").parameter("p", chance);
    Result result = solve(corner, METHOD.maxDraws(1e7));
    assertThat(result.status()).isEqualTo(Status.TOLERANCE_NOT_MET);
    assertThat(result.errorBound()).isNaN();
  }

  @Test
  void withoutItTheEventIsStillNotMissed() {
    Equation orthant = Equation.of(24, 1, "0", "mean(x^2) + 2^d * (max(x) < 0)");
    Result result = solve(orthant, METHOD.importance(false).maxDraws(3e6));
    assertThat(result.status()).isEqualTo(Status.TOLERANCE_NOT_MET);
    assertThat(result.methods()).isEmpty();
  }

  @Test
  void aKinkThatSleepsButDoesNotMatterCostsNoSearch() {
    Result result = solve(Equation.of(2, 1, "0", "cos(x[1]) + max(x[2] - 8, 0)"), METHOD);
    assertValue(result, Math.exp(-0.5));
    assertThat(result.methods()).isEmpty();
    assertThat(result.draws()).isLessThan(200_000);
  }

  @Test
  void whereItIsDemandedButFindsNothingTheRunSaysSo() {
    Result result = solve(Equation.of(1, 1, "0", "cos(x[1])"), METHOD.importance(true));
    assertValue(result, Math.exp(-0.5));
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("found no rare event"));
  }

  @Test
  void anInfiniteMeanIsCalledByItsName() {
    Result result = solve(Equation.of(1, 1, "0", "exp(x[1]^2)"), METHOD);
    assertThat(result.status()).isEqualTo(Status.DIVERGED);
    assertThat(result.message().orElseThrow()).contains("infinite").doesNotContain("max_draws");
  }
}

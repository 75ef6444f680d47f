package mlp;

import static mlp.Runs.assertGradient;
import static mlp.Runs.assertValue;
import static mlp.Runs.solve;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Jumps, walls and non-local terms against closed forms, alone and together. */
class JumpsAndWallsTest {
  private static final Method LOOSE = Method.coupled().tolerance(0.01);

  /** Jumps of the mean 0.3 and the second moment 0.13, twice in a unit of time. */
  @ParameterizedTest
  @CsvSource({"true, true, 1.18", "false, true, 1", "true, false, 2.74", "false, false, 2.56"})
  void clocksAndCompensationSetTheMoments(boolean together, boolean compensated, double product) {
    Diffusion process =
        Diffusion.brownian()
            .sigma(0.3)
            .jumps(2, "0.3 + 0.2 * normal")
            .jumpsTogether(together)
            .jumpsCompensated(compensated);
    Result result = solve(Equation.of(2, 1, "0", "x[1] * x[2]").with(process), LOOSE, 1);
    assertValue(result, product);
    assertGradient(result, 0.02, compensated ? 1 : 1.6);
  }

  @Test
  void jumpsFadeUnderMeanReversion() {
    Diffusion process =
        Diffusion.ornsteinUhlenbeck().sigma(0.2).jumps(3, "exponential").jumpsCompensated(false);
    assertValue(solve(Equation.of(1, 1, "0", "x[1]").with(process), LOOSE), 3 * (1 - Math.exp(-1)));
  }

  @Test
  void aRareLargeJumpIsNotMissed() {
    Diffusion process = Diffusion.brownian().sigma(0.1).jumps(1e-4, "1000").jumpsCompensated(false);
    assertValue(solve(Equation.of(1, 1, "0", "x[1]").with(process), LOOSE.tolerance(0.02)), 0.1);
  }

  /** u = e^(−t) sin(x) for u_t = ½u'' − u/2 on (0, π), also right beside a wall. */
  @ParameterizedTest
  @ValueSource(doubles = {0.01, 1})
  void anAbsorbingWallIsWatchedWithoutPause(double x) {
    Diffusion process = Diffusion.brownian().lower(0).upper(Math.PI).absorbing();
    Equation equation = Equation.of(1, 1, "-u / 2", "sin(x[1])").forward().with(process);
    Result result = Solver.onThreads().solve(equation, LOOSE.tolerance(0.005 * x), 1, x);
    assertValue(result, Math.exp(-1) * Math.sin(x));
    assertGradient(result, 0.02, Math.exp(-1) * Math.cos(x));
  }

  @Test
  void aWallHasItsValue() {
    Diffusion process = Diffusion.brownian().lower(-0.5).absorbing("x[1]^2 - t");
    Result result =
        solve(Equation.of(1, 1, "0", "x[1]^2 - T").with(process), LOOSE.tolerance(0.03), 0.5);
    assertValue(result, 0.25);
    assertGradient(result, 0.05, 1);
  }

  @Test
  void aReflectingWallHoldsADrift() {
    // The stationary law is exponential, with the mean σ²/2|μ|.
    Diffusion process = Diffusion.brownian().drift(-2).lower(0).reflecting();
    assertValue(solve(Equation.of(1, 4, "0", "x[1]").with(process), LOOSE, 0.2), 0.25);
  }

  @Test
  void aSystemReadsItsSecondPointBetweenWalls() {
    // The mean of cos over the box is 0, so w = 1 and v = t + e^(−t/2) cos x.
    Equation equation =
        Equation.system(1, 1, List.of("v", "w"), List.of("wy", "vy - t"), List.of("cos(x[1])", "1"))
            .forward()
            .nonlocal("pi * uniform")
            .with(Diffusion.brownian().lower(0).upper(Math.PI).reflecting());
    Result result = Solver.onThreads().solve(equation, LOOSE, 1, 1);
    assertValue(result, 1 + Math.exp(-0.5) * Math.cos(1));
    assertValue(result.unknown("w"), 1);
    assertGradient(result, 0.03, -Math.exp(-0.5) * Math.sin(1));
  }

  @Test
  void fMayBeNonlinearInTheSecondValue() {
    // u = x solves it, since E sin(y) = e^(−½) sin(x). Noise in uy would damp the sine further.
    Equation equation =
        Equation.of(1, 0.3, "0.3 * (sin(uy) - exp(-0.5) * sin(x[1]))", "x[1]")
            .nonlocal("x + normal");
    Result result = solve(equation, LOOSE.tolerance(1e-3), 1.5);
    assertValue(result, 1.5);
    assertGradient(result, 0.01, 1);
  }

  @Test
  void parametersKeepTheNamesThatTheseSectionsBring() {
    Equation equation =
        Equation.of(1, 1, "y + uy", "normal")
            .parameter("y", 1)
            .parameter("uy", 2)
            .parameter("normal", 4);
    assertValue(solve(equation, LOOSE), 7);
  }

  @Test
  void badInputIsRefusedWithItsCause() {
    Diffusion free = Diffusion.brownian();
    assertRefused(free.lower(1).reflecting(), "0", LOOSE, "at.x", "outside the domain");
    assertRefused(free.lower(1).upper(-1).reflecting(), "0", LOOSE, "domain.", "lower");
    assertRefused(free.lower(-1), "0", LOOSE, "domain.boundary");
    assertRefused(free.jumps(-1, "1"), "0", LOOSE, "jumps.rate", "negative");
    assertRefused(free.jumps(1e7, "1"), "0", LOOSE, "jumps.rate", "limit of 1000000");
    assertRefused(free, "uy", LOOSE, "equation.f", "[nonlocal]");
    assertRefused(
        free.drift(1).lower(-1).reflecting(), "0", Method.classic(3), "method.scheme", "drift");
    assertRefused(
        free.jumps(1, "1"), "-du[1]^2", LOOSE.coleHopf(true), "method.cole_hopf", "[jumps]");
  }

  private static void assertRefused(Diffusion process, String f, Method method, String... words) {
    assertThatThrownBy(() -> solve(Equation.of(1, 1, f, "x[1]").with(process), method))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll(words);
  }
}

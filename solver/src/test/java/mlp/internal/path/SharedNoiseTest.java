package mlp.internal.path;

import static mlp.internal.path.Algebra.vector;
import static mlp.internal.path.Bands.assertMean;
import static mlp.internal.path.Paths.DURATION;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Named.named;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.Diffusion;
import mlp.internal.path.Paths.Member;
import mlp.internal.path.Paths.Path;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What must hold path by path, between paths on the same noise. */
class SharedNoiseTest {
  /** Enough to reach the mirror images. */
  private static final int COUNT = 400;

  private static final double[] X = {0.8, 1.3};

  private static Diffusion curved(Diffusion euler) {
    return euler
        .drift(List.of("sin(x[2]) - x[1]", "x[1] * cos(x[2] + t)"))
        .sigma("0.6 + 0.2 * sin(x * sum(x))")
        .correlation(0.3);
  }

  static Stream<Named<Diffusion>> processes() {
    String[][] sigma = {{"0.7", "0.2 * sin(x[2])"}, {"0.1 * x[1]", "0.5 + 0.1 * cos(x[1])"}};
    Diffusion geometric = Diffusion.geometric().drift(0.2).sigma(0.4);
    return Stream.of(
        named("given steps", curved(Diffusion.euler(5))),
        named("automatic steps", curved(Diffusion.euler())),
        named("a matrix of formulas", Diffusion.euler().drift("-sin(x)").sigma(sigma)),
        named("a damped drift", Diffusion.euler().drift("-4 * x^3")),
        named("jumps that read x", curved(Diffusion.euler()).jumps(2, "0.3 * sin(x) * normal")),
        named("geometric jumps that read x", geometric.jumps(2, "0.3 * cos(x) * uniform")),
        named("an absorbing box", geometric.lower(0.5).upper(2).absorbing("2")),
        named("a value on the wall", curved(Diffusion.euler()).lower(0).absorbing("t + sum(x^2)")),
        named("a folding box", Diffusion.brownian().lower(0.5).upper(1.5).reflecting()),
        named("a pushing box", geometric.lower(0.6).upper(1.6).reflecting()));
  }

  /** The difference is so short that a kink falls into it in fewer than one run in a hundred. */
  @ParameterizedTest
  @MethodSource("processes")
  void thePullbackIsTheSlopeOfThePath(Diffusion process) {
    double step = 1e-8;
    Payoff payoff = Payoff.wave(1.1, -0.7);
    Paths paths = Paths.of(process, X).cells(3).count(COUNT);
    List<Path> centre = paths.sample(payoff);
    for (int i = 0; i < X.length; i++) {
      List<Path> above = paths.startingAt(Algebra.moved(X, i, step)).sample(payoff);
      List<Path> below = paths.startingAt(Algebra.moved(X, i, -step)).sample(payoff);
      for (int n = 0; n < COUNT; n++) {
        double slope = (above.get(n).value() - below.get(n).value()) / (2 * step);
        assertThat(centre.get(n).pullback()[i]).isCloseTo(slope, within(1e-5));
      }
    }
  }

  /** Each ends at x + 0.3 h + σW, since what t adds to the drift cancels over the path. */
  static Stream<Named<Diffusion>> straight() {
    return Stream.of(
        named("given steps", Diffusion.euler(5).drift(0.3)),
        named("an even grid", Diffusion.euler().drift(0.3).correlation(0.4)),
        named("a shifted grid", Diffusion.euler().drift("0.3 + t - 0.55")),
        named("a break point", Diffusion.euler().drift("0.3 + sign(t - 0.55)")));
  }

  @ParameterizedTest
  @MethodSource("straight")
  void aPairSharesItsBrownianMotion(Diffusion process) {
    Paths paths = Paths.of(process, X).cells(3).count(COUNT);
    List<Path> coarse = paths.as(Member.COARSE).sample();
    List<Path> fine = paths.as(Member.FINE).sample();
    for (int n = 0; n < coarse.size(); n++) {
      assertThat(coarse.get(n).end()).containsExactly(fine.get(n).end(), within(1e-7));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.1 + normal", "exponential - uniform"})
  void aPairSharesAllJumpsThatAddUp(String size) {
    for (double rate : new double[] {3, 300, 3000}) {
      Paths paths = Paths.of(Diffusion.euler().jumps(rate, size), 0).cells(3).count(500);
      List<Path> coarse = paths.as(Member.COARSE).sample();
      List<Path> fine = paths.as(Member.FINE).sample();
      for (int n = 0; n < coarse.size(); n++) {
        assertThat(coarse.get(n).end()).containsExactly(fine.get(n).end(), within(1e-7));
      }
    }
  }

  /** They part only where both halves of a coarse step jump. */
  @Test
  void aPairSharesItsJumpsThatReadX() {
    Diffusion process = Diffusion.euler().jumps(3, "normal + 1e-13 * x").jumpsCompensated(false);
    Paths paths = Paths.of(process, 0).cells(3);
    List<Path> coarse = paths.as(Member.COARSE).sample();
    List<Path> fine = paths.as(Member.FINE).sample();
    double p = -Math.expm1(-3 * DURATION / 6);
    assertMean(
        "chance of the same end",
        IntStream.range(0, fine.size()).boxed().toList(),
        n -> Math.abs(coarse.get(n).end()[0] - fine.get(n).end()[0]) < 1e-9 ? 1 : 0,
        Math.pow(1 - p * p, 3));
  }

  static Stream<Named<Diffusion>> mirrorable() {
    return Stream.concat(
        straight(),
        Stream.of(
            named("an exact law", Diffusion.brownian().drift(0.3).correlation(0.4)),
            named("coefficients of t", Diffusion.brownian().drift(0.3).sigma("1 + t"))));
  }

  @ParameterizedTest
  @MethodSource("mirrorable")
  void aMirrorImageHasTheOppositeNoise(Diffusion process) {
    Paths paths = Paths.of(process, X).cells(3).count(COUNT);
    List<Path> plain = paths.mirrored(false).sample();
    List<Path> images = paths.mirrored(true).sample();
    for (int n = 0; n < COUNT; n++) {
      double[] end = plain.get(n).end();
      assertThat(images.get(n).end())
          .containsExactly(vector(2, i -> 2 * (X[i] + 0.3 * DURATION) - end[i]), within(1e-9));
    }
  }

  @Test
  void aMirrorImageKeepsTheJumps() {
    for (Diffusion process :
        List.of(
            Diffusion.brownian().jumps(3, "normal"),
            Diffusion.brownian().jumps(3, "exponential"),
            Diffusion.euler().jumps(3, "normal"))) {
      Paths paths = Paths.of(process.sigma(0), 0).count(COUNT).mirrored(false);
      double[] plain = paths.sample().stream().mapToDouble(path -> path.end()[0]).toArray();
      assertThat(paths.mirrored(true).sample().stream().mapToDouble(p -> p.end()[0]).toArray())
          .containsExactly(plain, within(1e-12));
    }
  }
}

package mlp.internal.estimate;

import static mlp.internal.estimate.MadeUp.assertRow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import mlp.Diffusion;
import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.internal.model.Property;
import mlp.internal.model.Semilinear;
import mlp.internal.model.WayBack;
import mlp.internal.operator.Cut;
import mlp.internal.operator.Latent;
import mlp.internal.operator.Lean;
import mlp.internal.operator.Mixture;
import mlp.internal.operator.Tilt;
import mlp.internal.series.Problem;
import mlp.internal.transform.Transform;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whatever a tilt is, it changes no mean: random ones, on each kind of path, against closed forms.
 */
class TiltedPathsTest {
  private static final double X = 0.5;

  private record Kind(String name, Equation equation, double value, double slope) {
    @Override
    public String toString() {
      return name;
    }
  }

  private record Weighted(Mixture law) implements Tilt {
    @Override
    public Lean pick(double uniform) {
      return law.pick(uniform);
    }

    @Override
    public double weight(double[] latent, double part) {
      return Math.exp(law.logWeight(latent, part));
    }

    @Override
    public double centre(int unknown) {
      return 0.7;
    }
  }

  /** E X₁² at T = 1, for X₁ = x + a step of this mean and variance. */
  private static Kind square(String name, Diffusion process, double mean, double variance) {
    Equation equation = Equation.of(2, 1, "0", "x[1]^2").with(process);
    return new Kind(name, equation, (X + mean) * (X + mean) + variance, 2 * (X + mean));
  }

  private static Diffusion jumping(double rate, String size) {
    return Diffusion.brownian().sigma(0.5).jumps(rate, size).jumpsCompensated(false);
  }

  static List<Kind> kinds() {
    double decay = Math.exp(-1);
    double heat = Math.exp(-0.5);
    return List.of(
        square("exact", Diffusion.brownian().drift(0.3).correlation(0.4), 0.3, 1),
        square("a few given steps", Diffusion.euler(3).drift(0.3), 0.3, 1),
        square("a long chain", Diffusion.euler(70).drift(0.3), 0.3, 1),
        square("a shifted grid", Diffusion.euler().drift("(t > 0.4) + 0 * x"), 0.6, 1),
        square("normal jumps", jumping(2, "0.2 + 0.3 * normal"), 0.4, 0.25 + 2 * 0.13),
        square("arriving jumps", jumping(2, "0.3 * exponential").jumpsTogether(false), 0.6, 0.61),
        square("summed jumps", jumping(2, "t * uniform"), 0.5, 0.25 + 2.0 / 9),
        new Kind(
            "jumps that compound",
            Equation.of(1, 1, "0", "x[1]").with(jumping(1, "-x * uniform")),
            X * heat,
            heat),
        new Kind(
            "a wall",
            Equation.of(1, 1, "0", "1").with(Diffusion.brownian().lower(0).absorbing()),
            Erf.erf(X / Math.sqrt(2)),
            Math.sqrt(2 / Math.PI) * Math.exp(-X * X / 2)),
        new Kind(
            "a jump in g",
            Equation.of(3, 1, "0", "5 + (x[1] > 0)"),
            5.5 + Erf.erf(X / Math.sqrt(2)) / 2,
            Math.exp(-X * X / 2) / Math.sqrt(2 * Math.PI)),
        new Kind(
            "levels that read the gradient",
            Equation.of(1, 1, "0.3 * du[1] - 0.5 * u", "cos(x[1])"),
            decay * Math.cos(X + 0.3),
            -decay * Math.sin(X + 0.3)));
  }

  private static Lean randomLean(Latent layout, Random random) {
    int count = layout.normals();
    double[] axis = random.doubles(count, -1, 1).toArray();
    double length = Math.sqrt(Arrays.stream(axis).map(a -> a * a).sum());
    Lean.Gaussian normals =
        new Lean.Gaussian(
            random.doubles(count, -0.8, 0.8).toArray(),
            random.doubles(count, 0.7, 1.4).toArray(),
            Arrays.stream(axis).map(a -> a / length).toArray(),
            0.5 + random.nextDouble(),
            random.nextBoolean());
    double[] marks =
        IntStream.range(0, layout.marks())
            .mapToDouble(mark -> (mark < layout.normalMarks() ? -0.2 : 0.6) + random.nextDouble())
            .toArray();
    return new Lean(layout, normals, random.doubles(layout.clocks(), 1.3, 2.5).toArray(), marks);
  }

  private static Transform randomTilt(long seed) {
    return new MadeUp.Rewrite(
        "tilted",
        model -> {
          Latent layout = model.paths().latent();
          Random random = new Random(seed);
          Cut cut = new Cut(new int[] {0}, random.nextBoolean() ? 1 : -1, 0.6, 0.8);
          Mixture law =
              new Mixture(
                  List.of(
                      new Mixture.Part(2, Lean.none(layout)),
                      new Mixture.Part(1, randomLean(layout, random)),
                      new Mixture.Part(1, randomLean(layout, random)),
                      new Mixture.Part(1, randomLean(layout, random).with(cut))));
          Semilinear old = model.equation();
          return new Transform.Rewriting(
              new Semilinear(
                  old.operator().under(new Weighted(law)),
                  old.formulas(),
                  Set.of(Property.WEIGHTED)),
              WayBack.NONE);
        });
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void theValueAndTheGradientKeepTheirMeans(Kind kind) {
    Method method = Method.coupled().tolerance(0.02).gradientTolerance(0.04).guide(false);
    Problem own = Problem.of(Known.spec(kind.equation, method, X));
    Realisation result =
        MadeUp.race(own.under(randomTilt(kind.name.hashCode())), List.of(), new ArrayList<>());
    assertRow(result, 0, kind.value);
    assertRow(result, 1, kind.slope);
  }
}

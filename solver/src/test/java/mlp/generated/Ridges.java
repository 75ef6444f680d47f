package mlp.generated;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import mlp.Equation;
import mlp.Known;
import mlp.Method;

/** Nonlinear problems that depend on s = w·x alone, solved in that one variable. */
final class Ridges {
  private static final double REACH = 16;
  private static final int CELLS = 400;

  private record Shape(String formula, DoubleUnaryOperator at) {}

  private static final List<Shape> STARTS =
      List.of(
          new Shape("logistic(-2 * s)", s -> 1 / (1 + Math.exp(2 * s))),
          new Shape("exp(-s^2)", s -> Math.exp(-s * s)),
          new Shape("0.3 + 0.25 * sin(s)", s -> 0.3 + 0.25 * Math.sin(s)));

  private static final List<Shape> REACTIONS =
      List.of(
          new Shape("u * (1 - u)", u -> u * (1 - u)),
          new Shape("u - u^3", u -> u - u * u * u),
          new Shape("4 * u * (1 - u) * (u - 0.3)", u -> 4 * u * (1 - u) * (u - 0.3)));

  private Ridges() {}

  /** By Cole and Hopf, u = −ln E e^(−λg) / λ. */
  static Generated control(Draw draw) {
    double[] w = draw.direction(draw.dimension(30));
    double lambda = draw.around(0.3, 10);
    double horizon = draw.around(0.3, 2);
    double place = draw.between(-2, 2);
    Shape g =
        draw.chance(0.5)
            ? new Shape("log(1 + s^2)", s -> Math.log1p(s * s))
            : STARTS.get(draw.below(STARTS.size()));
    double mass = 0;
    double moment = 0;
    double step = 1e-2;
    for (double z = -REACH; z < REACH; z += step) {
      double weight =
          Math.exp(-z * z / 2 - lambda * g.at().applyAsDouble(place + Math.sqrt(horizon) * z));
      mass += weight * step / Math.sqrt(2 * Math.PI);
      moment += z * weight * step / Math.sqrt(2 * Math.PI * horizon);
    }
    return new Generated(
        "g = %s, d = %d, λ = %.2f, T = %.2f, s = %.2f"
            .formatted(g.formula(), w.length, lambda, horizon, place),
        along(w, horizon, -lambda / 2 + " * sum(du^2)", g),
        Method.coupled().tolerance(draw.around(2e-3, 2e-2)),
        Known.vector(w.length, i -> place * w[i]),
        -Math.log(mass) / lambda,
        -moment / mass / lambda * w[0]);
  }

  /** The point may lie behind a front, on it, or far ahead of it. */
  static Generated front(Draw draw) {
    double[] w = draw.direction(draw.dimension(10));
    double horizon = draw.around(0.5, 5);
    double place = draw.between(-0.5, 3.5) * Math.sqrt(horizon);
    Shape g = STARTS.get(draw.below(STARTS.size()));
    Shape f = REACTIONS.get(draw.below(REACTIONS.size()));
    double[] coarse = differences(f, g, place, horizon, CELLS);
    double[] fine = differences(f, g, place, horizon, 2 * CELLS);
    return new Generated(
        "f = %s, g = %s, d = %d, T = %.2f, s = %.2f"
            .formatted(f.formula(), g.formula(), w.length, horizon, place),
        along(w, horizon, f.formula(), g),
        Method.coupled().tolerance(draw.around(2e-3, 2e-2)),
        Known.vector(w.length, i -> place * w[i]),
        (4 * fine[0] - coarse[0]) / 3,
        (4 * fine[1] - coarse[1]) / 3 * w[0]);
  }

  private static Equation along(double[] w, double horizon, String f, Shape g) {
    return Equation.of(w.length, horizon, f, g.formula())
        .parameter("w", w)
        .parameter("s", "dot(w, x)");
  }

  /** The value and the slope by explicit finite differences, whose error goes with 1/cells². */
  private static double[] differences(Shape f, Shape g, double place, double horizon, int cells) {
    double width = 2 * REACH / cells;
    int steps = (int) Math.ceil(horizon * 500) * (cells / CELLS) * (cells / CELLS);
    double[] u = Known.vector(cells + 1, j -> g.at().applyAsDouble(place - REACH + j * width));
    for (int step = 0; step < steps; step++) {
      double left = u[0];
      for (int j = 1; j < cells; j++) {
        double change =
            (left - 2 * u[j] + u[j + 1]) / (2 * width * width) + f.at().applyAsDouble(u[j]);
        left = u[j];
        u[j] += change * horizon / steps;
      }
    }
    return new double[] {u[cells / 2], (u[cells / 2 + 1] - u[cells / 2 - 1]) / (2 * width)};
  }
}

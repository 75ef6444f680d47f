package mlp.generated;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import mlp.Diffusion;
import mlp.Equation;
import mlp.Known;
import mlp.Method;

/** Steep problems whose solutions depend on many features. */
final class ManyFeatures {
  /** With its value as a function of x². */
  private record Cost(String formula, DoubleUnaryOperator at) {}

  private static final Cost KINK = new Cost("abs(x)", Math::sqrt);

  private static final List<Cost> COSTS =
      List.of(
          new Cost("log(1 + x^2)", Math::log1p),
          new Cost("sqrt(1 + x^2)", square -> Math.sqrt(1 + square)),
          KINK,
          new Cost("cos(x)", square -> Math.cos(Math.sqrt(square))));

  private ManyFeatures() {}

  static Generated problem(Draw draw, int index) {
    return switch (index % 3) {
      case 0 -> sum(draw);
      case 1 -> springs(draw);
      default -> mixture(draw);
    };
  }

  private static Method method(Draw draw) {
    return Method.coupled().tolerance(draw.around(3e-3, 3e-2));
  }

  /**
   * The noise is uneven, so only each coordinate alone has a Cole–Hopf transform. A kink gets even
   * noise: cases/hard/kinked-sum has the other kind, whose refusal takes minutes.
   */
  private static Generated sum(Draw draw) {
    int d = 3 + draw.below(28);
    double lambda = draw.around(0.5, 3);
    double[] sigmas = Known.vector(d, i -> draw.between(0.7, 1.4));
    double[] x = Known.vector(d, i -> draw.between(-1.5, 1.5));
    Cost cost = COSTS.get(draw.below(COSTS.size()));
    if (cost.equals(KINK)) {
      Arrays.fill(sigmas, sigmas[0]);
    }
    double value = 0;
    double slope = 0;
    for (int i = d - 1; i >= 0; i--) {
      double sigma = sigmas[i];
      double start = x[i];
      double rate = 2 * lambda / (sigma * sigma);
      DoubleUnaryOperator weight =
          y ->
              Numerics.normalDensity((y - start) / sigma)
                  / sigma
                  * Math.exp(-rate * cost.at().applyAsDouble(y * y));
      double mass = overTheLine(weight);
      value -= Math.log(mass) / rate;
      slope =
          -overTheLine(y -> (y - start) / (sigma * sigma) * weight.applyAsDouble(y)) / mass / rate;
    }
    return new Generated(
        "sum of %s, d = %d, λ = %.2f".formatted(cost.formula(), d, lambda),
        Equation.of(d, 1, -lambda + " * sum(du^2)", "sum(" + cost.formula() + ")")
            .with(Diffusion.brownian().sigma(sigmas)),
        method(draw),
        x,
        value,
        slope);
  }

  /** In two halves, for a kink at 0. */
  private static double overTheLine(DoubleUnaryOperator f) {
    return Numerics.integral(f, -16, 0) + Numerics.integral(f, 0, 16);
  }

  /** Each normal mode y of the chain has a weight w in g, and u = Σ w y²/(1 + 4λw) + a constant. */
  private static Generated springs(Draw draw) {
    int d = 4 + draw.below(27);
    double lambda = draw.around(0.5, 3);
    double spring = draw.around(0.2, 2);
    double[] x = Known.vector(d, i -> draw.between(-1.5, 1.5));
    double value = 0;
    double slope = 0;
    for (int k = 0; k < d; k++) {
      double wave = Math.PI * k / d;
      double size = Math.sqrt((k == 0 ? 1.0 : 2.0) / d);
      double y =
          IntStream.range(0, d).mapToDouble(i -> size * Math.cos(wave * (i + 0.5)) * x[i]).sum();
      double w = 1 + spring * (2 - 2 * Math.cos(wave));
      value += w * y * y / (1 + 4 * lambda * w) + Math.log1p(4 * lambda * w) / (4 * lambda);
      slope += 2 * w * y / (1 + 4 * lambda * w) * size * Math.cos(wave / 2);
    }
    boolean exponential = draw.chance(0.5);
    return new Generated(
        "springs of %.2f, d = %d, λ = %.2f, Cole-Hopf %b".formatted(spring, d, lambda, exponential),
        Equation.of(
            d,
            1,
            -lambda + " * sum(du^2)",
            "sum(x^2) + " + spring + " * sum((x[2:d] - x[1:d-1])^2)"),
        exponential ? method(draw) : method(draw).coleHopf(false),
        x,
        value,
        slope);
  }

  /** e^(−u) is a sum of normal densities, each of whose variances grows by the time. */
  private static Generated mixture(Draw draw) {
    int d = 3 + draw.below(48);
    double[] x = Known.vector(d, i -> draw.between(-1, 1));
    double[][] centres = new double[2 + draw.below(3)][];
    List<String> terms = new ArrayList<>();
    double mass = 0;
    double moment = 0;
    for (int k = 0; k < centres.length; k++) {
      double[] centre = Known.vector(d, i -> draw.between(-1.5, 1.5));
      double variance = draw.around(0.3, 1.5);
      double squares = IntStream.range(0, d).mapToDouble(i -> Math.pow(x[i] - centre[i], 2)).sum();
      double own = Math.pow(variance + 1, -d / 2.0) * Math.exp(-squares / (2 * (variance + 1)));
      centres[k] = centre;
      terms.add(
          "%s * exp(-sum((x - m%d)^2) / %s)"
              .formatted(Math.pow(variance, -d / 2.0), k, 2 * variance));
      mass += own;
      moment += own * (x[0] - centre[0]) / (variance + 1);
    }
    Equation equation =
        Equation.of(d, 1, "-0.5 * sum(du^2)", "-log(" + String.join(" + ", terms) + ")");
    for (int k = 0; k < centres.length; k++) {
      equation = equation.parameter("m" + k, centres[k]);
    }
    return new Generated(
        "mixture of %d, d = %d".formatted(centres.length, d),
        equation,
        method(draw),
        x,
        -Math.log(mass),
        moment / mass);
  }
}

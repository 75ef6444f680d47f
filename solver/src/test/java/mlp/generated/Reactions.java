package mlp.generated;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import mlp.Known;

/**
 * Kinds of f under which u follows from the law of the feature. Each writes its parameters into a
 * draft, which must define "unit". Its truths are in that unit.
 */
enum Reactions {
  DISCOUNT {
    @Override
    Solved write(Draw draw, Draft draft, Claim claim, Function<Knobs, EndLaw> law) {
      return discounted("-r * u", draw, draft, claim, law);
    }
  },

  /** u is never negative, but its inner estimates may be. */
  KINKED_DISCOUNT {
    @Override
    Solved write(Draw draw, Draft draft, Claim claim, Function<Knobs, EndLaw> law) {
      return discounted("-r * max(u, 0)", draw, draft, claim, law);
    }
  },

  /** A chain that leaves the state v for w, where it gets half of the smooth claim. */
  SWITCHING {
    @Override
    Solved write(Draw draw, Draft draft, Claim claim, Function<Knobs, EndLaw> law) {
      draft.parameter("r", rate(draw, draft)).parameter("leave", rate(draw, draft));
      ToDoubleFunction<Knobs> w = at -> decay(at, "r") * mean(at, law, Claim.SMOOTH) / 2;
      ToDoubleFunction<Knobs> v =
          at ->
              decay(at, "leave") * decay(at, "r") * mean(at, law, claim)
                  + (1 - decay(at, "leave")) * w.applyAsDouble(at);
      return new Solved(
          List.of("leave * (w - v) - r * v", "-r * w"),
          List.of("unit * " + claim.formula, "unit / 2 * " + Claim.SMOOTH.formula),
          List.of(v, w));
    }
  },

  /** By Cole and Hopf. A path that is stopped has u = 0, so it counts as 1 in the mean. */
  CONTROL {
    @Override
    boolean suits(Motions motion) {
      return motion != Motions.JUMPS && !motion.hasEvent();
    }

    @Override
    Solved write(Draw draw, Draft draft, Claim claim, Function<Knobs, EndLaw> law) {
      draft.parameter("lambda", draw.around(0.1, 0.8));
      return new Solved(
          "-lambda * unit * sum((z / unit)^2)",
          "unit * " + claim.formula,
          at -> {
            double c = 2 * at.get("lambda");
            double change =
                law.apply(at)
                    .mean(y -> Math.expm1(-c * claim.payoff.applyAsDouble(y)), at.get("K"));
            return -Math.log1p(change) / c;
          });
    }
  },

  /** The room solves the equation with f = 0, so u over it follows an ordinary equation. */
  LOGISTIC {
    @Override
    Solved write(Draw draw, Draft draft, Claim claim, Function<Knobs, EndLaw> law) {
      crowded(draw, draft);
      return new Solved(
          "k * u * (1 - u / room)",
          "a * room",
          at -> mean(at, law, Claim.SMOOTH) / (1 + (1 / at.get("a") - 1) * decay(at, "k")));
    }
  },

  /** Likewise, with two ordinary equations. */
  PREDATION {
    @Override
    Solved write(Draw draw, Draft draft, Claim claim, Function<Knobs, EndLaw> law) {
      crowded(draw, draft).parameter("appetite", rate(draw, draft));
      return new Solved(
          List.of("k * v * (1 - w / room)", "appetite * w * (v / room - 1)"),
          List.of("a * room", "room / 2"),
          List.of(
              at -> mean(at, law, Claim.SMOOTH) * populations(at)[0],
              at -> mean(at, law, Claim.SMOOTH) * populations(at)[1]));
    }
  };

  private static final int ODE_STEPS = 200;

  /** One entry of each for every unknown. */
  record Solved(List<String> f, List<String> g, List<ToDoubleFunction<Knobs>> truths) {
    Solved(String f, String g, ToDoubleFunction<Knobs> truth) {
      this(List.of(f), List.of(g), List.of(truth));
    }
  }

  abstract Solved write(Draw draw, Draft draft, Claim claim, Function<Knobs, EndLaw> law);

  boolean suits(Motions motion) {
    return !needsWave() || motion.hasWave();
  }

  /** Then its claim is the smooth one. */
  boolean needsWave() {
    return this == LOGISTIC || this == PREDATION;
  }

  private static Solved discounted(
      String f, Draw draw, Draft draft, Claim claim, Function<Knobs, EndLaw> law) {
    draft.parameter("r", rate(draw, draft));
    return new Solved(f, "unit * " + claim.formula, at -> decay(at, "r") * mean(at, law, claim));
  }

  private static Draft crowded(Draw draw, Draft draft) {
    return draft
        .parameter("k", rate(draw, draft))
        .parameter("a", draw.between(0.3, 0.7))
        .define("room", "unit * (1 + wave / 2)");
  }

  /** At 0, the equation itself lacks the term by which it is differentiated. */
  private static double rate(Draw draw, Draft draft) {
    return draw.chance(0.2) ? 0 : draw.around(0.05, 0.7) / draft.knobs().remaining();
  }

  private static double decay(Knobs at, String rate) {
    return Math.exp(-at.get(rate) * at.remaining());
  }

  private static double mean(Knobs at, Function<Knobs, EndLaw> law, Claim claim) {
    return law.apply(at).mean(claim.payoff, at.get("K"));
  }

  /** By the classical Runge–Kutta rule. */
  private static double[] populations(Knobs at) {
    UnaryOperator<double[]> f =
        y -> new double[] {at.get("k") * y[0] * (1 - y[1]), at.get("appetite") * y[1] * (y[0] - 1)};
    double h = at.remaining() / ODE_STEPS;
    double[] y = {at.get("a"), 0.5};
    for (int step = 0; step < ODE_STEPS; step++) {
      double[] first = f.apply(y);
      double[] second = f.apply(along(y, h / 2, first));
      double[] third = f.apply(along(y, h / 2, second));
      double[] fourth = f.apply(along(y, h, third));
      y = along(y, h / 6, Known.vector(2, i -> first[i] + 2 * (second[i] + third[i]) + fourth[i]));
    }
    return y;
  }

  private static double[] along(double[] y, double length, double[] slope) {
    return Known.vector(y.length, i -> y[i] + length * slope[i]);
  }
}

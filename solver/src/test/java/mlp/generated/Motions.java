package mlp.generated;

import static mlp.generated.EndLaw.bell;
import static mlp.generated.Formulas.fill;
import static mlp.generated.Numerics.normalTail;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import mlp.Known;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.ProcessSpec;

/**
 * Processes whose numbers are all parameters. Each writes itself into a draft and defines the
 * formula "feature", whose law it knows. Those without walls and events also define "wave", the
 * mean of cos(feature − K) from every time and point.
 */
enum Motions {
  BASKET {
    @Override
    Function<Knobs, EndLaw> write(Draw draw, Draft draft) {
      int d = 2 + draw.below(3);
      draft
          .at(Known.vector(d, i -> draw.between(0.8, 1.3)))
          .parameter("mu", draw.between(-0.2, 0.2))
          .parameter("vol", Known.vector(d, i -> draw.between(0.3, 0.7)))
          .parameter("rho", draw.chance(0.3) ? 0 : draw.between(-0.1, 0.9))
          .set(Key.TYPE, ProcessSpec.Type.GEOMETRIC)
          .set(Key.DRIFT, "mu")
          .set(Key.SIGMA, "vol")
          .set(Key.CORRELATION, "rho")
          .define("feature", "mean(log(x))");
      normalWave(
          draft,
          "feature + (mu - mean(vol^2) / 2) * tau",
          "tau * ((1 - rho) * mean(vol^2) / d + rho * mean(vol)^2)");
      return at -> {
        double[] vol = at.vector("vol", d);
        double squares = mean(vol, v -> v * v);
        double common = Math.pow(mean(vol, v -> v), 2);
        return EndLaw.normal(
            mean(at.vector("x", d), Math::log) + (at.get("mu") - squares / 2) * at.remaining(),
            at.remaining() * ((1 - at.get("rho")) * squares / d + at.get("rho") * common));
      };
    }
  },

  CORRELATED {
    @Override
    Function<Knobs, EndLaw> write(Draw draw, Draft draft) {
      double[] c = Known.vector(3, i -> draw.between(-0.2, 0.6));
      brownian(draw, draft, 3)
          .correlations("C", new double[][] {{1, c[0], c[1]}, {c[0], 1, c[2]}, {c[1], c[2], 1}})
          .define("feature", "dot(i, x) / 6");
      normalWave(draft, "feature + mu * tau", "tau * s^2 * dot(i, C @ i) / 36");
      return at -> {
        double[] x = at.vector("x", 3);
        double pairs = 2 * at.get("C[1,2]") + 3 * at.get("C[1,3]") + 6 * at.get("C[2,3]");
        return EndLaw.normal(
            (x[0] + 2 * x[1] + 3 * x[2]) / 6 + at.get("mu") * at.remaining(),
            variance(at) * (14 + 2 * pairs) / 36);
      };
    }
  },

  REVERTING {
    @Override
    Function<Knobs, EndLaw> write(Draw draw, Draft draft) {
      int d = draw.dimension(4);
      draft
          .at(Known.vector(d, i -> draw.between(-0.5, 0.5)))
          .parameter("speed", draw.around(0.3, 2))
          .parameter("level", draw.between(-0.5, 0.5))
          .parameter("s", draw.between(0.7, 1.3))
          .set(Key.TYPE, ProcessSpec.Type.ORNSTEIN_UHLENBECK)
          .set(Key.RATE, "speed")
          .set(Key.MEAN, "level")
          .set(Key.SIGMA, "s")
          .define("feature", "mean(x)");
      normalWave(
          draft,
          "level + (feature - level) * exp(-speed * tau)",
          "s^2 * (1 - exp(-2 * speed * tau)) / (2 * speed * d)");
      return at -> {
        double kept = Math.exp(-at.get("speed") * at.remaining());
        return EndLaw.normal(
            at.get("level") * (1 - kept) + mean(at.vector("x", d), x -> x) * kept,
            Math.pow(at.get("s"), 2) * (1 - kept * kept) / (2 * at.get("speed") * d));
      };
    }
  },

  /** The sinh of a Brownian motion, which takes Euler steps. */
  STEPPED {
    @Override
    Function<Knobs, EndLaw> write(Draw draw, Draft draft) {
      int d = draw.dimension(2);
      draft
          .at(Known.vector(d, i -> draw.between(-0.5, 0.5)))
          .parameter("mu", draw.between(-0.3, 0.3))
          .parameter("s", draw.between(0.4, 0.7))
          .set(Key.TYPE, ProcessSpec.Type.EULER)
          .set(Key.DRIFT, "mu * sqrt(1 + x^2) + s^2 * x / 2")
          .set(Key.SIGMA, "s * sqrt(1 + x^2)")
          .define("feature", "mean(log(x + sqrt(1 + x^2)))");
      normalWave(draft, "feature + mu * tau", "s^2 * tau / d");
      return at ->
          EndLaw.normal(
              mean(at.vector("x", d), x -> Math.log(x + Math.hypot(1, x)))
                  + at.get("mu") * at.remaining(),
              variance(at) / d);
    }
  },

  JUMPS {
    @Override
    Function<Knobs, EndLaw> write(Draw draw, Draft draft) {
      int compensated = draw.below(2);
      brownian(draw, draft, 1)
          .parameter("intensity", draw.chance(0.2) ? 0 : draw.around(0.2, 2))
          .parameter("shift", draw.between(-0.5, 0.5))
          .parameter("width", draw.between(0.2, 0.6))
          .set(Key.JUMP_RATE, "intensity")
          .set(Key.JUMP_SIZE, "shift + width * normal")
          .set(Key.COMPENSATED, compensated == 1)
          .define("kept", "exp(-width^2 / 2)")
          .define("decay", "s^2 / 2 + intensity * (1 - kept * cos(shift))")
          .define("pace", fill("mu + intensity * (kept * sin(shift) - %s * shift)", compensated))
          .define("wave", "exp(-decay * tau) * cos(feature + pace * tau - K)");
      return at -> {
        double count = at.get("intensity") * at.remaining();
        double shift = at.get("shift");
        double square = Math.pow(at.get("width"), 2);
        double free = variance(at);
        double start = free(at).middle() - compensated * count * shift;
        return EndLaw.normal(start + count * shift, free + (count + 1) * (shift * shift + square))
            .withDensity(
                y ->
                    Numerics.overPoisson(
                        count, n -> bell(y - start - n * shift, Math.sqrt(free + n * square))));
      };
    }
  },

  /** By the method of images. */
  ABSORBED {
    @Override
    Function<Knobs, EndLaw> write(Draw draw, Draft draft) {
      wall(draw, draft, ProcessSpec.Boundary.ABSORBING);
      return at -> {
        EndLaw free = free(at);
        double gap = at.get("x[1]") - at.get("wall");
        double image = Math.exp(-pull(at) * gap);
        return walled(
            at,
            y ->
                bell(y - free.middle(), free.spread())
                    - image * bell(y - free.middle() + 2 * gap, free.spread()));
      };
    }
  },

  REFLECTED {
    @Override
    Function<Knobs, EndLaw> write(Draw draw, Draft draft) {
      wall(draw, draft, ProcessSpec.Boundary.REFLECTING);
      return at -> {
        EndLaw free = free(at);
        double wall = at.get("wall");
        double pull = pull(at);
        return walled(
            at,
            y -> {
              double beyond = y + free.middle() - 2 * wall;
              double image =
                  bell(beyond, free.spread()) - pull * normalTail(beyond / free.spread());
              return bell(y - free.middle(), free.spread()) + Math.exp(pull * (y - wall)) * image;
            });
      };
    }
  },

  /** It keeps only a part of x, since the date of a mere shift would not matter. */
  DIVIDEND {
    @Override
    Function<Knobs, EndLaw> write(Draw draw, Draft draft) {
      dated(draw, draft)
          .parameter("keep", draw.between(0.5, 0.9))
          .parameter("cash", draw.between(0, 0.5))
          .event(Key.NEW_X, new Input.Formula("pivot + keep * (x - pivot) - cash"));
      // About 0, a far point would make the truth too steep in keep for its differences.
      double pivot = Math.rint(draft.knobs().get("x[1]"));
      draft.define("pivot", fill("%s", pivot));
      return at -> {
        double before = at.get("date") - at.get("t");
        double after = at.get("T") - at.get("date");
        double keep = at.get("keep");
        return EndLaw.normal(
            pivot
                + keep * (at.get("x[1]") - pivot)
                - at.get("cash")
                + at.get("mu") * (keep * before + after),
            Math.pow(at.get("s"), 2) * (keep * keep * before + after));
      };
    }
  },

  /** A path survives with the chance that the bridge to its end is above the level. */
  KNOCKED_OUT {
    @Override
    Function<Knobs, EndLaw> write(Draw draw, Draft draft) {
      dated(draw, draft)
          .parameter("level", below(draw, draft, 0))
          .event(Key.STOP, new Input.Formulas(List.of("x[1] < level")));
      return at -> {
        EndLaw free = free(at);
        double x = at.get("x[1]");
        double level = at.get("level");
        double part = (at.get("date") - at.get("t")) / at.remaining();
        double bridge = free.spread() * Math.sqrt(part * (1 - part));
        return free.withDensity(
            y ->
                bell(y - free.middle(), free.spread())
                    * normalTail((level - x - part * (y - x)) / bridge));
      };
    }
  };

  abstract Function<Knobs, EndLaw> write(Draw draw, Draft draft);

  boolean hasEvent() {
    return this == DIVIDEND || this == KNOCKED_OUT;
  }

  boolean hasWave() {
    return !hasEvent() && this != ABSORBED && this != REFLECTED;
  }

  /** Far from 0, the size of a strike or a wall says nothing of how far it may be moved. */
  private static Draft brownian(Draw draw, Draft draft, int d) {
    double origin = draw.chance(0.25) ? 100 : 0;
    return draft
        .at(Known.vector(d, i -> origin + draw.between(-0.5, 0.5)))
        .parameter("mu", draw.chance(0.25) ? 0 : draw.between(-0.4, 0.4))
        .parameter("s", draw.between(0.5, 1.2))
        .set(Key.DRIFT, "mu")
        .set(Key.SIGMA, "s")
        .define("feature", "x[1]");
  }

  private static void wall(Draw draw, Draft draft, ProcessSpec.Boundary kind) {
    brownian(draw, draft, 1)
        .parameter("wall", below(draw, draft, 0.5))
        .set(Key.LOWER, "wall")
        .set(Key.BOUNDARY, kind);
  }

  private static Draft dated(Draw draw, Draft draft) {
    Knobs at = draft.knobs();
    return brownian(draw, draft, 1)
        .parameter("date", at.get("t") + at.remaining() * draw.between(0.3, 0.7));
  }

  /** A place that lies at least so many spreads below the point. */
  private static double below(Draw draw, Draft draft, double least) {
    Knobs at = draft.knobs();
    return at.get("x[1]") - free(at).spread() * draw.between(least, 1.2);
  }

  /** Its middle is the point, so that a strike near that is above the wall. */
  private static EndLaw walled(Knobs at, DoubleUnaryOperator density) {
    return new EndLaw(at.get("x[1]"), free(at).spread(), at.get("wall"), density);
  }

  private static EndLaw free(Knobs at) {
    return EndLaw.normal(at.get("x[1]") + at.get("mu") * at.remaining(), variance(at));
  }

  private static double variance(Knobs at) {
    return Math.pow(at.get("s"), 2) * at.remaining();
  }

  private static double pull(Knobs at) {
    return 2 * at.get("mu") / Math.pow(at.get("s"), 2);
  }

  private static void normalWave(Draft draft, String mean, String variance) {
    draft.define("wave", fill("exp(-(%s) / 2) * cos(%s - K)", variance, mean));
  }

  private static double mean(double[] values, DoubleUnaryOperator term) {
    return Arrays.stream(values).map(term).average().orElseThrow();
  }
}

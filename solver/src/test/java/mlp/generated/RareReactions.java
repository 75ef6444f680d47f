package mlp.generated;

import static mlp.generated.Formulas.RIDGE;
import static mlp.generated.Formulas.fill;
import static mlp.generated.Numerics.deviations;
import static mlp.generated.Numerics.normalTail;

import mlp.Known;

/** A far half-space that f reads, or whose payoff f acts on. */
final class RareReactions {
  /** Of the finite differences, in standard deviations to either side of the path that matters. */
  private static final int MARGIN = 6;

  private RareReactions() {}

  /** The mean time spent in the half-space. */
  static HardPart source(Draw draw) {
    Setting setting = setting(draw);
    double level = deviations(draw.rarity()) * Math.sqrt(setting.horizon());
    double time = Numerics.integral(t -> normalTail(level / Math.sqrt(t)), 0, setting.horizon());
    return new HardPart("rare source", setting, "0", time).f(fill("%s > %s", RIDGE, level));
  }

  /** The solution is positive, so a discount of its positive part is a plain one. */
  static HardPart discount(Draw draw) {
    Setting setting = setting(draw);
    double z = deviations(draw.rarity());
    double loss = draw.around(0.3, 1);
    double rate = loss / setting.horizon();
    double value = Math.exp(-loss) * normalTail(z);
    return draw.chance(0.5)
        ? new HardPart("discounted bet", setting, bet(setting, z), value).discounted(rate)
        : new HardPart("bet under max(U, 0)", setting, bet(setting, z), value)
            .f(fill("%s * max(U, 0)", -rate));
  }

  /** Far ahead of a Fisher front, by finite differences with Richardson's extrapolation. */
  static HardPart logistic(Draw draw) {
    Setting setting = setting(draw);
    double z = deviations(draw.rarity());
    double growth = draw.around(0.3, 1.5);
    double coarse = aheadOfFront(z, growth, 100);
    double fine = aheadOfFront(z, growth, 200);
    return new HardPart(
            "bet under logistic growth", setting, bet(setting, z), (4 * fine - coarse) / 3)
        .f(fill("%s * U * (1 - U)", growth / setting.horizon()))
        .slack(Math.abs(fine - coarse) / 3);
  }

  /** For T = 1, with the given number of cells between the point and the step of g. */
  private static double aheadOfFront(double z, double growth, int cells) {
    double width = z / cells;
    int point = (int) (MARGIN / width);
    int edge = point + cells;
    // Steps of width² / 3 cancel the leading error of the heat flow.
    int steps = (int) Math.ceil(3 / (width * width));
    double[] u = Known.vector(edge + point + 1, j -> (1 + Math.signum(j - edge)) / 2);
    for (int step = 0; step < steps; step++) {
      double left = u[0];
      for (int j = 1; j < u.length - 1; j++) {
        double change =
            (left - 2 * u[j] + u[j + 1]) / (2 * width * width) + growth * u[j] * (1 - u[j]);
        left = u[j];
        u[j] += change / steps;
      }
    }
    return u[point];
  }

  private static String bet(Setting setting, double z) {
    return fill("%s > %s", RIDGE, z * Math.sqrt(setting.horizon()));
  }

  private static Setting setting(Draw draw) {
    return Setting.brownian(draw, draw.dimension(10), draw.around(0.5, 2));
  }
}

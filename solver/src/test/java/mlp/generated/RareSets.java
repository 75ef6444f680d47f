package mlp.generated;

import static mlp.generated.Formulas.RIDGE;
import static mlp.generated.Formulas.fill;
import static mlp.generated.Numerics.deviations;
import static mlp.generated.Numerics.normalDensity;
import static mlp.generated.Numerics.normalTail;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Gamma;

/** Payoffs on sets of many shapes that a Brownian motion seldom ends in. */
final class RareSets {
  private RareSets() {}

  static HardPart bumpAtThePoint(Draw draw) {
    return bump("bump at the point", draw, 0);
  }

  static HardPart bumpOffThePoint(Draw draw) {
    return bump("bump off the point", draw, draw.between(0.3, 0.7));
  }

  /**
   * A Gaussian integral. The distance gives a share of the rarity's logarithm, the width the rest.
   */
  private static HardPart bump(String kind, Draw draw, double share) {
    Setting setting = setting(draw, 2 + draw.dimension(13));
    double mean = draw.rarity();
    double narrowing = Math.pow(mean, 2 * (1 - share) / setting.d());
    double blurred = setting.horizon() / (1 - narrowing);
    double centre = Math.sqrt(-2 * share * Math.log(mean) * blurred / setting.d());
    String offset = share == 0 ? "x" : fill("(x - %s)", centre);
    return new HardPart(
        kind, setting, fill("exp(-sum(%s^2) / %s)", offset, 2 * narrowing * blurred), mean);
  }

  static HardPart orthant(Draw draw) {
    int d = 5 + draw.below(26);
    return exceedances("orthant", draw, d, d, "min(x) > %s");
  }

  static HardPart someOfMany(Draw draw) {
    int d = 8 + draw.below(33);
    int least = 2 + draw.below(d - 3);
    return exceedances("k of n", draw, d, least, "sum(x > %s) >= " + least);
  }

  static HardPart maximum(Draw draw) {
    return exceedances("maximum", draw, 1 + draw.dimension(40), 1, "max(x) > %s");
  }

  /** Given their common factor, the number of coordinates above a level is binomial. */
  private static HardPart exceedances(String kind, Draw draw, int d, int least, String pattern) {
    Setting setting = setting(draw, d);
    double correlation = draw.chance(0.6) ? 0 : draw.between(0.1, 0.5);
    double common = Math.sqrt(correlation);
    double own = Math.sqrt(1 - correlation);
    DoubleUnaryOperator chance =
        z ->
            Numerics.integral(
                y ->
                    normalDensity(y)
                        * Numerics.atLeast(least, d, normalTail((z - common * y) / own)),
                -10,
                12);
    double z = Numerics.fallsTo(draw.rarity(), chance, -4, 8);
    return new HardPart(
        correlation == 0 ? kind : "correlated " + kind,
        correlation == 0 ? setting : setting.with(setting.process().correlation(correlation)),
        fill(pattern, z * Math.sqrt(setting.horizon())),
        chance.applyAsDouble(z));
  }

  static HardPart halfSpace(Draw draw) {
    Setting setting = setting(draw, draw.dimension(50));
    double z = deviations(draw.rarity());
    String g = fill("%s > %s", RIDGE, z * Math.sqrt(setting.horizon()));
    return new HardPart("half-space", setting, g, normalTail(z));
  }

  /** One shift of the mean finds half. */
  static HardPart eitherSide(Draw draw) {
    Setting setting = setting(draw, draw.dimension(50));
    double z = deviations(draw.rarity() / 2);
    String g = fill("abs(%s) > %s", RIDGE, z * Math.sqrt(setting.horizon()));
    return new HardPart("either side", setting, g, 2 * normalTail(z));
  }

  /** The chi-squared law, whose tail no shift of the mean favours. */
  static HardPart farRadius(Draw draw) {
    Setting setting = setting(draw, 1 + draw.dimension(99));
    DoubleUnaryOperator tail = square -> Gamma.regularizedGammaQ(setting.d() / 2.0, square / 2);
    double square = Numerics.fallsTo(draw.rarity(), tail, 0, 400);
    String g = fill("sum(x^2) > %s", square * setting.horizon());
    return new HardPart("far radius", setting, g, tail.applyAsDouble(square));
  }

  /** Less rare than the others, to stay wider than the grain of single-precision normals. */
  static HardPart thinSlab(Draw draw) {
    Setting setting = setting(draw, draw.dimension(20));
    double spread = Math.sqrt(setting.horizon());
    double centre = draw.between(0.5, 2.5);
    double half = Math.pow(draw.rarity(), 0.6) / 2 / normalDensity(centre);
    String g = fill("abs(%s - %s) < %s", RIDGE, centre * spread, half * spread);
    return new HardPart(
        "thin slab", setting, g, normalTail(centre - half) - normalTail(centre + half));
  }

  private static Setting setting(Draw draw, int d) {
    return Setting.brownian(draw, d, draw.around(0.5, 2));
  }
}

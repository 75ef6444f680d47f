package mlp.generated;

import static mlp.generated.Formulas.fill;

import java.util.List;
import java.util.function.Function;
import mlp.Diffusion;
import mlp.Equation;
import mlp.Method;

/**
 * A problem that is hard in one way, to be posed alone or on a background that may hide it.
 *
 * <p>If w solves it and b is the background's mean, then u = w + b solves the problem whose g and
 * walls have b added and whose f reads u − b. So the truths add up, however nonlinear f is.
 */
final class HardPart {
  private final String kind;
  private final Setting setting;
  private final String g;
  private final double value;
  private double effect;
  private double slack;
  private double discount;
  private String f = "";
  private String wall = "";
  private List<String> partner = List.of();

  HardPart(String kind, Setting setting, String g, double value) {
    this.kind = kind;
    this.setting = setting;
    this.g = g;
    this.value = value;
    this.effect = Math.abs(value);
  }

  /** Sets f, in which U stands for the hard part of u. */
  HardPart f(String formula) {
    f = formula;
    return this;
  }

  /** Adds −rate × u to f. The value must include it. */
  HardPart discounted(double rate) {
    discount = rate;
    return this;
  }

  /** Has the walls absorb, with this value. */
  HardPart onWalls(String formula) {
    wall = formula;
    return this;
  }

  /** Adds a second unknown v, which gets no background. */
  HardPart partner(String itsF, String itsG) {
    partner = List.of(itsF, itsG);
    return this;
  }

  /** Measures the tolerance against the distance from what a solver blind to the part finds. */
  HardPart ifMissed(double blindValue) {
    effect = Math.abs(value - blindValue);
    return this;
  }

  HardPart slack(double error) {
    slack = error;
    return this;
  }

  /**
   * Takes the kinds in turn, each alone and then on its background.
   *
   * @param coarsest the largest tolerance on a background, as a part of the hard part's effect
   */
  static Generated pose(
      List<Function<Draw, HardPart>> kinds, Draw draw, int index, double coarsest) {
    HardPart part = kinds.get(index / 2 % kinds.size()).apply(draw);
    return index % 2 == 0 ? part.alone(draw) : part.onBackground(draw, coarsest);
  }

  private Generated alone(Draw draw) {
    double share = draw.around(0.01, 0.05);
    Method method =
        effect == Math.abs(value)
            ? Method.coupled().relativeTolerance(share)
            : Method.coupled().tolerance(share * effect);
    return problem(kind + ", alone", equation("u", g, wall), method, value);
  }

  private Generated onBackground(Draw draw, double coarsest) {
    double tolerance = effect * draw.around(coarsest / 4, coarsest);
    // The background alone would take some 1e4 to 1e5 samples.
    double size = tolerance / draw.around(0.005, 0.02);
    Setting.Background background = setting.background();
    String fading = discount == 0 ? "" : fill("exp(%s * (t - T)) * ", discount);
    Equation equation =
        equation("(u - b)", "B * " + background.payoff() + " + (" + g + ")", "b + (" + wall + ")")
            .parameter("B", size);
    if (f.contains("U") || !wall.isEmpty() || !partner.isEmpty()) {
      equation = equation.parameter("b", "B * " + fading + background.mean());
    }
    return problem(
        kind + ", on " + background.payoff(),
        equation,
        Method.coupled().tolerance(tolerance),
        value + size * Math.exp(-discount * setting.horizon()) * background.value());
  }

  private Equation equation(String unknown, String payoff, String wallValue) {
    String own = f.replace("U", unknown);
    if (discount != 0) {
      own = fill("%s * u", -discount) + (own.isEmpty() ? "" : " + " + own);
    }
    own = own.isEmpty() ? "0" : own;
    Diffusion process = wall.isEmpty() ? setting.process() : setting.process().absorbing(wallValue);
    if (partner.isEmpty()) {
      return Equation.of(setting.d(), setting.horizon(), own, payoff).with(process);
    }
    List<String> fs = List.of(own, partner.get(0).replace("U", unknown));
    return Equation.system(
            setting.d(), setting.horizon(), List.of("u", "v"), fs, List.of(payoff, partner.get(1)))
        .with(process);
  }

  private Generated problem(String story, Equation equation, Method method, double truth) {
    return new Generated(
        story, equation, method, new double[] {setting.start()}, truth, Double.NaN, slack);
  }
}

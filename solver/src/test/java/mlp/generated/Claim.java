package mlp.generated;

import java.util.function.DoubleUnaryOperator;

/** A g that is nowhere negative, as a function of how far the feature ends above the strike K. */
enum Claim {
  SMOOTH("(1 + cos(feature - K) / 2)", above -> 1 + Math.cos(above) / 2),
  KINKED("max(feature - K, 0)", above -> Math.max(above, 0)),
  JUMPING("(feature > K)", above -> above > 0 ? 1 : 0);

  final String formula;
  final DoubleUnaryOperator payoff;

  Claim(String formula, DoubleUnaryOperator payoff) {
    this.formula = formula;
    this.payoff = payoff;
  }
}

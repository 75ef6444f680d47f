package mlp.internal.transform.guide.grid;

import static org.assertj.core.api.Assertions.assertThat;

import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.internal.model.GradientChoice;
import mlp.internal.model.Model;
import org.junit.jupiter.api.Test;

class ReducedTest {
  private static double nodeWork(String y) {
    Equation equation = Equation.of(2, 1, "u - uy^3", "cos(x[1]) * x[2]").nonlocal(y);
    return Reduced.of(
            Model.of(Known.spec(equation, Method.coupled(), 0), GradientChoice.Findings.NONE))
        .nodeWork();
  }

  /** The grid's values change, so a look-up is no constant even where its place is one. */
  @Test
  void aSecondPointThatIgnoresXIsLookedUpAllTheSame() {
    assertThat(nodeWork("uniform")).isGreaterThan(nodeWork("x + uniform") / 2);
  }
}

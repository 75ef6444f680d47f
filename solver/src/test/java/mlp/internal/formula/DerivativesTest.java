package mlp.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DerivativesTest {
  /** S stands for a scalar formula, V for a vector and E for either, as the result is. */
  private static final String[] ELEMENTWISE =
      ("(E+E);(E-S);(S*E);(E*E);E/(2+E^2);(-E);sin(E);cos(E);tan(sin(E));atan(E);tanh(E);sinh(sin(E));"
           + "cosh(cos(E));exp(sin(E));log(1+E^2);sqrt(1+E^2);abs(E);logistic(E);normcdf(E);min(E,S);"
           + "max(E,E);clamp(E,-1,1);if(E>0.1,E,S);(E^3);((1+E^2)^sin(S));((2+sin(E))^0.7)")
          .split(";");

  private static final String[] TO_SCALAR =
      "sum(V);mean(V);prod(V);norm(V);min(V);max(V);dot(V,V);(V)[2];sum((V)[2:3]*(V)[1:2])"
          .split(";");

  private final Random random = new Random(1);

  private String formula(boolean vector, int depth) {
    if (depth == 0) {
      String[] leaves =
          vector ? new String[] {"x", "(w*x)", "(A@x)"} : new String[] {"x[1]", "x[3]", "0.7"};
      return leaves[random.nextInt(3)];
    }
    String[] shapes = !vector && random.nextBoolean() ? TO_SCALAR : ELEMENTWISE;
    StringBuilder text = new StringBuilder();
    for (char symbol : shapes[random.nextInt(shapes.length)].toCharArray()) {
      boolean hole = symbol == 'S' || symbol == 'V' || symbol == 'E';
      text.append(
          hole
              ? formula(symbol == 'V' || (symbol == 'E' && vector), random.nextInt(depth))
              : symbol);
    }
    return text.toString();
  }

  @Test
  void agreesWithFiniteDifferencesOnRandomFormulas() {
    for (int trial = 0; trial < 1500; trial++) {
      String text = formula(false, 4);
      Formulas formula = new Formulas(text);
      double[] x = random.doubles(3, -1, 1).toArray();
      double[] gradient = formula.gradient(x);
      for (int i = 0; i < 3; i++) {
        double[] above = x.clone();
        double[] below = x.clone();
        above[i] += 1e-6;
        below[i] -= 1e-6;
        double slope = (formula.at(above) - formula.at(below)) / 2e-6;
        assertThat(gradient[i]).as(text).isCloseTo(slope, within(1e-5 * (1 + Math.abs(slope))));
      }
    }
  }

  @Test
  void aBranchThatIsNotTakenSpoilsNothing() {
    assertThat(new Formulas("if(x[1] > 0, sqrt(x[1]), 2 * x[2])").gradient(-1, 1, 1))
        .containsExactly(new double[] {0, 2, 0}, within(0.0));
    assertThat(new Formulas("prod(x)").gradient(0, 2, 3))
        .containsExactly(new double[] {6, 0, 0}, within(0.0));
    assertThat(new Formulas("norm(x)").gradient(0, 0, 0))
        .containsExactly(new double[3], within(0.0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          x[1] > 0; true; false
          sign(x[1]); true; false
          sum(floor(x)); true; false
          if(x[1] > 0, 1, 0); true; false
          if(x[1] > 1, x[1], 0); true; false
          if(x[1] > 1, x[1] - 1, 0); false; false
          if(floor(x[1]) > 1, floor(x[1]) - 1, 0); true; false
          if(lambda > 1, x[1], 0) + floor(lambda); false; false
          max(max(x) - 1, 0) + abs(x[1]); false; false
          norm(x) + log(1 + sum(x^2)) + 1 / (2 + x[1]^2); false; false
          sqrt(abs(x[1])); false; true
          abs(x[1])^0.3; false; true
          abs(x[1])^0.8; false; false
          log(x[1]^2); false; true
          atan(1 / x[1]); false; true
          """)
  void knowsWhichFormulasAreUnfitToDifferentiate(String text, boolean jumps, boolean singular) {
    Analysis analysis = new Formulas(text).analysis();
    assertThat(analysis.jump() != null).isEqualTo(jumps);
    assertThat(analysis.singularity() != null).isEqualTo(singular);
  }
}

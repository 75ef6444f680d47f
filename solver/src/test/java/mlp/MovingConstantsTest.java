package mlp;

import static mlp.Runs.assertValue;
import static mlp.Runs.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MovingConstantsTest {
  /** Each normal law of the mixture widens by the time, so its variance goes from 1 to 2. */
  @Test
  void aMixtureOfThreeNormalLaws() {
    String g =
        "-log(exp(-sum((x - 1)^2) / 2) + 2 * exp(-sum((x + i / 3)^2) / 2) + exp(-sum((x -"
            + " cos(i))^2) / 2))";
    Equation equation = Equation.of(6, 1, "-0.5 * sum(du^2)", g);
    Result result = solve(equation, Method.coupled().guide(true).tolerance(1e-3));
    double cosines = IntStream.rangeClosed(1, 6).mapToDouble(i -> Math.cos(i) * Math.cos(i)).sum();
    double truth =
        3 * Math.log(2)
            - Math.log(Math.exp(-1.5) + 2 * Math.exp(-91 / 36.0) + Math.exp(-cosines / 4));
    assertValue(result, truth);
    assertThat(result.methods()).containsExactly("guide", "moving_constants", "cole_hopf");
    assertThat(result.answer.guide().guess()).isCloseTo(truth, within(1e-3));
  }
}

package mlp.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.internal.estimate.Transforms;
import mlp.internal.model.Model;
import mlp.internal.series.Problem;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.ProcessSpec;
import mlp.internal.spec.SpecException;
import org.junit.jupiter.api.Test;

/** Cases share what is compiled of their equation, unless that depends on how they differ. */
class SharedCompilationTest {
  private static CaseSpec call(double strike, double spot) {
    Equation equation =
        Equation.of(1, 1, "-0.03 * u", "max(x[1] - strike, 0)").parameter("strike", strike);
    return Known.spec(equation, Method.coupled(), spot);
  }

  private static Model discounted(CaseSpec spec) {
    return Transforms.withLinearPart(Problem.unexamined(spec)).model();
  }

  @Test
  void pointsShareTheirFormulasAndKeepTheirStarts() {
    Model one = discounted(call(1, 2));
    Model other = discounted(call(1, 3));
    assertThat(other.functions()).isSameAs(one.functions());
    assertThat(other.start()).containsExactly(3);
  }

  @Test
  void anotherParameterOrSignIsCompiledAnew() {
    Model one = discounted(call(1, 2));
    assertThat(discounted(call(1.5, 2)).functions()).isNotSameAs(one.functions());
    assertThat(discounted(call(1, -2)).functions()).isNotSameAs(one.functions());
  }

  private static CaseSpec withWall(double spot, ProcessSpec.Boundary kind) {
    CaseSpec free = call(1, spot);
    ProcessSpec walled =
        free.process().with(Key.BOUNDARY, kind).with(Key.LOWER, new Input.Scalar(1));
    return new CaseSpec(free.equation(), walled, 0, free.x(), free.method(), null);
  }

  @Test
  void wallsAreJudgedFromEachPoint() {
    assertThat(discounted(withWall(100, ProcessSpec.Boundary.ABSORBING)).operator().boundary())
        .isNull();
    assertThat(discounted(withWall(2, ProcessSpec.Boundary.ABSORBING)).operator().boundary())
        .isNotNull();
    discounted(withWall(2, ProcessSpec.Boundary.REFLECTING));
    assertThatThrownBy(() -> discounted(withWall(0.5, ProcessSpec.Boundary.REFLECTING)))
        .isInstanceOf(SpecException.class);
  }
}

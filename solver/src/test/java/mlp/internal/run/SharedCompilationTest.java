package mlp.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import mlp.Diffusion;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

  @ParameterizedTest
  @ValueSource(strings = {"0.1 + 0.2 * normal", "x * exponential / 9", "sin(x * uniform) / 9"})
  void threadsMayCompileOneLawOfJumpsAtOnce(String size) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(4);
    try {
      for (int round = 1; round <= 8; round++) {
        Equation equation =
            Equation.of(2, 1, "-u", "x[1]").with(Diffusion.brownian().jumps(round, size));
        Callable<Model> compile = () -> discounted(Known.spec(equation, Method.coupled(), 1));
        List<Future<Model>> models = threads.invokeAll(Collections.nCopies(16, compile));
        for (Future<Model> model : models) {
          assertThat(model.get().functions()).isSameAs(models.get(0).get().functions());
        }
      }
    } finally {
      threads.shutdownNow();
    }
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

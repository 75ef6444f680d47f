package mlp.internal.transform.guide;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.model.Model;
import mlp.internal.series.Problem;
import org.junit.jupiter.api.Test;

class FitWorkTest {
  private static Model model(int dimension, String f, Method method) {
    double[] start = new double[dimension];
    Arrays.fill(start, 0.5);
    return Problem.of(Known.spec(Equation.of(dimension, 1, f, Known.G0), method, start)).model();
  }

  private static FitWork work(int dimension, String f) {
    return FitWork.of(model(dimension, f, Method.coupled()), false);
  }

  private static FitWork withFeatures(String... features) {
    return FitWork.of(model(4, "-u^3", Method.coupled().features(features)), false);
  }

  @Test
  void theCountDependsOnTheProblemAndNotOnTheSeed() {
    Method method = Method.coupled().features("x[1]", "sum(x^2)");
    assertThat(FitWork.of(model(4, "-u^3", method.seed(1)), false))
        .isEqualTo(FitWork.of(model(4, "-u^3", method.seed(2)), false));
  }

  @Test
  void aFitCostsMoreWithIterationsRoundsAndDimensions() {
    assertThat(work(10, "-u^3").fit()).isGreaterThan(work(10, "-u").fit());
    assertThat(work(10, "-sum(du^2)").fit()).isGreaterThan(2 * work(10, "-u^3").fit());
    assertThat(work(200, "-u").fit()).isGreaterThan(2 * work(10, "-u").fit());
    assertThat(work(200, "-u").step()).isGreaterThan(2 * work(10, "-u").step());
  }

  @Test
  void onlyFeaturesThatTheFitKeepsAreCounted() {
    FitWork curve = withFeatures("sum(x^2)");
    assertThat(withFeatures("sum(x^2)", "3 * sum(x^2) + 1")).isEqualTo(curve);
    assertThat(withFeatures("sum(x^2)", "x[1]").fit()).isGreaterThan(4 * curve.fit());
    assertThat(withFeatures("sum(x^2)", "x[1]", "x[2]", "x[3]").fit())
        .isGreaterThan(withFeatures("sum(x^2)", "x[1]").fit());
  }

  /** The variance of Σx² is a multiple of it, and its drift is constant. */
  @Test
  void aRicherFitWithNothingNewCostsLittleAndHasNoSteps() {
    Model model = model(4, "-u^3", Method.coupled());
    FitCandidate richer = new FitCandidate(true, false);
    assertThat(richer.prepare(model, ScalarKernel.INSTANCE, () -> {})).isEmpty();
    assertThat(richer.work(model)).isLessThan(new FitCandidate(false, false).work(model) / 4);
    assertThat(richer.stepWork(model)).isZero();
  }

  @Test
  void aGivenGuessCostsLittleButHasSteps() {
    FitWork given = FitWork.of(model(4, "-u^3", Method.coupled().guess(Known.G0)), false);
    assertThat(given.fit()).isLessThan(work(4, "-u^3").fit() / 4);
    assertThat(given.step()).isPositive();
  }
}

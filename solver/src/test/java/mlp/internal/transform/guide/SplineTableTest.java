package mlp.internal.transform.guide;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import mlp.internal.formula.Tabulated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Splines reproduce cubics, so the table of (1 + τ + τ²) y₁³ y₂³ has its exact derivatives. */
class SplineTableTest {
  private static final int LANES = 16;

  /** Marsden's identity: a B-spline's coefficient in y³ is the product of its inner knots. */
  private static double ofCube(Basis.Axis axis, int function) {
    double width = 2.0 / axis.cells();
    double middle = -1 + (function - 1) * width;
    return axis.cells() < 0 ? 1 : (middle - width) * middle * (middle + width);
  }

  private static SplineTable table(Basis basis) {
    Basis.Term term = basis.terms.get(0);
    double[] knots = {0, 0.01, 0.05, 0.3, 0.7, 0.71, 1.4, 2};
    List<double[]> coefficients = new ArrayList<>();
    for (double time : RadauGrid.times(knots)) {
      double[] values = new double[basis.size()];
      for (int i = 0; i < term.first().functions(); i++) {
        for (int j = 0; j < term.second().functions(); j++) {
          values[term.index(i, j)] =
              (1 + time + time * time) * ofCube(term.first(), i) * ofCube(term.second(), j);
        }
      }
      coefficients.add(values);
    }
    Fit fit =
        new Fit(
            new double[0],
            false,
            List.of(),
            List.of(),
            knots,
            coefficients,
            List.of(),
            List.of(),
            0);
    return new SplineTable(fit, term, 0);
  }

  private static double cube(double y, int order) {
    return new double[] {y * y * y, 3 * y * y, 6 * y, 6}[order];
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void anyChoiceOfDerivativesIsExactInEveryLane(int features) {
    SplineTable table = table(new Basis(features, false, false, 1));
    SplittableRandom random = new SplittableRandom(1);
    List<Integer> all =
        IntStream.range(0, 2 * Tabulated.stride(0))
            .filter(number -> Tabulated.order(number, 2) <= table.degree(2))
            .boxed()
            .toList();
    List<List<Integer>> choices = new ArrayList<>(List.of(all, List.of(20, 0, 12)));
    all.forEach(number -> choices.add(List.of(number)));
    for (List<Integer> wanted : choices) {
      double[] cells = random.doubles((3L + wanted.size()) * LANES, -1, 1).toArray();
      IntStream.range(0, LANES).forEach(lane -> cells[lane] += 1);
      table.derivativesAt(wanted, cells, 3 * LANES, 0, LANES, 2 * LANES, LANES);
      for (int cell = 3 * LANES; cell < cells.length; cell++) {
        int number = wanted.get(cell / LANES - 3);
        int lane = cell % LANES;
        double time = cells[lane];
        double truth =
            (Tabulated.order(number, 0) == 0 ? 1 + time + time * time : 1 + 2 * time)
                * cube(cells[LANES + lane], Tabulated.order(number, 1))
                * (features == 1 ? 1 : cube(cells[2 * LANES + lane], Tabulated.order(number, 2)));
        assertThat(cells[cell]).as("derivative %d", number).isCloseTo(truth, within(1e-5));
      }
    }
  }
}

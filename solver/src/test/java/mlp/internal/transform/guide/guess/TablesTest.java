package mlp.internal.transform.guide.guess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import mlp.internal.formula.Tabulated;
import mlp.internal.spec.Bytes;
import org.junit.jupiter.api.Test;

/** Tables with random coefficients, against their own basis and against finite differences. */
class TablesTest {
  private static final double H = 1e-5;
  private static final Times TIMES = new Times(0, 0.1, 0.5, 2);
  private static final List<Axis> AXES = List.of(Axis.between(-1, 2, 5), Axis.between(0, 4, 5));
  private static final int FUNCTIONS = AXES.get(0).functions();

  private final Random random = new Random(1);

  private double[][] coefficients(int count) {
    return IntStream.range(0, TIMES.nodes())
        .mapToObj(node -> random.doubles(count).toArray())
        .toArray(double[][]::new);
  }

  private static double at(Tabulated table, int derivative, double... arguments) {
    double[] cells = {0, arguments[0], arguments[1], arguments[2]};
    table.derivativesAt(List.of(derivative), cells, 0, 1, 2, 3, 1);
    return cells[0];
  }

  @Test
  void eachDerivativeIsThatOfTheOneBelowEvenBeyondTheEnds() {
    List<Tabulated> tables =
        List.of(
            new PathTable(TIMES, coefficients(2), 0, 2).row(1),
            new CurveTable(TIMES, AXES, coefficients(2 * FUNCTIONS), 2).row(1),
            new SurfaceTable(TIMES, AXES, coefficients(FUNCTIONS * FUNCTIONS)));
    for (Tabulated table : tables) {
      for (int trial = 0; trial < 300; trial++) {
        double[] point = {
          random.nextDouble(0.01, 2), random.nextDouble(-2, 5), random.nextDouble(-1, 5)
        };
        int derivative =
            IntStream.range(0, 3)
                .map(a -> Tabulated.stride(a) * random.nextInt(table.degree(a) + 1))
                .sum();
        int by = random.nextInt(3);
        if (Tabulated.order(derivative, by) < table.degree(by)) {
          double exact = at(table, derivative + Tabulated.stride(by), point);
          point[by] += H;
          double above = at(table, derivative, point);
          point[by] -= 2 * H;
          assertThat((above - at(table, derivative, point)) / (2 * H))
              .isCloseTo(exact, within(1e-5 * (1 + Math.abs(exact))));
        }
      }
    }
  }

  @Test
  void aCurveIsTheSumOfItsBasisAndSurvivesItsBytes() {
    double[][] coefficients = coefficients(2 * FUNCTIONS);
    Bytes.Writer out = new Bytes.Writer();
    new CurveTable(TIMES, AXES, coefficients, 2).write(out);
    Table table = Table.read(new Bytes.Reader(out.toArray()));
    double[] basis = new double[Axis.ORDERS * Axis.LIVE];
    for (double y = -1; y < 5; y += 0.37) {
      int first = FUNCTIONS + AXES.get(1).evaluate(y, basis);
      double sum =
          IntStream.range(0, Axis.LIVE)
              .mapToDouble(k -> basis[k] * coefficients[3][first + k])
              .sum();
      assertThat(Arrays.stream(basis, 0, Axis.LIVE).sum()).isCloseTo(1, within(1e-12));
      assertThat(at(table.row(1), 0, TIMES.node(3), y, 0)).isCloseTo(sum, within(1e-12));
    }
  }

  @Test
  void aVectorLookUpHasTheSlopesOfItsRows() {
    Table table = new CurveTable(TIMES, AXES, coefficients(2 * FUNCTIONS), 2);
    Graph graph = new Graph();
    Node t = graph.argument(0, 0, Node.SCALAR);
    Node x = graph.argument(0, 1, 2);
    List<Node> slopes = Derivatives.of(graph, graph.sum(table.at(graph, t, x)), List.of(t, x));
    double[][] found =
        new Pointwise(graph, slopes).at(new double[] {0.3}, new double[] {0.7}, new double[] {2.9});
    assertThat(found[0][0])
        .isCloseTo(
            at(table.row(0), 16, 0.3, 0.7, 0) + at(table.row(1), 16, 0.3, 2.9, 0), within(1e-12));
    assertThat(found[1][0]).isEqualTo(at(table.row(0), 4, 0.3, 0.7, 0));
    assertThat(found[2][0]).isEqualTo(at(table.row(1), 4, 0.3, 2.9, 0));
  }
}

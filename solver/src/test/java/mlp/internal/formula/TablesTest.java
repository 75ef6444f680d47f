package mlp.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.spec.Input;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In {@link Formulas}, w = (0.5, −1, 2) and A has the rows (1, 2, 0), (0, 1, 3) and (−1, 0, 1). */
class TablesTest {
  /** The knots 1, 2 and 4. */
  private static final String KNOTS = "(cumsum(abs(sign(w))) + (w > 1))";

  private static final double[] AT = {1, 2, 4};
  private static final double[] VALUES = {0.5, -1, 2};
  private static final double[][] ROWS = {{1, 2, 0}, {0, 1, 3}, {-1, 0, 1}};

  private static Formulas formula(String text) {
    return new Formulas(text.replace("K", KNOTS));
  }

  private static double line(double s, double[] values) {
    int cell = s < AT[1] ? 0 : 1;
    double part = Math.max(0, Math.min(1, (s - AT[cell]) / (AT[cell + 1] - AT[cell])));
    return (1 - part) * values[cell] + part * values[cell + 1];
  }

  private static double surface(double a, double b) {
    return line(a, Arrays.stream(ROWS).mapToDouble(row -> line(b, row)).toArray());
  }

  private static double step(double s) {
    return VALUES[s >= 4 ? 2 : s >= 2 ? 1 : 0];
  }

  @Test
  void everyFormAgreesWithAPlainLoop() {
    Map<String, ToDoubleFunction<double[]>> forms =
        Map.of(
            "interp(x[1], K, w)", x -> line(x[0], VALUES),
            "interp(x, K, w)[3]", x -> line(x[2], VALUES),
            "interp(x[1], K, x^2)",
                x -> line(x[0], Arrays.stream(x).map(each -> each * each).toArray()),
            "interp(x[2], K, A)[3]", x -> line(x[1], new double[] {0, 3, 1}),
            "interp(x[1], x[2], K, K, A)", x -> surface(x[0], x[1]),
            "interp(x[1], x, K, K, A)[3]", x -> surface(x[0], x[2]),
            "interp(x, 5 - x, K, K, A)[2]", x -> surface(x[1], 5 - x[1]),
            "lookup(x[1], K, w) + lookup(x, K, w)[2]", x -> step(x[0]) + step(x[1]),
            "lookup(x[1], K, A)[1]", x -> x[0] >= 4 ? -1 : x[0] >= 2 ? 0 : 1,
            "dot(w, cumsum(x^2))", x -> 1.5 * x[0] * x[0] + x[1] * x[1] + 2 * x[2] * x[2]);
    Random random = new Random(25);
    forms.forEach(
        (text, truth) -> {
          Formulas formula = formula(text);
          for (int trial = 0; trial < 20; trial++) {
            double[] x = random.doubles(3, 0, 5).toArray();
            assertThat(formula.at(x)).as(text).isCloseTo(truth.applyAsDouble(x), within(1e-12));
            double[] gradient = formula.gradient(x);
            for (int i = 0; i < 3; i++) {
              double[] moved = x.clone();
              moved[i] += 1e-7;
              double slope = (truth.applyAsDouble(moved) - truth.applyAsDouble(x)) / 1e-7;
              assertThat(gradient[i]).as(text).isCloseTo(slope, within(1e-4));
            }
          }
        });
  }

  @Test
  void aKnotTakesItsOwnValueAndTheSlopeToItsRight() {
    assertThat(formula("interp(x[1], K, w)").gradient(2, 0, 0)[0]).isEqualTo(1.5);
    assertThat(formula("interp(x[1], K, w)").gradient(1, 0, 0)[0]).isEqualTo(-1.5);
    assertThat(formula("lookup(x[1], K, w)").at(Math.nextDown(2.0), 0, 0)).isEqualTo(-1);
  }

  @Test
  void onlyLookupJumps() {
    assertThat(formula("interp(x[1], x[2], K, K, A)").analysis().jump()).isNull();
    assertThat(formula("lookup(x[1], K, w)").analysis().jump()).isNotNull();
  }

  @Test
  void aLongRunningSumAddsUp() {
    Graph graph = new Graph();
    Node x = graph.argument(0, 0, 300);
    double[][] point =
        IntStream.range(0, 300).mapToObj(i -> new double[] {i + 1}).toArray(double[][]::new);
    double[][] sums = new Pointwise(graph, List.of(Tables.runningSums(graph, x))).at(point);
    IntStream.range(0, 300).forEach(i -> assertThat(sums[i][0]).isEqualTo((i + 1) * (i + 2) / 2.0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          interp(x[1], w, w)              | must be finite and rise, but knot 2 is -1, after 0.5
          lookup(x[1], x, w)              | must be a constant list
          interp(x[1], K, w[1:2])         | interp has 3 knots, but 2 values
          interp(x[1], x[2], K, K[1:2], A)| the table is 3×3, but it needs
          interp(x[1], x[2], K, K, w)     | must name a matrix
          interp(x[1], K)                 | write interp(s, knots, values)
          lookup(A, K, w)                 | argument 1 of lookup cannot be a matrix
          cumsum(x[1])                    | cumsum needs a vector
          """)
  void aMistakeIsNamed(String text, String message) {
    assertThatThrownBy(() -> formula(text)).hasMessageContaining(message);
  }

  /** A large table is searched where the scope allows that, and else written out. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "sum(interp(x, k, v))",
        "sum(lookup(x, k, v))",
        "sum(x * interp(x[1], x, k, k, M))"
      })
  void aSearchAgreesWithTheTableWrittenOut(String text) {
    Random random = new Random(25);
    double[] knots =
        IntStream.range(0, 50).mapToDouble(j -> (j + random.nextDouble()) / 10).toArray();
    double[][] matrix =
        Stream.generate(() -> random.doubles(50).toArray()).limit(50).toArray(double[][]::new);
    double[][] points = {
      DoubleStream.concat(random.doubles(50, -1, 6), Arrays.stream(knots)).toArray(),
      random.doubles(100, -1, 6).toArray()
    };
    List<double[][]> both = new ArrayList<>();
    List<Double> work = new ArrayList<>();
    for (String searched : List.of("t", "x")) {
      Graph graph = new Graph();
      Node x = graph.argument(0, 0, 2);
      Scope scope = new Scope(graph).bind("x", () -> x).searchTablesBy(searched);
      scope.declare("k", "k", new Input.Vector(knots));
      scope.declare("v", "v", new Input.Vector(matrix[0]));
      scope.declare("M", "M", new Input.Matrix(matrix));
      Node value = scope.parse("f", text);
      List<Node> outputs = List.of(value, graph.spread(Derivatives.of(graph, value, x), 2));
      both.add(new Pointwise(graph, outputs).at(points));
      work.add(Pointwise.compile(graph, outputs).work());
    }
    IntStream.range(0, 3)
        .forEach(
            row -> assertThat(both.get(1)[row]).containsExactly(both.get(0)[row], within(1e-9)));
    assertThat(work.get(1)).isLessThan(work.get(0) / 2);
  }
}

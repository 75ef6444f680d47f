package mlp.internal.transform.guide.march;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import mlp.internal.formula.Polynomials;
import mlp.internal.model.Formulas;
import mlp.internal.model.Model;
import mlp.internal.operator.Sde;

/**
 * Which coordinates the equation couples, by their distance k = |i − j|. It is read from the mixed
 * second differences of g + f + μ·∇u + |σᵀ∇u|², and a miss would only make a poor guess.
 *
 * @param direct the distances at which they are coupled
 * @param curved those of them at which the coupling is not quadratic
 * @param quadratic whether the whole is a quadratic of x and ∇u
 */
record Coupling(NavigableSet<Integer> direct, NavigableSet<Integer> curved, boolean quadratic) {
  /** The coordinates that are moved: so many at each end, and in the middle. */
  private static final int MOVED = 16;

  /** A difference below this part of the slopes is rounding. */
  private static final double ROUNDING = 1e-10;

  static Coupling of(Model model) {
    int d = model.dimension();
    Sde sde = model.operator().sde();
    Graph graph = new Graph();
    Node t = graph.constant(model.timeline().sampledTime(model.remaining() / Math.E));
    Node x = graph.argument(0, 0, d);
    Node p = graph.argument(0, d, d);
    Node z = sde.z(graph, t, x, p);
    Formulas formulas = model.equation().formulas();
    Node f =
        formulas
            .f(graph, Formulas.Inputs.local(t, x, List.of(graph.constant(1 / Math.E)), List.of(p)))
            .get(0);
    Node motion =
        graph.add(graph.total(graph.times(sde.drift(graph, t, x), p), d), graph.dot(z, z));
    Node whole = graph.add(graph.add(formulas.g(graph, x).get(0), f), motion);
    Pointwise slopes =
        new Pointwise(
            graph,
            Derivatives.of(graph, whole, List.of(x, p)).stream()
                .map(each -> graph.spread(each, d))
                .toList());
    int[] moved =
        IntStream.range(0, d)
            .filter(j -> Math.min(j, d - 1 - j) < MOVED || Math.abs(2 * j - d) < MOVED)
            .toArray();
    Random random = new Random(1);
    double[][] some = slopes.at(points(model, moved, random));
    double[][] others = slopes.at(points(model, moved, random));
    Coupling found =
        new Coupling(
            new TreeSet<>(), new TreeSet<>(), Polynomials.degree(graph, whole, List.of(x, p)) <= 2);
    for (int row = 0; row < 2 * d; row++) {
      for (int n = 0; n < moved.length; n++) {
        int distance = Math.abs(row % d - moved[n]);
        double change = some[row][1 + n] - some[row][0];
        double other = others[row][1 + n] - others[row][0];
        double noise = ROUNDING * (Math.abs(some[row][0]) + Math.abs(others[row][0]));
        if (distance > 0 && Math.abs(change) + Math.abs(other) > noise) {
          found.direct.add(distance);
          if (Math.abs(change - other) > noise) {
            found.curved.add(distance);
          }
        }
      }
    }
    return found;
  }

  /** A random (x, ∇u) near the start, and then the same with one coordinate of both moved. */
  private static double[][] points(Model model, int[] moved, Random random) {
    int d = model.dimension();
    double[][] rows = new double[2 * d][1 + moved.length];
    for (int row = 0; row < rows.length; row++) {
      Arrays.fill(rows[row], (row < d ? model.start()[row] : 0) + random.nextDouble());
    }
    for (int n = 0; n < moved.length; n++) {
      rows[moved[n]][1 + n] += 0.5;
      rows[d + moved[n]][1 + n] += 0.3;
    }
    return rows;
  }

  /** The distances that so many couplings in a row reach, on a line or a ring of this length. */
  NavigableSet<Integer> reached(int couplings, int length) {
    NavigableSet<Integer> all = new TreeSet<>(direct);
    for (int round = 1; round < couplings; round++) {
      for (int far : List.copyOf(all)) {
        for (int step : direct) {
          Stream.of(far + step, Math.abs(far - step))
              .filter(k -> k > 0 && k < length)
              .forEach(all::add);
        }
      }
    }
    return all;
  }
}

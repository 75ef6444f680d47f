package mlp.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the few directions along which alone some formulas vary with a vector. */
public final class Ridges {
  /** A direction is new if it keeps this part of its length beside the others. */
  private static final double INDEPENDENT = 1e-12;

  private Ridges() {}

  /**
   * An orthonormal basis of them, or null unless the formulas see x only through sums with constant
   * weights, which span at most so many directions.
   */
  public static @Nullable List<double[]> of(Graph graph, List<Node> formulas, Node x, int most) {
    BitSet varies = graph.dependents(List.of(x));
    List<Node> nodes = graph.neededBy(formulas);
    Set<Node> affine = new HashSet<>(Set.of(x));
    for (Node node : nodes) {
      boolean constants = node.arguments.stream().allMatch(a -> a.isClosed() || affine.contains(a));
      if (varies.get(node.id) && constants && Analysis.isLinearStep(node, varies)) {
        affine.add(node);
      }
    }
    List<double[]> basis = new ArrayList<>();
    Stream<Node> read =
        nodes.stream()
            .filter(node -> !affine.contains(node))
            .flatMap(node -> node.arguments.stream());
    for (Node sum :
        Stream.concat(formulas.stream(), read).filter(affine::contains).distinct().toList()) {
      if (!sum.isScalar()) {
        return null;
      }
      Node weights = graph.rounded(Derivatives.of(graph, sum, x));
      addIfNew(basis, IntStream.range(0, x.length()).mapToDouble(weights::value).toArray());
      if (basis.size() > most) {
        return null;
      }
    }
    return basis;
  }

  private static void addIfNew(List<double[]> basis, double[] direction) {
    double whole = Math.sqrt(dot(direction, direction));
    for (double[] known : basis) {
      double along = dot(known, direction);
      Arrays.setAll(direction, i -> direction[i] - along * known[i]);
    }
    double rest = Math.sqrt(dot(direction, direction));
    if (rest > INDEPENDENT * whole) {
      basis.add(Arrays.stream(direction).map(entry -> entry / rest).toArray());
    }
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}

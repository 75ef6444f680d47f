package mlp.internal.operator;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import mlp.internal.formula.Coefficients;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Scope;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.spec.Figures;
import mlp.internal.spec.Key;
import mlp.internal.spec.Limits;
import mlp.internal.spec.ProcessSpec;
import org.jspecify.annotations.Nullable;

/**
 * The section {@code [jumps]}, checked.
 *
 * @param rates one for each clock
 */
public record Jumps(double[] rates, RandomFormula size, boolean compensated) {
  /** Null if the job has no jumps. Each scope must be fresh, and know the constants alone. */
  static @Nullable Jumps read(
      ProcessSpec spec, Supplier<Scope> scopes, int dimension, double remaining) {
    if (!spec.has(Key.JUMP_RATE)) {
      return null;
    }
    double[] rates =
        Coefficients.read(scopes.get(), Key.JUMP_RATE.path(), spec.input(Key.JUMP_RATE), dimension);
    double fastest = Arrays.stream(rates).max().orElseThrow();
    double slowest = Arrays.stream(rates).min().orElseThrow();
    boolean together = spec.isOn(Key.TOGETHER);
    if (slowest < 0) {
      throw Key.JUMP_RATE.error("must not be negative, but is " + Figures.of(slowest));
    }
    if (fastest * remaining > Limits.JUMPS) {
      throw Key.JUMP_RATE.error(
          "rate × time is "
              + Figures.of(fastest * remaining)
              + ", above the limit of "
              + Limits.JUMPS
              + "; so many jumps act like a diffusion, which belongs in process.sigma");
    }
    if (together && slowest != fastest) {
      throw Key.JUMP_RATE.error("one clock has one rate; give one number, or set together = false");
    }
    RandomFormula size =
        new RandomFormula(scopes.get(), Key.JUMP_SIZE, spec.input(Key.JUMP_SIZE), dimension);
    if (!together && size.sharesDraws()) {
      throw Key.JUMP_SIZE.error(
          "coordinates with clocks of their own never jump together, so they cannot share a draw;"
              + " write normal in place of normal[1], or set together = true");
    }
    return fastest == 0
        ? null
        : new Jumps(together ? new double[] {fastest} : rates, size, spec.isOn(Key.COMPENSATED));
  }

  /**
   * Σ λ E[φ(x + J) − φ − J·∇φ] over the clocks, by a {@link MarkRule} with these normal numbers.
   *
   * @param formula gives φ at a point
   */
  public Node apply(
      Graph graph,
      Chart chart,
      Node t,
      Node x,
      Node normals,
      UnaryOperator<Node> formula,
      Node slope) {
    Node before = formula.apply(x);
    return MarkRule.forFormulas(size, graph, List.of(before), x)
        .mean(
            graph,
            t,
            x,
            normals,
            whole -> {
              Node sum = graph.constant(0);
              for (int clock = 0; clock < clocks(); clock++) {
                double[] moved = new double[clocks()];
                moved[clock] = 1;
                Node shift = graph.times(graph.coefficients(moved), whole);
                Node after = formula.apply(chart.shifted(graph, x, shift));
                Node jump = graph.times(chart.slope(graph, x), chart.relativeChange(graph, shift));
                Node linear =
                    compensated
                        ? graph.total(graph.times(jump, slope), x.length())
                        : graph.constant(0);
                sum =
                    graph.add(
                        sum,
                        graph.multiply(
                            rates[clock], graph.subtract(graph.subtract(after, before), linear)));
              }
              return sum;
            });
  }

  /** The drift that makes up for the jumps: as given, or else for their mean size. */
  public Node drift(Graph graph, double @Nullable [] given, Node mean) {
    return given != null
        ? graph.coefficients(given)
        : graph.times(graph.multiply(-1, graph.coefficients(rates)), mean);
  }

  public int clocks() {
    return rates.length;
  }

  public double fastest() {
    return Arrays.stream(rates).max().orElseThrow();
  }

  /** One number for each clock, from some row of an argument. */
  public Node perClock(Graph graph, int slot, int row) {
    return graph.argument(slot, row, clocks() == 1 ? Node.SCALAR : clocks());
  }

  /** The exponential waiting times that some uniform numbers stand for. */
  public Node waits(Graph graph, Node uniforms) {
    return graph.divide(graph.multiply(-1, graph.map(Op.LOG, uniforms)), graph.coefficients(rates));
  }

  public void drawClocks(Workspace tiles, int tile) {
    for (int clock = 0; clock < clocks(); clock++) {
      tiles.uniforms(tiles.row(tile, clock));
    }
  }
}

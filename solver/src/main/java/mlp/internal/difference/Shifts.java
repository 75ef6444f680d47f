package mlp.internal.difference;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.StreamKey;
import mlp.internal.model.Model;
import mlp.internal.operator.Boundary;
import mlp.internal.operator.Box;
import mlp.internal.operator.Sde;

/**
 * Second derivatives from one direction at a time. Each path moves the point by s∘v, with random
 * signs v. If G is the derivative of its gradient along that, then E[G_i v_j] = s_j ∂²u/∂x_i∂x_j.
 * So the cost does not grow with the number of entries.
 */
public final class Shifts implements Serializable {
  private static final long serialVersionUID = 1;

  /** Tuned: the first width, in standard deviations of a coordinate over the remaining time. */
  public static final double FIRST_WIDTH = 0.4;

  /** Tuned: the part of the way to a wall, or to 0 in a geometric process, that a twin may go. */
  private static final double ROOM = 0.75;

  /** s; 0 where x cannot move both ways. */
  public final double[] sizes;

  private final double[] start;
  private final int[] lower;
  private final int[] upper;

  /** Of G_lower v_upper and of G_upper v_lower, in each entry. Both are 0 if it cannot be had. */
  private final double[][] weights;

  /** The coordinates that have a gradient are served. */
  public Shifts(Model model, List<int[]> pairs, IntPredicate served) {
    this.sizes = sizes(model);
    this.start = model.start();
    this.lower = pairs.stream().mapToInt(pair -> pair[0]).toArray();
    this.upper = pairs.stream().mapToInt(pair -> pair[1]).toArray();
    this.weights = new double[2][pairs.size()];
    for (int entry = 0; entry < lower.length; entry++) {
      // The noise of G_i v_j / s_j falls with s_j, so each counts by the square of that.
      double first = served.test(lower[entry]) ? sizes[upper[entry]] : 0;
      double second =
          served.test(upper[entry]) && lower[entry] != upper[entry] ? sizes[lower[entry]] : 0;
      double norm = StrictMath.hypot(first, second);
      weights[0][entry] = norm == 0 ? 0 : first / norm / norm;
      weights[1][entry] = norm == 0 ? 0 : second / norm / norm;
    }
  }

  static double[] sizes(Model model) {
    Sde sde = model.operator().sde();
    double[] x = model.start();
    Graph graph = new Graph();
    Node middle = graph.constant(model.timeline().convert(model.remaining() / 2));
    Node variances =
        graph.rounded(sde.volatility.at(graph, middle, graph.vector(x)).variances(graph, x.length));
    Boundary walls = model.operator().boundary();
    List<Box> boxes =
        walls == null
            ? List.of()
            : Stream.of(walls.absorbing(), walls.reflecting()).filter(Objects::nonNull).toList();
    double[] sizes = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      boolean geometric = sde.chart.keepsSign();
      double spread =
          Math.sqrt(variances.value(i) * model.remaining()) * (geometric ? Math.abs(x[i]) : 1);
      double room = geometric ? Math.abs(x[i]) : Double.POSITIVE_INFINITY;
      for (Box box : boxes) {
        for (double wall : new double[] {box.wall(i, false), box.wall(i, true)}) {
          double distance = Math.abs((geometric ? StrictMath.exp(wall) : wall) - x[i]);
          room = distance < room ? distance : room;
        }
      }
      // A coordinate without noise has no scale but its own.
      double free =
          spread > 0 && Double.isFinite(spread) ? spread : (x[i] == 0 ? 1 : Math.abs(x[i])) / 4;
      sizes[i] = room > 1e-9 * free ? Math.min(free, ROOM * room / (2 * FIRST_WIDTH)) : 0;
    }
    return sizes;
  }

  public int entries() {
    return lower.length;
  }

  public boolean has(int entry) {
    return weights[0][entry] + weights[1][entry] > 0;
  }

  /** Of an entry's two parts, 0 or 1: the coordinate of G in it. That of v is the other part's. */
  public int coordinate(int entry, int part) {
    return part == 0 ? lower[entry] : upper[entry];
  }

  public double weight(int entry, int part) {
    return weights[part][entry];
  }

  /** The most that an entry makes of an error of 1 in G. */
  public double amplification(int entry) {
    return weights[0][entry] + weights[1][entry];
  }

  /**
   * The signs of one block's tiles. Each tile turns some rows of one random pattern, which is
   * enough to leave no two tiles correlated, and only copies numbers.
   */
  public final class Signs {
    private final SplittableRandom random;
    private final int lanes;

    /** The pattern as [coordinate][lane], and then its negative. */
    private final double[] pattern;

    /** The same for x + offset·s∘v, by offset. */
    private final Map<Double, double[]> points = new HashMap<>();

    /** Where each coordinate's row of the present tile starts in those. */
    private final int[] rows = new int[sizes.length];

    public Signs(StreamKey key, int lanes) {
      this.random = new SplittableRandom(key.low());
      this.lanes = lanes;
      int cells = sizes.length * lanes;
      this.pattern = new double[2 * cells];
      Arrays.setAll(
          pattern, cell -> cell >= cells ? -pattern[cell - cells] : random.nextLong() < 0 ? -1 : 1);
    }

    /** Moves to the next tile, and writes its v as [coordinate][lane]. */
    public void next(double[] cells, int out) {
      long bits = 0;
      for (int i = 0; i < rows.length; i++) {
        bits = i % Long.SIZE == 0 ? random.nextLong() : bits >>> 1;
        rows[i] = (i + (int) (bits & 1) * rows.length) * lanes;
      }
      copy(pattern, cells, out);
    }

    /** Writes x + offset·s∘v in the same way. */
    public void shift(double offset, double[] cells, int out) {
      copy(points.computeIfAbsent(offset, this::moved), cells, out);
    }

    private double[] moved(double offset) {
      double[] moved = new double[pattern.length];
      Arrays.setAll(
          moved,
          cell ->
              start[cell / lanes % start.length]
                  + offset * sizes[cell / lanes % start.length] * pattern[cell]);
      return moved;
    }

    private void copy(double[] both, double[] cells, int out) {
      for (int i = 0; i < rows.length; i++) {
        System.arraycopy(both, rows[i], cells, out + i * lanes, lanes);
      }
    }
  }
}

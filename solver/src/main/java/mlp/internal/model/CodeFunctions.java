package mlp.internal.model;

import java.util.Arrays;
import java.util.Random;
import mlp.Pde;
import mlp.internal.kernel.Workspace;
import mlp.internal.operator.Timeline;
import mlp.internal.spec.Figures;
import mlp.internal.step.Rows;

/** f and g given as Java code, called one lane at a time. */
final class CodeFunctions implements Functions {
  private static final int PROBES = 48;

  /** A guess, since the code cannot be counted: a call takes about 20 ns in few dimensions. */
  private static final double CALL_WORK = 150;

  private final Pde code;
  private final Timeline timeline;
  private final int dimension;
  private final Traits traits;

  CodeFunctions(Pde code, Timeline timeline, double[] start) {
    this.code = code;
    this.timeline = timeline;
    this.dimension = start.length;
    boolean constant = Arrays.stream(probe(code, start, false)).distinct().count() == 1;
    this.traits =
        new Traits(
            Traits.Nonlinearity.GENERAL,
            code.readsGradient(),
            true,
            true,
            1,
            new double[] {constant ? 0 : Double.POSITIVE_INFINITY},
            new double[] {Double.POSITIVE_INFINITY},
            code instanceof Pde.Differentiable ? null : "the code offers no gradient of g",
            "the code offers no gradient of f",
            false);
  }

  /** Values of f or g at fixed points, near to the start and far from it; NaN where it throws. */
  static double[] probe(Pde code, double[] start, boolean f) {
    Random random = new Random(1);
    double[] values = new double[PROBES];
    for (int p = 0; p < PROBES; p++) {
      double reach = Math.scalb(1.0, p / 2 - 4);
      double common = p % 2 == 0 ? 1 : -1;
      double[] x =
          Arrays.stream(start).map(s -> s + reach * (common + random.nextGaussian())).toArray();
      double[] du = random.doubles(start.length, -1, 1).toArray();
      try {
        values[p] = f ? code.f(0, x, reach * common, du) : code.g(x);
      } catch (RuntimeException e) {
        values[p] = Double.NaN;
      }
    }
    return values;
  }

  @Override
  public Traits traits() {
    return traits;
  }

  @Override
  public double workOfG() {
    return CALL_WORK * (1 + dimension / 8.0);
  }

  @Override
  public double workOfF() {
    return workOfG();
  }

  @Override
  public boolean isOnTiles() {
    return false;
  }

  @Override
  public long rows() {
    return dimension;
  }

  @Override
  public String describe(String function, int unknown) {
    return function + " of " + code.getClass().getName();
  }

  @Override
  public Evaluator bind(Workspace workspace) {
    return new Lanes(workspace);
  }

  private final class Lanes implements Evaluator {
    private final Workspace tiles;
    private final double[] x = new double[dimension];
    private final double[] gradient = new double[dimension];

    Lanes(Workspace tiles) {
      this.tiles = tiles;
    }

    @Override
    public void g(int point, int out, int lanes) {
      for (int lane = 0; lane < lanes; lane++) {
        try {
          tiles.set(out, 0, lane, code.g(read(point, lane)));
        } catch (RuntimeException e) {
          throw threw("g", e, point, lane);
        }
      }
    }

    @Override
    public void gWithGradient(int point, int weight, int out, int gradients, int lanes) {
      g(point, out, lanes);
      for (int lane = 0; lane < lanes; lane++) {
        Arrays.fill(gradient, 0);
        try {
          ((Pde.Differentiable) code).gradientOfG(read(point, lane), gradient);
        } catch (RuntimeException e) {
          throw threw("gradientOfG", e, point, lane);
        }
        double factor = tiles.get(weight, 0, lane);
        for (int i = 0; i < dimension; i++) {
          tiles.set(gradients, i, lane, tiles.get(gradients, i, lane) + factor * gradient[i]);
        }
      }
    }

    @Override
    public void f(int point, int estimate, int out, int lanes) {
      Arrays.fill(gradient, 0);
      for (int lane = 0; lane < lanes; lane++) {
        if (traits.readsGradient()) {
          tiles.readLane(tiles.row(estimate, 1), lane, gradient);
        }
        tiles.set(out, 0, lane, f(point, lane, tiles.get(estimate, 0, lane)));
      }
    }

    private double f(int point, int lane, double u) {
      double root = tiles.get(point, Rows.ROOT, lane);
      try {
        return code.f(timeline.sampledTime(root * root), read(point, lane), u, gradient);
      } catch (RuntimeException e) {
        throw threw("f", e, point, lane);
      }
    }

    @Override
    public void fAtZero(int point, int out, int lanes) {
      for (int lane = 0; lane < lanes; lane++) {
        Arrays.fill(gradient, 0);
        tiles.set(out, 0, lane, f(point, lane, 0));
      }
    }

    private double[] read(int point, int lane) {
      return tiles.readLane(tiles.row(point, Rows.X), lane, x);
    }

    private NumericalFailure threw(String function, RuntimeException e, int point, int lane) {
      String place = Figures.vector(read(point, lane));
      return new NumericalFailure(
          NumericalFailure.Kind.UNDEFINED,
          describe(function, 0) + " threw " + e + " at x = " + place);
    }
  }
}

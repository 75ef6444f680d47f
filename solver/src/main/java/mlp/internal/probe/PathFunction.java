package mlp.internal.probe;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.Kernels;
import mlp.internal.kernel.Noise;
import mlp.internal.kernel.StreamKey;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Model;
import mlp.internal.quasi.Bridges;
import mlp.internal.quasi.Points;
import mlp.internal.quasi.Shape;
import mlp.internal.scheme.Sampler;
import mlp.internal.scheme.Scheme;
import mlp.internal.scheme.Term;

/**
 * The first value of a terminal sample, as a function of the leading numbers of its path's bridge.
 * All other numbers take their medians.
 */
final class PathFunction {
  private static final int LANES = 16;

  final int dimension;

  private final Term term;
  private final Bridges bridges;
  private final Workspace tiles;
  private final Sampler sampler;
  private final int start;
  private final int weight;
  private int position;
  private long draws;

  PathFunction(Model model) {
    Kernel kernel = Kernels.atHand();
    this.term = Scheme.Variant.PLAIN.on(model).term(Scheme.TERMINAL);
    Shape shape = term.shape(model);
    this.dimension = shape.leadingRows();
    this.bridges = new Bridges(kernel, LANES, shape, Points.PLAIN);
    this.tiles = new Workspace(kernel, new Given(), LANES);
    this.sampler = new Sampler(model, tiles, () -> false);
    this.start = model.startIn(tiles);
    this.weight = tiles.constant(model.scale());
    sampler.skipGradients();
  }

  /** Hands out the bridge. */
  private final class Given implements Noise {
    private boolean detour;

    @Override
    public void seed(StreamKey key) {
      position = 0;
      detour = false;
    }

    @Override
    public void beginDetour() {
      detour = true;
    }

    @Override
    public void endDetour() {
      detour = false;
    }

    @Override
    public void save(double[] cells, int out) {
      cells[out] = position;
    }

    @Override
    public void restore(double[] cells, int from) {
      position = (int) cells[from];
    }

    @Override
    public void normals(double[] cells, int out, int size) {
      int own = detour ? 0 : Math.min(size, bridges.cells() - position);
      bridges.read(position, cells, out, own);
      Arrays.fill(cells, out + own, out + size, 0);
      position += own;
    }

    @Override
    public void uniforms(double[] cells, int out, int lanes) {
      Arrays.fill(cells, out, out + lanes, 0.5);
    }
  }

  /** Of one value. */
  double cost() {
    return term.draws();
  }

  long draws() {
    return draws;
  }

  /** At so many points. Throws {@link NumericalFailure} where it has no value. */
  double[] at(int count, IntFunction<double[]> points) {
    double[] values = new double[count];
    float[] floats = bridges.floats();
    for (int first = 0; first < count; first += LANES) {
      int samples = Math.min(LANES, count - first);
      Arrays.fill(floats, 0, bridges.cells(), 0);
      for (int lane = 0; lane < samples; lane++) {
        double[] point = points.apply(first + lane);
        for (int row = 0; row < dimension; row++) {
          floats[row * LANES + lane] = (float) point[row];
        }
      }
      bridges.turn();
      int out = tiles.pushZeros(term.rows());
      StreamKey unused = StreamKey.of(0);
      sampler.summation().begin(unused, List.of(), null);
      sampler.summation().addTop(sampler, term, unused, 0, samples, start, weight, out);
      System.arraycopy(tiles.read(out, 1, samples), 0, values, first, samples);
      tiles.pop(out);
      draws += sampler.summation().draws();
    }
    return values;
  }
}

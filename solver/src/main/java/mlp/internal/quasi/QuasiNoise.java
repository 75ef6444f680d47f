package mlp.internal.quasi;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.Noise;
import mlp.internal.kernel.StreamKey;
import mlp.internal.kernel.Streams;
import org.jspecify.annotations.Nullable;

/**
 * Noise whose first numbers in each sample are those of a quasi-random point. All later ones, and
 * those of detours, come from a random stream. Its tiles must be full, since a sample's inner
 * samples would otherwise take the lanes of other points.
 */
public final class QuasiNoise implements Noise.Fusible {
  /** A choice: a task has the blocks of a few terms by turns. */
  private static final int MOST_KEPT = 8;

  private final Kernel kernel;
  private final int lanes;
  private final Streams stream;
  private final int[] row;
  private final Map<StreamKey, Source> sources = new HashMap<>();

  private @Nullable Source source;
  private int[] words = {};

  // The cells that the present point has left of each kind, and the same at the mark.
  private int normalsLeft;
  private int uniformsLeft;
  private int markedNormals;
  private int markedUniforms;

  private boolean detour;

  private record Source(Shape shape, Points points, Sobol sobol, Bridges bridges) {}

  public QuasiNoise(Kernel kernel, int lanes) {
    this.kernel = kernel;
    this.lanes = lanes;
    this.stream = new Streams(kernel);
    this.row = new int[lanes];
  }

  /** Turns to the scramblings of a series. Until {@link #startTile}, all numbers are random. */
  public void open(StreamKey series, Shape shape, Points points) {
    source = sources.get(series);
    if (source == null
        || !source.shape.equals(shape)
        || !Arrays.equals(source.points.axis(), points.axis())) {
      if (sources.size() >= MOST_KEPT) {
        sources.clear();
      }
      source =
          new Source(
              shape,
              points,
              new Sobol(shape.dimensions(), lanes, series),
              new Bridges(kernel, lanes, shape, points));
      sources.put(series, source);
    }
    normalsLeft = 0;
    uniformsLeft = 0;
    detour = false;
  }

  /** Makes the points of a tile, whose first sample has this index in the series. */
  public void startTile(long first) {
    Source own = Objects.requireNonNull(source);
    words = own.sobol.tile(first / lanes);
    int cells = own.shape.rows() * lanes;
    int leading = own.shape.leadingRows() * lanes;
    for (int path = 0; path < own.shape.paths() && cells > 0; path++) {
      kernel.quantiles(words, path * leading, own.bridges.floats(), path * cells, leading);
      stream.normals(own.bridges.floats(), path * cells + leading, cells - leading);
    }
    own.bridges.turn();
    normalsLeft = own.bridges.cells();
    uniformsLeft = own.shape.uniforms() * lanes;
  }

  /** What its tables take now. */
  public long bytes() {
    return sources.values().stream()
        .mapToLong(each -> each.sobol.bytes() + (long) Float.BYTES * each.bridges.floats().length)
        .sum();
  }

  @Override
  public void seed(StreamKey key) {
    stream.seed(key);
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
    stream.save(cells, out);
    cells[out + Streams.STATE_WORDS] = normalsLeft;
    cells[out + Streams.STATE_WORDS + 1] = uniformsLeft;
  }

  @Override
  public void restore(double[] cells, int from) {
    stream.restore(cells, from);
    normalsLeft = (int) cells[from + Streams.STATE_WORDS];
    uniformsLeft = (int) cells[from + Streams.STATE_WORDS + 1];
  }

  @Override
  public void mark() {
    stream.mark();
    markedNormals = normalsLeft;
    markedUniforms = uniformsLeft;
  }

  @Override
  public void rewind() {
    stream.rewind();
    normalsLeft = markedNormals;
    uniformsLeft = markedUniforms;
  }

  @Override
  public void normals(double[] cells, int out, int size) {
    Bridges bridges = Objects.requireNonNull(source).bridges;
    int first = bridges.cells() - normalsLeft;
    int own = take(size);
    bridges.read(first, cells, out, own);
    stream.normals(cells, out + own, size - own);
  }

  @Override
  public void normals(float[] noise, int out, int size) {
    Bridges bridges = Objects.requireNonNull(source).bridges;
    int first = bridges.cells() - normalsLeft;
    int own = take(size);
    bridges.read(first, noise, out, own);
    stream.normals(noise, out + own, size - own);
  }

  @Override
  public void skipNormals(int size) {
    stream.skipNormals(size - take(size));
  }

  /** Returns how many of these cells the point gives. */
  private int take(int size) {
    int own = detour ? 0 : Math.min(size, normalsLeft);
    normalsLeft -= own;
    return own;
  }

  @Override
  public void uniforms(double[] cells, int out, int count) {
    if (detour || uniformsLeft == 0) {
      stream.uniforms(cells, out, count);
      return;
    }
    System.arraycopy(words, words.length - uniformsLeft, row, 0, lanes);
    uniformsLeft -= lanes;
    kernel.uniforms(row, cells, out, lanes);
  }
}

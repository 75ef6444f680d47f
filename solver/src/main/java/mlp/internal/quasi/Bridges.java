package mlp.internal.quasi;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.Streams;

/**
 * The normal numbers of a tile's paths. They are written in the order of their importance, turned
 * by two orthogonal maps, and read in the order of time. So they stay independent and normal.
 *
 * <p>A reflection takes the first coordinate to an axis. Then a Brownian bridge halves the path
 * again and again: each node rotates the sum of a stretch and a new number into the sums of its
 * halves, which take their places.
 */
public final class Bridges {
  private final Kernel kernel;
  private final int lanes;
  private final int stepCells;
  private final int pathCells;
  private final int paths;

  /** Where the stretch that each node halves is kept, and where each step ends up. */
  private final int[] parents;

  private final int[] places;

  private final int factors;
  private final int mirror;
  private final int mirrorCells;
  private final float[] floats;

  /** The steps from {@code first} on, whose sum is kept in a place. */
  private record Stretch(int first, int steps, int place) {}

  public Bridges(Kernel kernel, int lanes, Shape shape, Points points) {
    this.kernel = kernel;
    this.lanes = lanes;
    this.stepCells = shape.stride() * lanes;
    this.pathCells = shape.rows() * lanes;
    this.paths = shape.paths();
    this.parents = new int[shape.steps()];
    this.places = new int[shape.steps()];
    this.factors = paths * pathCells + Streams.SLACK;
    this.mirror = factors + 2 * Streams.WIDTH * shape.steps();
    this.mirrorCells = Math.min(points.axis().length, shape.rows()) * lanes;
    this.floats = new float[mirror + mirrorCells + lanes];
    layOutBridge();
    layOutMirror(points.axis());
  }

  private void layOutBridge() {
    Deque<Stretch> open = new ArrayDeque<>(List.of(new Stretch(0, places.length, 0)));
    for (int node = 1; !open.isEmpty(); ) {
      Stretch whole = open.remove();
      int early = whole.steps / 2;
      if (early == 0) {
        places[whole.first] = whole.place;
        continue;
      }
      parents[node] = whole.place;
      double share = (double) early / whole.steps;
      int cosine = factorsOf(node);
      int sine = cosine + Streams.WIDTH;
      Arrays.fill(floats, cosine, sine, (float) Math.sqrt(share));
      Arrays.fill(floats, sine, sine + Streams.WIDTH, (float) Math.sqrt(1 - share));
      open.add(new Stretch(whole.first, early, whole.place));
      open.add(new Stretch(whole.first + early, whole.steps - early, node++));
    }
  }

  private int factorsOf(int node) {
    return factors + 2 * Streams.WIDTH * node;
  }

  /** Householder's v = axis ± e₁, with the sign that cancels nothing, and of the length √2. */
  private void layOutMirror(float[] axis) {
    double[] v = new double[mirrorCells / lanes];
    double squares = 0;
    for (int row = 0; row < v.length; row++) {
      v[row] = axis[row] + (row == 0 ? Math.copySign(1.0, axis[0]) : 0);
      squares += v[row] * v[row];
    }
    for (int row = 0; row < v.length; row++) {
      int first = mirror + row * lanes;
      Arrays.fill(floats, first, first + lanes, (float) (v[row] * Math.sqrt(2 / squares)));
    }
  }

  /** Holds the paths from index 0 on, each as [row][lane]. */
  public float[] floats() {
    return floats;
  }

  /** Of all the paths. */
  public int cells() {
    return paths * pathCells;
  }

  /** Turns the numbers that have been written. */
  public void turn() {
    for (int path = 0; path < cells(); path += pathCells) {
      if (mirrorCells > 0) {
        kernel.reflect(floats, path, mirror, mirrorCells, lanes);
      }
      for (int node = 1; node < parents.length; node++) {
        kernel.rotate(
            floats,
            path + parents[node] * stepCells,
            path + node * stepCells,
            factorsOf(node),
            stepCells);
      }
    }
  }

  /** Copies so many cells, from one on in the order of time. */
  public void read(int first, double[] cells, int out, int size) {
    for (int done = 0; done < size; done += run(first + done)) {
      kernel.widen(
          floats, place(first + done), cells, out + done, Math.min(size - done, run(first + done)));
    }
  }

  void read(int first, float[] noise, int out, int size) {
    for (int done = 0; done < size; done += run(first + done)) {
      System.arraycopy(
          floats, place(first + done), noise, out + done, Math.min(size - done, run(first + done)));
    }
  }

  /** How many cells lie side by side from this one on. */
  private int run(int cell) {
    return stepCells - cell % stepCells;
  }

  private int place(int cell) {
    int step = cell % pathCells / stepCells;
    return cell + (places[step] - step) * stepCells;
  }
}

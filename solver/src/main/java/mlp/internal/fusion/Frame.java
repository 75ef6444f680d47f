package mlp.internal.fusion;

import java.util.List;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.Tape.Region;
import mlp.internal.kernel.Workspace;

/** Where the tiles of one thread's current sample are. */
@SuppressWarnings("EnumOrdinal") // An EnumMap would box the cells.
final class Frame {
  private static final double[] NO_CELLS = {};
  private static final float[] NO_NOISE = {};

  final Workspace tiles;
  final Kernel kernel;
  final int lanes;
  final List<double[][]> matrices;
  double[] cells = NO_CELLS;
  float[] noise = NO_NOISE;
  private final int[] starts = new int[Region.values().length];
  private int[] listed = {};

  Frame(Workspace tiles, List<double[][]> matrices) {
    this.matrices = matrices;
    this.tiles = tiles;
    this.kernel = tiles.kernel();
    this.lanes = tiles.lanes();
  }

  void place(int point, int weight, int third, int fourth, int sum) {
    starts[Region.POINT.ordinal()] = point;
    starts[Region.WEIGHT.ordinal()] = weight;
    starts[Region.THIRD.ordinal()] = third;
    starts[Region.FOURTH.ordinal()] = fourth;
    starts[Region.SUM.ordinal()] = sum;
  }

  void enter(int scratch, int noiseSize) {
    starts[Region.SCRATCH.ordinal()] = scratch;
    cells = tiles.cells();
    noise = tiles.floats(noiseSize);
  }

  /** Lets go of the arrays, which the workspace may replace with larger ones. */
  void leave() {
    cells = NO_CELLS;
    noise = NO_NOISE;
  }

  int cell(Address address) {
    return starts[address.region().ordinal()] + address.offset();
  }

  /** As {@link Kernel#map} takes it. */
  int operand(Address address) {
    return address.oneRow() ? ~cell(address) : cell(address);
  }

  /** Good until the next call. */
  int[] cells(Address[] addresses) {
    if (listed.length < addresses.length) {
      listed = new int[addresses.length];
    }
    for (int i = 0; i < addresses.length; i++) {
      listed[i] = cell(addresses[i]);
    }
    return listed;
  }
}

package mlp.internal.kernel;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One thread's tiles, on a stack in one array, so that a sample allocates nothing. A tile is named
 * by the index of its first cell, and stored as [row][lane].
 */
public final class Workspace {
  /** The rows that hold a place in the stream, at the fewest lanes. */
  public static final int PLACE_ROWS = Noise.PLACE_CELLS / 16;

  private static final int ONE = 0;
  private static final long SLOW_NANOS_PER_DRAW = 60;

  private final Kernel kernel;
  private Noise noise;
  private final int lanes;
  private double[] cells = new double[1 << 12];
  private float[] floats = {};
  private int top;
  private @Nullable Tape tape;
  private long lastNote = System.nanoTime();

  public Workspace(Kernel kernel, int lanes) {
    this(kernel, new Streams(kernel), lanes);
  }

  public Workspace(Kernel kernel, Noise noise, int lanes) {
    this.kernel = kernel;
    this.noise = noise;
    this.lanes = lanes;
    constant(1);
  }

  /** Samples per tile: enough to spread each operation's set-up, few enough to fit the cache. */
  public static int lanesFor(int dimension) {
    return Math.max(16, Math.min(256, Integer.highestOneBit(1536 / dimension)));
  }

  public int lanes() {
    return lanes;
  }

  public Kernel kernel() {
    return kernel;
  }

  /** The storage, which moves when a tile is pushed. No tape can follow what is done to it. */
  public double[] cells() {
    spoilTape();
    return cells;
  }

  /** Room for at least so many single-precision numbers, with whatever was there before. */
  public float[] floats(int size) {
    if (floats.length < size) {
      floats = new float[size];
    }
    return floats;
  }

  /** Takes its numbers from another source from now on. */
  public void use(Noise other) {
    noise = other;
  }

  /** For a fused sample, which is recorded only where the noise is this. */
  public Noise.Fusible noise() {
    return (Noise.Fusible) noise;
  }

  /** What its arrays take now. */
  public long bytes() {
    return (long) Double.BYTES * cells.length + (long) Float.BYTES * floats.length;
  }

  /**
   * Notes the operations of a sample, and runs none; it finds every number finite. Returns null if
   * a tape cannot hold what it does.
   */
  public Tape.@Nullable Notes record(Tape.Bounds bounds, Runnable sample) {
    Tape recording = new Tape(this, bounds);
    tape = recording;
    if (!(noise instanceof Noise.Fusible)) {
      spoilTape();
    }
    try {
      sample.run();
    } finally {
      tape = null;
    }
    return recording.notes();
  }

  private void spoilTape() {
    if (tape != null) {
      tape.spoil();
    }
  }

  public boolean isRecording() {
    return tape != null;
  }

  /** Reserves a tile, with whatever was there before. */
  public int push(int rows) {
    int tile = top;
    top = Math.addExact(top, Math.multiplyExact(rows, lanes));
    if (tape != null) {
      tape.reach(top);
    }
    if (top > cells.length) {
      cells = Arrays.copyOf(cells, (int) Math.min(Integer.MAX_VALUE - 8, top + top / 2L));
    }
    return tile;
  }

  public int pushZeros(int rows) {
    int tile = push(rows);
    fill(tile, rows, 0);
    return tile;
  }

  /** Reserves one row with the same number in each lane. */
  public int constant(double value) {
    int row = push(1);
    fill(row, 1, value);
    return row;
  }

  /** A row of ones, which is always there. */
  public int one() {
    return ONE;
  }

  /** Frees a tile and all that were pushed after it. */
  public void pop(int tile) {
    top = tile;
  }

  /** The tile that starts at a row of another. */
  public int row(int tile, int row) {
    return tile + row * lanes;
  }

  public double get(int tile, int row, int lane) {
    return cells()[row(tile, row) + lane];
  }

  boolean holdsOne(int cell) {
    return cells[cell] == 1;
  }

  public void set(int tile, int row, int lane, double value) {
    cells()[row(tile, row) + lane] = value;
  }

  public void fill(int tile, int rows, double value) {
    if (tape != null) {
      tape.fill(tile, rows, value);
    } else {
      Arrays.fill(cells, tile, row(tile, rows), value);
    }
  }

  /** Reads as many rows of one lane as the array holds. */
  public double[] readLane(int tile, int lane, double[] values) {
    for (int row = 0; row < values.length; row++) {
      values[row] = get(tile, row, lane);
    }
    return values;
  }

  /** The first lanes of each row, row after row. */
  public double[] read(int tile, int rows, int firstLanes) {
    double[] values = new double[rows * firstLanes];
    for (int row = 0; row < rows; row++) {
      System.arraycopy(cells(), row(tile, row), values, row * firstLanes, firstLanes);
    }
    return values;
  }

  /** The reverse of {@link #read}. */
  public void write(double[] values, int tile, int firstLanes) {
    for (int row = 0; row < values.length / firstLanes; row++) {
      System.arraycopy(values, row * firstLanes, cells(), row(tile, row), firstLanes);
    }
  }

  public void copy(int from, int out, int rows) {
    if (tape != null) {
      tape.copy(from, out, rows);
    } else {
      System.arraycopy(cells, from, cells, out, rows * lanes);
    }
  }

  /** As {@link Kernel#map}. */
  public void map(Op op, int out, int a, int b, int c, int rows) {
    if (tape != null) {
      tape.map(op, out, a, b, c, rows);
    } else {
      kernel.map(op, cells, out, a, b, c, rows * lanes, lanes);
    }
  }

  public void map(Op op, int out, int a, int b, int rows) {
    map(op, out, a, b, ~ONE, rows);
  }

  /** As {@link Kernel#reduce}. */
  public void reduce(Reduction reduction, int out, int a, int b, int rows) {
    if (tape != null) {
      tape.reduce(reduction, out, a, b, rows);
    } else {
      kernel.reduce(reduction, cells, out, a, b, rows * lanes, lanes);
    }
  }

  /** As {@link Kernel#multiply}. */
  public void multiply(double[][] matrix, int out, int a) {
    if (tape != null) {
      tape.multiply(matrix, out, a);
    } else {
      kernel.multiply(matrix, cells, out, a, lanes);
    }
  }

  /** Adds a tile, times a row of factors, to another. */
  public void addScaled(int out, int tile, int factors, int rows) {
    map(Op.MULTIPLY_ADD, out, tile, ~factors, out, rows);
  }

  public void add(int out, int tile, int rows) {
    addScaled(out, tile, ONE, rows);
  }

  public boolean isFinite(int tile, int rows) {
    if (tape != null) {
      tape.requireFinite(tile, rows);
      return true;
    }
    return kernel.isFinite(cells, tile, rows * lanes);
  }

  /** Takes the draws made since the last call. If they were slow, the kernel reviews its loops. */
  public void notePace(long draws) {
    long now = System.nanoTime();
    if (now - lastNote > SLOW_NANOS_PER_DRAW * draws) {
      kernel.review();
    }
    lastNote = now;
  }

  public void seed(StreamKey key) {
    spoilTape();
    noise.seed(key);
  }

  /** As {@link Noise#save}, in a tile of {@link #PLACE_ROWS}. */
  public void saveStream(int out) {
    noise.save(cells(), out);
  }

  public void restoreStream(int tile) {
    noise.restore(cells(), tile);
  }

  /** As {@link Noise#beginDetour}. */
  public void beginDetour() {
    spoilTape();
    if (tape == null) {
      noise.beginDetour();
    }
  }

  public void endDetour() {
    if (tape == null) {
      noise.endDetour();
    }
  }

  public void normals(int out, int rows) {
    if (tape != null) {
      tape.draw(true, out, rows);
    } else {
      noise.normals(cells, out, rows * lanes);
    }
  }

  public void uniforms(int out) {
    if (tape != null) {
      tape.draw(false, out, 1);
    } else {
      noise.uniforms(cells, out, lanes);
    }
  }
}

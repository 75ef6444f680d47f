package mlp.internal.kernel.simd;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import mlp.internal.kernel.Fuser;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.Kernels;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Pass;
import mlp.internal.kernel.Reduction;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.kernel.Streams;
import org.jspecify.annotations.Nullable;

/** Sends each operation to its vector loop, and to the scalar kernel where that declines. */
@SuppressWarnings(
    "EnumOrdinal") // Threads race to fill the tables, which an EnumMap would not bear.
public final class SimdKernel implements Kernel, Fuser {
  private static final Kernel SCALAR = ScalarKernel.INSTANCE;
  private static final double[] NO_CELLS = {};
  private static final int[] NO_WORDS = {};

  /** About the work that takes as long as compiling the loops of one kind of sample. */
  private static final long PATIENCE = 50_000_000;

  /** The scalar kernel takes longer over so many draws than the JIT over the first loops. */
  private static final double MANY_DRAWS = 1e8;

  /** Beyond so many fused loops, it forgets them, and those that no sample uses are unloaded. */
  private static final int MOST_FUSED = 1000;

  private final boolean eager;

  // Made on first use. An operation has a loop for each choice of the operands that are one row.
  private final Gate[] maps = new Gate[8 * Op.values().length];
  private final Gate[] reductions = new Gate[Reduction.values().length];
  private final Gate[] checks = new Gate[Pass.Domain.values().length];
  private final Map<Pass, Gate> fused = new ConcurrentHashMap<>();
  private final Gate bits;
  private final Gate arguments;
  private final Gate lengths;
  private final Gate directions;
  private final Gate uniforms;
  private final Gate matrix;
  private final Gate tally;
  private final Gate widen;

  /**
   * Made by {@link Kernels}, by name.
   *
   * @param eager whether to use the vector loops before they are compiled, as tests must
   */
  public SimdKernel(boolean eager) {
    this.eager = eager;
    bits = gate(draft -> new Noise().nextBits());
    arguments = gate(draft -> new Noise().arguments());
    lengths = gate(draft -> new Noise().lengths());
    directions = gate(draft -> new Noise().directions());
    uniforms = gate(draft -> new Noise().uniforms());
    matrix = gate(draft -> LoopWriter.weightedSum());
    tally = gate(Passes.tally());
    widen = gate(Passes.widen());
  }

  /** Why this kernel would be slower than the scalar one here, or null. */
  public static @Nullable String obstacle() {
    if (Species.STEP < 2) {
      return "the processor's vectors are narrower than 128 bits";
    }
    String avx = Kernels.option("UseAVX");
    return avx.equals("0") || avx.equals("1") ? "the processor lacks AVX2" : null;
  }

  private Gate gate(Pass pass) {
    return gate(draft -> LoopWriter.write(pass, draft));
  }

  private Gate gate(IntFunction<Loop> writer) {
    Gate gate = new Gate(writer);
    if (eager) {
      gate.write(0);
      gate.open();
    }
    return gate;
  }

  @Override
  public Fuser fuser() {
    return this;
  }

  @Override
  public long patience() {
    return eager ? 0 : PATIENCE;
  }

  @Override
  public Compiled loopOf(Pass pass) {
    if (fused.size() > MOST_FUSED) {
      fused.clear();
    }
    return fused.computeIfAbsent(pass, known -> gate(pass));
  }

  @Override
  public void expect(double draws) {
    if (draws >= MANY_DRAWS) {
      // Every job uses these. The random numbers go first, since they gain the most.
      Gate scale = mapGate(Op.MULTIPLY_ADD, 0b010);
      Gate product = mapGate(Op.MULTIPLY, 0);
      for (Gate gate : List.of(arguments, lengths, directions, bits, scale, widen, product)) {
        gate.request();
      }
      Gate.expectMuchWork();
    }
  }

  @Override
  public void review() {
    if (eager) {
      return;
    }
    ScratchBuffers scratch = new ScratchBuffers();
    Gate[] others = {bits, arguments, lengths, directions, uniforms, matrix, tally, widen};
    for (Gate[] gates :
        List.of(others, maps, reductions, checks, fused.values().toArray(new Gate[0]))) {
      for (Gate gate : gates) {
        if (gate != null) {
          gate.review(scratch);
        }
      }
    }
  }

  @Override
  public void map(Op op, double[] cells, int out, int a, int b, int c, int size, int lanes) {
    boolean commutes = op == Op.MULTIPLY_ADD || op == Op.MULTIPLY || op == Op.ADD;
    // A repeated row goes second where it may, so that fewer loops are compiled.
    int swap = commutes ? (a ^ b) & (a >> 31) : 0;
    boolean done =
        (op == Op.SIN || op == Op.COS)
            ? sine(op, cells, out, a, size, lanes)
            : attempt(op, cells, out, a ^ swap, b ^ swap, c, size, lanes);
    if (!done) {
      SCALAR.map(op, cells, out, a, b, c, size, lanes);
    }
  }

  /** In two loops, which the processor overlaps better than one long one. */
  private boolean sine(Op op, double[] cells, int out, int a, int size, int lanes) {
    Op angle = op == Op.SIN ? Op.SINE_ANGLE : Op.COSINE_ANGLE;
    boolean reduced = attempt(angle, cells, out, a, a, a, size, lanes);
    if (reduced && !attempt(Op.ACUTE_SINE, cells, out, out, out, out, size, lanes)) {
      SCALAR.map(Op.ACUTE_SINE, cells, out, out, out, out, size, lanes);
    }
    return reduced;
  }

  /** Returns false, having written nothing, if the scalar kernel must do it. */
  private boolean attempt(
      Op op, double[] cells, int out, int a, int b, int c, int size, int lanes) {
    int signs = a >>> 31 | b >>> 31 << 1 | c >>> 31 << 2;
    int repeated = size == lanes ? 0 : signs & ((1 << op.arity()) - 1);
    if (Pass.cost(op) == 0) {
      return false;
    }
    Gate gate = mapGate(op, repeated);
    Pass.Domain domain = Pass.domain(op);
    int first = a ^ a >> 31;
    boolean open = gate.admits(size);
    return (domain == null || isWithin(domain, cells, first, a < 0 ? lanes : size))
        && open
        && gate.call(cells, cells, NO_WORDS, out, first, b ^ b >> 31, c ^ c >> 31, 0, size, lanes);
  }

  private Gate mapGate(Op op, int repeated) {
    Gate gate = maps[8 * op.ordinal() + repeated];
    if (gate == null) {
      gate = gate(Passes.map(op, repeated));
      maps[8 * op.ordinal() + repeated] = gate;
    }
    return gate;
  }

  /** False also if it cannot tell yet. */
  private boolean isWithin(Pass.Domain domain, double[] cells, int a, int size) {
    Gate gate = checks[domain.ordinal()];
    if (gate == null) {
      gate = gate(Passes.check(domain));
      checks[domain.ordinal()] = gate;
    }
    return gate.admits(size) && gate.call(cells, cells, NO_WORDS, 0, a, 0, 0, 0, size, 0);
  }

  @Override
  public void reduce(
      Reduction reduction, double[] cells, int out, int a, int b, int size, int lanes) {
    Gate gate = reductions[reduction.ordinal()];
    if (gate == null) {
      gate = gate(Passes.reduce(reduction));
      reductions[reduction.ordinal()] = gate;
    }
    if (gate.admits(size)) {
      Arrays.fill(cells, out, out + lanes, reduction.start());
      gate.call(cells, cells, NO_WORDS, out, a, b, 0, 0, size, lanes);
    } else {
      SCALAR.reduce(reduction, cells, out, a, b, size, lanes);
    }
  }

  @Override
  public void multiply(double[][] rows, double[] cells, int out, int a, int lanes) {
    int size = rows[0].length * lanes;
    if (!matrix.admits((long) size * rows.length)) {
      SCALAR.multiply(rows, cells, out, a, lanes);
      return;
    }
    Arrays.fill(cells, out, out + rows.length * lanes, 0);
    for (int row = 0; row < rows.length; row++) {
      matrix.call(cells, rows[row], NO_WORDS, out + row * lanes, a, 0, 0, 0, size, lanes);
    }
  }

  @Override
  public boolean isFinite(double[] cells, int a, int size) {
    return isWithin(Pass.Domain.FINITE, cells, a, size) || SCALAR.isFinite(cells, a, size);
  }

  @Override
  public void tally(double[] cells, int sample, int sums, int size) {
    if (tally.admits(size)) {
      tally.call(cells, cells, NO_WORDS, sample, sums, sums + size, sums + 2 * size, 0, size, 0);
    } else {
      SCALAR.tally(cells, sample, sums, size);
    }
  }

  @Override
  public void nextBits(int[] words, int count) {
    if (!bits.admits(count)) {
      SCALAR.nextBits(words, count);
      return;
    }
    for (int first = 0; first < Streams.WIDTH; first += Noise.GENERATORS) {
      bits.call(NO_CELLS, words, words, 0, 0, 0, 0, first, count, 0);
    }
  }

  @Override
  public void normals(int[] words, float[] floats, int out, int pairs) {
    int count = 2 * pairs;
    // Each gate must hear of the work, even if one before it is shut.
    boolean open = arguments.admits(count);
    open &= lengths.admits(count);
    open &= directions.admits(count);
    if (open) {
      arguments.call(NO_CELLS, floats, words, out, 0, 0, 0, 0, pairs, 0);
      lengths.call(NO_CELLS, floats, words, out, 0, 0, 0, 0, pairs, 0);
      directions.call(NO_CELLS, floats, words, out, 0, 0, 0, 0, pairs, 0);
    } else {
      SCALAR.normals(words, floats, out, pairs);
    }
  }

  @Override
  public void widen(float[] floats, int from, double[] cells, int out, int size) {
    if (widen.admits(size)) {
      widen.call(cells, floats, NO_WORDS, out, from, 0, 0, 0, size, 0);
    } else {
      SCALAR.widen(floats, from, cells, out, size);
    }
  }

  @Override
  public void uniforms(int[] words, double[] cells, int out, int size) {
    if (uniforms.admits(size)) {
      uniforms.call(cells, cells, words, out, 0, 0, 0, 0, size, 0);
    } else {
      SCALAR.uniforms(words, cells, out, size);
    }
  }
}

package mlp.internal.kernel.simd;

import java.util.Arrays;
import java.util.List;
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
@SuppressWarnings("EnumOrdinal") // An EnumMap would check the key's class at every call.
public final class SimdKernel implements Kernel, Fuser {
  private static final Kernel SCALAR = ScalarKernel.INSTANCE;
  private static final double[] NO_CELLS = {};
  private static final int[] NO_WORDS = {};

  /**
   * Fusing saves about 0.4 ns a cell, and compiling a kind of sample takes 0.2 s or more. Tests set
   * the property, to have small jobs fused.
   */
  private static final long PATIENCE = Long.getLong("mlp.patience", 500_000_000);

  /** The scalar kernel takes longer over so many draws than the JIT over the first loops. */
  private static final double MANY_DRAWS = 1e8;

  private final boolean eager;
  private final Gates gates;

  // Threads may race to fill these two, which does no harm.
  private final Operation[] operations = new Operation[Op.values().length];
  private final Gate[] reductions = new Gate[Reduction.values().length];
  private final Gate finite;
  private final Gate bits;
  private final Gate arguments;
  private final Gate lengths;
  private final Gate directions;
  private final Gate uniforms;
  private final MatrixProduct matrix;
  private final Gate tally;
  private final Gate widen;
  private final QuasiLoops quasi;

  /** The loops that every job uses. The random numbers go first, since they gain the most. */
  private final List<Gate> common;

  /**
   * Made by {@link Kernels}, by name.
   *
   * @param eager whether to use the vector loops before they are compiled, as tests must
   */
  public SimdKernel(boolean eager) {
    this.eager = eager;
    gates = new Gates(eager);
    bits = gates.named("bits", draft -> new Noise().nextBits(draft));
    arguments = gates.named("arguments", draft -> new Noise().arguments());
    lengths = gates.named("lengths", draft -> new Noise().lengths());
    directions = gates.named("directions", draft -> new Noise().directions());
    uniforms = gates.named("uniforms", draft -> new Noise().uniforms());
    matrix = new MatrixProduct(gates);
    tally = gates.named("tally", draft -> LoopWriter.write(Passes.tally(), draft));
    widen = gates.named("widen", draft -> LoopWriter.write(Passes.widen(), draft));
    finite = gates.check(Pass.Domain.FINITE);
    quasi = new QuasiLoops(gates);
    Gate scale = operation(Op.MULTIPLY_ADD).loop(0b010);
    Gate product = operation(Op.MULTIPLY).loop(0);
    common = List.of(arguments, lengths, directions, bits, scale, widen, product);
  }

  /** Why this kernel would be slower than the scalar one here, or null. */
  public static @Nullable String obstacle() {
    if (Species.STEP < 2) {
      return "the processor's vectors are narrower than 128 bits";
    }
    String avx = Kernels.option("UseAVX");
    return avx.equals("0") || avx.equals("1") ? "the processor lacks AVX2" : null;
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
    return gates.fused(pass);
  }

  @Override
  public void expect(double draws) {
    if (draws >= MANY_DRAWS) {
      common.forEach(Gate::request);
      Gate.expectMuchWork();
    }
  }

  @Override
  public boolean isWarm() {
    return eager || common.stream().allMatch(Gate::isReady);
  }

  @Override
  public void review() {
    gates.review();
  }

  @Override
  public void map(Op op, double[] cells, int out, int a, int b, int c, int size, int lanes) {
    if (op != Op.SIN && op != Op.COS) {
      operation(op).map(cells, out, a, b, c, size, lanes);
    } else if (operation(op == Op.SIN ? Op.SINE_ANGLE : Op.COSINE_ANGLE)
        .attempt(cells, out, a, a, a, size, lanes)) {
      // In two loops, which the processor overlaps better than one long one.
      operation(Op.ACUTE_SINE).map(cells, out, out, out, out, size, lanes);
    } else {
      SCALAR.map(op, cells, out, a, b, c, size, lanes);
    }
  }

  private Operation operation(Op op) {
    Operation operation = operations[op.ordinal()];
    if (operation == null) {
      operation = new Operation(op, gates);
      operations[op.ordinal()] = operation;
    }
    return operation;
  }

  @Override
  public void reduce(
      Reduction reduction, double[] cells, int out, int a, int b, int size, int lanes) {
    Gate gate = reductions[reduction.ordinal()];
    if (gate == null) {
      gate = gates.named(reduction, draft -> LoopWriter.write(Passes.reduce(reduction), draft));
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
    matrix.run(this, rows, cells, out, a, lanes);
  }

  @Override
  public boolean isFinite(double[] cells, int a, int size) {
    return (finite.admits(size) && finite.call(cells, cells, NO_WORDS, 0, a, 0, 0, 0, size, 0))
        || SCALAR.isFinite(cells, a, size);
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
  public void quantiles(int[] words, int from, float[] normals, int out, int size) {
    quasi.quantiles(words, from, normals, out, size);
  }

  @Override
  public void rotate(float[] floats, int a, int b, int factors, int size) {
    quasi.rotate(floats, a, b, factors, size);
  }

  @Override
  public void reflect(float[] floats, int a, int v, int size, int lanes) {
    quasi.reflect(floats, a, v, size, lanes);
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

package mlp.internal.kernel.simd;

import static mlp.internal.kernel.simd.Assembler.FROM;
import static mlp.internal.kernel.simd.Assembler.LANES;
import static mlp.internal.kernel.simd.Assembler.OUT;
import static mlp.internal.kernel.simd.Element.FLOAT;
import static mlp.internal.kernel.simd.Element.INT;

import java.util.List;
import mlp.internal.kernel.BoxMuller;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.NormalQuantile;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.kernel.Streams;

/** The loops that make normal numbers of quasi-random words, and turn them into a path's noise. */
final class QuasiLoops {
  // The arguments after the output.
  private static final int A = OUT + 1;
  private static final int B = OUT + 2;

  private static final Kernel SCALAR = ScalarKernel.INSTANCE;
  private static final double[] NO_CELLS = {};
  private static final int[] NO_WORDS = {};

  private final Gate depths;
  private final Gate ratios;
  private final Gate rotation;
  private final Gate products;
  private final Gate removal;

  QuasiLoops(Gates gates) {
    depths = gates.named("depths", draft -> depths(new Assembler()));
    ratios = gates.named("ratios", draft -> ratios(new Assembler()));
    rotation = gates.named("rotation", draft -> rotation(new Assembler()));
    products = gates.named("products", draft -> products(new Assembler()));
    removal = gates.named("removal", draft -> removal(new Assembler()));
  }

  /** As {@link Kernel#quantiles}. */
  void quantiles(int[] words, int from, float[] normals, int out, int size) {
    if (admit(depths, ratios, size)) {
      depths.call(NO_CELLS, normals, words, out, from, 0, 0, 0, size, 0);
      ratios.call(NO_CELLS, normals, words, out, from, 0, 0, 0, size, 0);
    } else {
      SCALAR.quantiles(words, from, normals, out, size);
    }
  }

  /** As {@link Kernel#rotate}. */
  void rotate(float[] floats, int a, int b, int factors, int size) {
    if (rotation.admits(size)) {
      rotation.call(NO_CELLS, floats, NO_WORDS, factors, a, b, 0, 0, size, 0);
    } else {
      SCALAR.rotate(floats, a, b, factors, size);
    }
  }

  /** As {@link Kernel#reflect}. */
  void reflect(float[] floats, int a, int v, int size, int lanes) {
    if (admit(products, removal, size)) {
      products.call(NO_CELLS, floats, NO_WORDS, v + size, a, v, 0, 0, size, lanes);
      removal.call(NO_CELLS, floats, NO_WORDS, v + size, a, v, 0, 0, size, lanes);
    } else {
      SCALAR.reflect(floats, a, v, size, lanes);
    }
  }

  /** Each gate must hear of the work, even if the other is shut. */
  private static boolean admit(Gate first, Gate second, int size) {
    boolean open = first.admits(size);
    return second.admits(size) && open;
  }

  private static Loop depths(Assembler code) {
    return along(
        code,
        () -> {
          Vectors word = code.load(INT, code.sum(A, FROM), 1);
          Vectors edge = word.xor(word.shift("ASHR", 31)).xor(word.constant(Integer.MAX_VALUE));
          Vectors tail = edge.convert("I2F", FLOAT).add(0.5).mul(NormalQuantile.UNIT);
          Vectors fields =
              tail.constant(2).sub(tail).mul(tail).as(INT).add(NormalQuantile.TO_FIELDS);
          Vectors m = fields.and(BoxMuller.FRACTION_BITS).add(BoxMuller.ROOT_HALF_BITS).as(FLOAT);
          Vectors s = m.sub(1).div(m.add(1));
          Vectors z = s.mul(s);
          Vectors p = z.mul(BoxMuller.LOG3).add(BoxMuller.LOG2).mul(z).add(BoxMuller.LOG1);
          Vectors k = fields.shift("ASHR", 23).convert("I2F", FLOAT);
          code.store(p.mul(z).sub(2).mul(s).sub(k.mul(BoxMuller.LN2)), code.sum(OUT, FROM), 1);
        });
  }

  private static Loop ratios(Assembler code) {
    return along(
        code,
        () -> {
          Vectors word = code.load(INT, code.sum(A, FROM), 1);
          Vectors x = word.or(word.constant(1)).convert("I2F", FLOAT).mul(NormalQuantile.UNIT);
          int out = code.sum(OUT, FROM);
          Vectors w = code.load(FLOAT, out, 1);
          code.store(horner(NormalQuantile.P, w).div(horner(NormalQuantile.Q, w)).mul(x), out, 1);
        });
  }

  private static Vectors horner(List<Float> coefficients, Vectors w) {
    Vectors sum = w.constant(coefficients.get(0));
    for (float coefficient : coefficients.subList(1, coefficients.size())) {
      sum = sum.mul(w).add(coefficient);
    }
    return sum;
  }

  private static Loop rotation(Assembler code) {
    Vectors c = code.load(FLOAT, OUT, 1);
    Vectors s = code.load(FLOAT, code.sum(OUT, code.integer(Streams.WIDTH)), 1);
    return along(
        code,
        () -> {
          int a = code.sum(A, FROM);
          int b = code.sum(B, FROM);
          Vectors first = code.load(FLOAT, a, 1);
          Vectors second = code.load(FLOAT, b, 1);
          code.store(first.mul(c).add(second.mul(s)), a, 1);
          code.store(first.mul(s).sub(second.mul(c)), b, 1);
        });
  }

  private static Loop products(Assembler code) {
    int out = code.sum(OUT, FROM);
    Vectors sum = code.variable(FLOAT, 0);
    code.loop(
        LANES,
        () -> {
          Vectors a = code.load(FLOAT, code.sum(A, FROM), 1);
          code.assign(sum, code.current(sum).add(a.mul(code.load(FLOAT, code.sum(B, FROM), 1))));
        });
    code.store(code.current(sum), out, 1);
    code.end(null);
    return code.define().inColumnsOf(FLOAT.length());
  }

  private static Loop removal(Assembler code) {
    Vectors product = code.load(FLOAT, code.sum(OUT, FROM), 1);
    code.loop(
        LANES,
        () -> {
          int a = code.sum(A, FROM);
          Vectors part = product.mul(code.load(FLOAT, code.sum(B, FROM), 1));
          code.store(code.load(FLOAT, a, 1).sub(part), a, 1);
        });
    code.end(null);
    return code.define().inColumnsOf(FLOAT.length());
  }

  private static Loop along(Assembler code, Runnable body) {
    code.loop(code.integer(FLOAT.length()), body);
    code.end(null);
    return code.define();
  }
}

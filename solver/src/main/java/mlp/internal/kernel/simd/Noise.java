package mlp.internal.kernel.simd;

import static mlp.internal.kernel.simd.Assembler.FROM;
import static mlp.internal.kernel.simd.Assembler.OUT;
import static mlp.internal.kernel.simd.Assembler.TO;
import static mlp.internal.kernel.simd.Element.DOUBLE;
import static mlp.internal.kernel.simd.Element.FLOAT;
import static mlp.internal.kernel.simd.Element.INT;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import mlp.internal.kernel.BoxMuller;
import mlp.internal.kernel.Streams;

/**
 * Writes the loops of xoshiro128++ and {@link BoxMuller}, one generator to a vector lane. The
 * latter is cut in three, since a processor overlaps the turns of a loop only if its chains are
 * short. Those three run up to the number of pairs.
 */
final class Noise {
  /** The generators that one call of {@link #nextBits} advances: two vectors, if there are two. */
  static final int GENERATORS = Math.min(Streams.WIDTH, 2 * INT.length());

  /** Leaves k in the exponent's field, and m's fraction below it. */
  private static final int TO_FIELDS =
      BoxMuller.ONE_BITS - BoxMuller.ROOT_HALF_BITS - (BoxMuller.UNIT_EXPONENT << 23);

  private final Assembler code = new Assembler();

  /**
   * Advances the generators from the first cell on. Every job needs this loop, and carried vectors
   * are what a JIT most often boxes, so the later drafts keep the state in memory.
   */
  Loop nextBits(int draft) {
    int columns = GENERATORS / INT.length();
    int[] places = new int[4];
    Arrays.setAll(places, i -> code.sum(FROM, code.integer(Streams.STATE + i * Streams.WIDTH)));
    IntFunction<Vectors> load = i -> code.load(INT, places[i], columns);
    ObjIntConsumer<Vectors> store = (value, i) -> code.store(value, places[i], columns);
    if (draft > 0) {
      advance(load, store, columns);
    } else {
      Vectors[] state = IntStream.range(0, 4).mapToObj(load).toArray(Vectors[]::new);
      advance(i -> code.current(state[i]), (value, i) -> code.assign(state[i], value), columns);
      for (int i = 0; i < 4; i++) {
        store.accept(code.current(state[i]), i);
      }
    }
    code.end(null);
    return code.define();
  }

  private void advance(IntFunction<Vectors> state, ObjIntConsumer<Vectors> next, int columns) {
    code.loop(
        code.integer(Streams.WIDTH),
        () -> {
          Vectors s0 = state.apply(0);
          Vectors s1 = state.apply(1);
          Vectors s2 = state.apply(2).xor(s0);
          Vectors s3 = state.apply(3);
          code.store(rotateLeft(s0.add(s3), 7).add(s0), FROM, columns);
          s3 = s3.xor(s1);
          next.accept(s0.xor(s3), 0);
          next.accept(s1.xor(s2), 1);
          next.accept(s2.xor(s1.shift("LSHL", 9)), 2);
          next.accept(rotateLeft(s3, 11), 3);
        });
  }

  /** Writes s and then the angles, and leaves k in place of the first words. */
  Loop arguments() {
    return over(
        INT,
        () -> {
          Vectors word = code.load(INT, FROM, 1);
          Vectors turn = code.load(INT, second(FROM), 1).shift("LSHL", 1);
          Vectors odd = word.shift("LSHR", 1).or(word.constant(1));
          Vectors fields = odd.convert("I2F", FLOAT).as(INT).add(TO_FIELDS);
          code.store(fields.shift("ASHR", 23), FROM, 1);
          Vectors m = fields.and(BoxMuller.FRACTION_BITS).add(BoxMuller.ROOT_HALF_BITS).as(FLOAT);
          code.store(m.sub(1).div(m.add(1)), output(), 1);
          code.store(turn.convert("I2F", FLOAT).mul(BoxMuller.RADIANS), second(output()), 1);
        });
  }

  /** Turns each s into the length. */
  Loop lengths() {
    return over(
        FLOAT,
        () -> {
          Vectors k = code.load(INT, FROM, 1).convert("I2F", FLOAT);
          Vectors s = code.load(FLOAT, output(), 1);
          Vectors z = s.mul(s);
          Vectors p = z.mul(BoxMuller.LOG3).add(BoxMuller.LOG2).mul(z).add(BoxMuller.LOG1);
          code.store(p.mul(z).sub(2).mul(s).sub(k.mul(BoxMuller.LN2)).sqrt(), output(), 1);
        });
  }

  /** Turns each length and angle into two normal numbers. */
  Loop directions() {
    return over(
        FLOAT,
        () -> {
          Vectors word = code.load(INT, second(FROM), 1);
          Vectors length = code.load(FLOAT, output(), 1);
          Vectors angle = code.load(FLOAT, second(output()), 1);
          Vectors z = angle.mul(angle);
          Vectors sine = z.mul(BoxMuller.SIN3).add(BoxMuller.SIN2).mul(z).add(BoxMuller.SIN1);
          sine = sine.mul(z).add(1).mul(angle);
          Vectors cosine = z.mul(BoxMuller.COS3).add(BoxMuller.COS2).mul(z).add(BoxMuller.COS1);
          cosine = cosine.mul(z).add(1);
          code.store(signed(cosine.add(sine).mul(length), word.shift("LSHL", 31)), output(), 1);
          Vectors sign = word.and(Integer.MIN_VALUE);
          code.store(signed(cosine.sub(sine).mul(length), sign), second(output()), 1);
        });
  }

  Loop uniforms() {
    return over(
        DOUBLE,
        () -> {
          Vectors whole = code.load(Element.NARROW_INT, FROM, 1).convert("I2D", DOUBLE);
          code.store(whole.mul(0x1p-32).add(0.5 + 0x1p-33), output(), 1);
        });
  }

  private Loop over(Element element, Runnable body) {
    code.loop(code.integer(element.length()), body);
    code.end(null);
    return code.define();
  }

  private int output() {
    return code.sum(OUT, FROM);
  }

  /** The other of a pair. */
  private int second(int first) {
    return code.sum(first, TO);
  }

  private static Vectors rotateLeft(Vectors words, int count) {
    return words.shift("LSHL", count).or(words.shift("LSHR", Integer.SIZE - count));
  }

  private static Vectors signed(Vectors numbers, Vectors signBits) {
    return numbers.as(INT).xor(signBits).as(FLOAT);
  }
}

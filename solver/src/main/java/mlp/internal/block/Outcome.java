package mlp.internal.block;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import mlp.internal.model.NumericalFailure;
import mlp.internal.model.NumericalFailure.Kind;
import org.jspecify.annotations.Nullable;

/**
 * What a piece of work gave: the numbers of a block's {@link Moments} and then of any {@link
 * Scramblings}, the sum of a range inside a sample, or a failure. Its bytes are stored in
 * checkpoints.
 */
public record Outcome(long draws, double[] numbers, @Nullable NumericalFailure failure) {
  /** The first byte of numbers. That of a failure is the place of its kind, counted from 1. */
  private static final byte NUMBERS = 0;

  private static final List<Kind> KINDS =
      List.of(Kind.UNDEFINED, Kind.OVERFLOW, Kind.WEIGHT, Kind.WEIGHT_OVERFLOW);

  /** Older checkpoints have no kinds for the weight, and mark its failures by these words. */
  private static final String OLD_WEIGHT_FAILURE = "the gradient weight is not finite";

  static Outcome of(NumericalFailure failure) {
    return new Outcome(0, new double[0], failure);
  }

  public byte[] bytes() {
    if (failure != null) {
      byte[] text = failure.reason().getBytes(StandardCharsets.UTF_8);
      byte kind = (byte) (1 + KINDS.indexOf(failure.kind()));
      return ByteBuffer.allocate(1 + text.length).put(kind).put(text).array();
    }
    ByteBuffer buffer = ByteBuffer.allocate(1 + Long.BYTES + Double.BYTES * numbers.length);
    buffer.put(NUMBERS).putLong(draws).asDoubleBuffer().put(numbers);
    return buffer.array();
  }

  public static Outcome read(byte[] bytes) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    byte code = buffer.get();
    if (code != NUMBERS) {
      String reason = new String(bytes, 1, bytes.length - 1, StandardCharsets.UTF_8);
      Kind kind = KINDS.get(code - 1);
      if (code <= 2 && reason.startsWith(OLD_WEIGHT_FAILURE)) {
        kind = kind == Kind.OVERFLOW ? Kind.WEIGHT_OVERFLOW : Kind.WEIGHT;
      }
      return of(new NumericalFailure(kind, reason));
    }
    long draws = buffer.getLong();
    double[] numbers = new double[buffer.remaining() / Double.BYTES];
    buffer.asDoubleBuffer().get(numbers);
    return new Outcome(draws, numbers, null);
  }
}

package mlp.internal.plan;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import mlp.internal.model.NumericalFailure;
import org.jspecify.annotations.Nullable;

/**
 * What a piece of work gave: the numbers of a block's {@link Moments}, the sum of a range inside a
 * sample, or a failure. Its bytes are stored in checkpoints.
 */
public record Outcome(long draws, double[] numbers, @Nullable NumericalFailure failure) {
  private static final byte NUMBERS = 0;
  private static final byte FAILURE = 1;
  private static final byte OVERFLOW = 2;

  static Outcome of(NumericalFailure failure) {
    return new Outcome(0, new double[0], failure);
  }

  public byte[] bytes() {
    if (failure != null) {
      byte[] text = failure.reason().getBytes(StandardCharsets.UTF_8);
      byte kind = failure.isOverflow() ? OVERFLOW : FAILURE;
      return ByteBuffer.allocate(1 + text.length).put(kind).put(text).array();
    }
    ByteBuffer buffer = ByteBuffer.allocate(1 + Long.BYTES + Double.BYTES * numbers.length);
    buffer.put(NUMBERS).putLong(draws).asDoubleBuffer().put(numbers);
    return buffer.array();
  }

  public static Outcome read(byte[] bytes) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    byte kind = buffer.get();
    if (kind != NUMBERS) {
      String reason = new String(bytes, 1, bytes.length - 1, StandardCharsets.UTF_8);
      return of(new NumericalFailure(reason, kind == OVERFLOW));
    }
    long draws = buffer.getLong();
    double[] numbers = new double[buffer.remaining() / Double.BYTES];
    buffer.asDoubleBuffer().get(numbers);
    return new Outcome(draws, numbers, null);
  }
}

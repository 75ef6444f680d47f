package mlp.internal.spec;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A plain binary form: big-endian 64-bit numbers, and a count before whatever varies in length. */
public final class Bytes {
  private Bytes() {}

  public static final class Writer {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    public Writer integer(long value) {
      out.writeBytes(ByteBuffer.allocate(Long.BYTES).putLong(value).array());
      return this;
    }

    public Writer number(double value) {
      return integer(Double.doubleToLongBits(value));
    }

    public Writer numbers(double @Nullable [] values) {
      integer(values == null ? -1 : values.length);
      if (values != null) {
        ByteBuffer buffer = ByteBuffer.allocate(Double.BYTES * values.length);
        buffer.asDoubleBuffer().put(values);
        out.writeBytes(buffer.array());
      }
      return this;
    }

    public Writer bytes(byte[] bytes) {
      integer(bytes.length);
      out.writeBytes(bytes);
      return this;
    }

    public Writer text(String text) {
      return bytes(text.getBytes(StandardCharsets.UTF_8));
    }

    public Writer optionalText(@Nullable String text) {
      return text == null ? integer(0) : integer(1).text(text);
    }

    public <T> Writer list(List<T> items, Consumer<T> item) {
      integer(items.size());
      items.forEach(item);
      return this;
    }

    public byte[] toArray() {
      return out.toByteArray();
    }
  }

  public static final class Reader {
    private final ByteBuffer in;

    public Reader(byte[] bytes) {
      this.in = ByteBuffer.wrap(bytes);
    }

    public boolean hasMore() {
      return in.hasRemaining();
    }

    public long integer() {
      return in.getLong();
    }

    public double number() {
      return in.getDouble();
    }

    public double @Nullable [] numbers() {
      int length = (int) integer();
      if (length < 0) {
        return null;
      }
      double[] values = new double[length];
      for (int i = 0; i < length; i++) {
        values[i] = number();
      }
      return values;
    }

    /** Numbers that were not null. */
    public double[] array() {
      return Objects.requireNonNull(numbers());
    }

    public byte[] bytes() {
      byte[] bytes = new byte[(int) integer()];
      in.get(bytes);
      return bytes;
    }

    public String text() {
      return new String(bytes(), StandardCharsets.UTF_8);
    }

    public @Nullable String optionalText() {
      return integer() == 0 ? null : text();
    }

    public <T> List<T> list(Supplier<T> item) {
      List<T> items = new ArrayList<>();
      for (long left = integer(); left > 0; left--) {
        items.add(item.get());
      }
      return items;
    }
  }
}

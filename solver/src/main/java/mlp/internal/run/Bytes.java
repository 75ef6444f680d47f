package mlp.internal.run;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A plain binary form: big-endian 64-bit numbers, and a count before whatever varies in length. */
final class Bytes {
  private Bytes() {}

  static final class Writer {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    Writer integer(long value) {
      out.writeBytes(ByteBuffer.allocate(Long.BYTES).putLong(value).array());
      return this;
    }

    Writer number(double value) {
      return integer(Double.doubleToLongBits(value));
    }

    Writer numbers(double @Nullable [] values) {
      integer(values == null ? -1 : values.length);
      if (values != null) {
        ByteBuffer buffer = ByteBuffer.allocate(Double.BYTES * values.length);
        buffer.asDoubleBuffer().put(values);
        out.writeBytes(buffer.array());
      }
      return this;
    }

    Writer bytes(byte[] bytes) {
      integer(bytes.length);
      out.writeBytes(bytes);
      return this;
    }

    Writer text(String text) {
      return bytes(text.getBytes(StandardCharsets.UTF_8));
    }

    Writer optionalText(@Nullable String text) {
      return text == null ? integer(0) : integer(1).text(text);
    }

    <T> Writer list(List<T> items, Consumer<T> item) {
      integer(items.size());
      items.forEach(item);
      return this;
    }

    byte[] toArray() {
      return out.toByteArray();
    }
  }

  static final class Reader {
    private final ByteBuffer in;

    Reader(byte[] bytes) {
      this.in = ByteBuffer.wrap(bytes);
    }

    long integer() {
      return in.getLong();
    }

    double number() {
      return in.getDouble();
    }

    double @Nullable [] numbers() {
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

    byte[] bytes() {
      byte[] bytes = new byte[(int) integer()];
      in.get(bytes);
      return bytes;
    }

    String text() {
      return new String(bytes(), StandardCharsets.UTF_8);
    }

    @Nullable String optionalText() {
      return integer() == 0 ? null : text();
    }

    <T> List<T> list(Supplier<T> item) {
      List<T> items = new ArrayList<>();
      for (long left = integer(); left > 0; left--) {
        items.add(item.get());
      }
      return items;
    }
  }
}

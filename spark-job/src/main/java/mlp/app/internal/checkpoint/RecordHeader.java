package mlp.app.internal.checkpoint;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import mlp.internal.spec.Fingerprint;
import org.jspecify.annotations.Nullable;

/**
 * What stands before each value in a segment. It has a checksum of its own, so that a segment can
 * be indexed without reading its values.
 */
record RecordHeader(Fingerprint key, int length, int valueChecksum) {
  static final int BYTES = 28;
  private static final int CHECKED_BYTES = BYTES - Integer.BYTES;

  static RecordHeader of(Fingerprint key, byte[] value) {
    return new RecordHeader(key, value.length, checksum(value, value.length));
  }

  /** Returns null for bytes that are cut short or damaged. */
  static @Nullable RecordHeader decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (bytes.length < BYTES || in.getInt(CHECKED_BYTES) != checksum(bytes, CHECKED_BYTES)) {
      return null;
    }
    RecordHeader header =
        new RecordHeader(new Fingerprint(in.getLong(), in.getLong()), in.getInt(), in.getInt());
    return header.length < 0 ? null : header;
  }

  byte[] encode() {
    byte[] bytes = new byte[BYTES];
    ByteBuffer out = ByteBuffer.wrap(bytes);
    out.putLong(key.high()).putLong(key.low()).putInt(length).putInt(valueChecksum);
    out.putInt(checksum(bytes, CHECKED_BYTES));
    return bytes;
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}

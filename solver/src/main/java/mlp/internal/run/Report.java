package mlp.internal.run;

import java.util.ArrayList;
import java.util.List;
import mlp.internal.kernel.Kernels;
import org.jspecify.annotations.Nullable;

/**
 * The output of a task.
 *
 * @param fallback why its JVM ran the scalar kernel, or null if it ran the vector one
 * @param parts one for each item of the task
 */
record Report(@Nullable String fallback, long nanos, List<byte[]> parts) {
  static Report of(Kernels.Selection kernel, long startNanos, List<byte[]> parts) {
    return new Report(kernel.reason(), System.nanoTime() - startNanos, parts);
  }

  byte[] bytes() {
    Bytes.Writer out =
        new Bytes.Writer().optionalText(fallback).integer(nanos).integer(parts.size());
    parts.forEach(out::bytes);
    return out.toArray();
  }

  static Report read(byte[] bytes) {
    Bytes.Reader in = new Bytes.Reader(bytes);
    String fallback = in.optionalText();
    long nanos = in.integer();
    List<byte[]> parts = new ArrayList<>();
    for (long left = in.integer(); left > 0; left--) {
      parts.add(in.bytes());
    }
    return new Report(fallback, nanos, parts);
  }
}

package mlp.internal.run;

import java.util.List;
import mlp.internal.spec.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The output of a task.
 *
 * @param fallback why its JVM ran the scalar kernel, or null if it ran the vector one
 * @param warm whether its kernel had warmed up when it ended
 * @param parts one for each item of the task
 */
record TaskOutput(@Nullable String fallback, boolean warm, List<Part> parts) {
  /** What an item gave, and how long it took. */
  record Part(byte[] bytes, long nanos) {}

  long nanos() {
    return parts.stream().mapToLong(Part::nanos).sum();
  }

  byte[] bytes() {
    Bytes.Writer out = new Bytes.Writer().optionalText(fallback).integer(warm ? 1 : 0);
    return out.list(parts, part -> out.bytes(part.bytes()).integer(part.nanos())).toArray();
  }

  static TaskOutput read(byte[] bytes) {
    Bytes.Reader in = new Bytes.Reader(bytes);
    return new TaskOutput(
        in.optionalText(), in.integer() == 1, in.list(() -> new Part(in.bytes(), in.integer())));
  }
}

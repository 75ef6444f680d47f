package mlp.internal.sensitivity;

import java.util.Arrays;
import java.util.List;
import mlp.internal.block.Moments;
import mlp.internal.series.Task;
import org.jspecify.annotations.Nullable;

/** One block of one term, for several derivatives at once. */
interface RowsTask extends Task {
  /** What it gave one of them: the moments of its {@link TwinRows}, or why it has failed. */
  record Part(Moments moments, @Nullable String failure) {
    static Part of(Moments moments, @Nullable String failure) {
      boolean finite = Arrays.stream(moments.squares()).allMatch(Double::isFinite);
      return new Part(
          moments, failure == null && !finite ? "the samples of a twin are not finite" : failure);
    }
  }

  /** One for each derivative. */
  List<Part> read(byte[] result);

  @Override
  default boolean isFit() {
    return false;
  }
}

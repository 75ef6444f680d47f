package mlp.internal.sensitivity;

import java.util.Arrays;
import java.util.List;
import mlp.internal.block.Block;
import mlp.internal.block.Moments;
import mlp.internal.series.Task;
import org.jspecify.annotations.Nullable;

/** One block of one term, for several derivatives at once. */
public interface RowsTask extends Task {
  /** What it gave one of them: the moments of its {@link TwinRows}, or why it has failed. */
  record Part(Moments moments, @Nullable String failure) {
    static Part of(Moments moments) {
      return Arrays.stream(moments.squares()).allMatch(Double::isFinite)
          ? new Part(moments, null)
          : failed("its samples are not finite");
    }

    static Part failed(String reason) {
      return new Part(Moments.none(0, 0), reason);
    }
  }

  /** How the name of each begins. */
  static String name(String hostName, Block block) {
    return "sensitivities "
        + SensitivityRun.VERSION
        + " on "
        + hostName
        + ", "
        + block.name()
        + ": ";
  }

  Block block();

  /** How many it serves. */
  int derivatives();

  /** One for each derivative. */
  List<Part> read(byte[] result);

  @Override
  default boolean isFit() {
    return false;
  }
}

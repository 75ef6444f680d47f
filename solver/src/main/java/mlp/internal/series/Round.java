package mlp.internal.series;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import mlp.internal.block.Block;
import mlp.internal.block.Piece;
import mlp.internal.model.NumericalFailure;
import org.jspecify.annotations.Nullable;

/** A request for more samples of some series, all of which can be computed at once. */
public final class Round {
  /** A block with the series that it extends. */
  public record Entry(Series series, Block block, double position) {}

  private final List<Entry> entries = new ArrayList<>();
  private double draws;
  private @Nullable NumericalFailure failure;
  private boolean outOfTime;

  /** Asks for a series to reach a count. Only its last request may end inside a block. */
  public void extend(Series series, long count) {
    draws += series.drawsUpTo(count);
    long first = series.count();
    while (first < count) {
      Block block = series.blockAt(first, count);
      entries.add(new Entry(series, block, (double) first / count));
      first += block.count();
    }
  }

  /** The blocks in the order of merging. The series advance together, so any prefix is usable. */
  public List<Entry> entries() {
    return entries.stream().sorted(Comparator.comparingDouble(Entry::position)).toList();
  }

  public Piece open(Entry entry) {
    return entry.series().open(entry.block(), draws);
  }

  public double draws() {
    return draws;
  }

  /** The first failure in the order of merging; nothing after it was merged. */
  public @Nullable NumericalFailure failure() {
    return failure;
  }

  public void fail(NumericalFailure cause) {
    failure = cause;
  }

  /** Says whether {@code max_seconds} cut the round short. */
  public boolean isOutOfTime() {
    return outOfTime;
  }

  public void runOutOfTime() {
    outOfTime = true;
  }
}

package mlp.internal.fusion;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import mlp.internal.kernel.Streams;
import mlp.internal.kernel.Tape.Region;

/** Where values lie in memory. A place is reused as soon as it is free, which keeps it cached. */
final class Allocator {
  private final class Arena {
    private final Map<TracedValue, Integer> offsets = new LinkedHashMap<>();
    private final Map<Integer, Deque<Integer>> freeByRows = new HashMap<>();
    private int size;

    int offsetOf(TracedValue value, int cells) {
      Integer offset = offsets.get(value);
      if (offset == null) {
        offset = freeByRows.computeIfAbsent(value.rows, rows -> new ArrayDeque<>()).poll();
      }
      if (offset == null) {
        offset = size;
        Unfit.unless((long) size + cells <= mostCells);
        size += cells;
      }
      offsets.put(value, offset);
      return offset;
    }

    void keepOnly(Set<TracedValue> live) {
      for (TracedValue value : List.copyOf(offsets.keySet())) {
        if (!live.contains(value)) {
          int offset = Objects.requireNonNull(offsets.remove(value));
          Objects.requireNonNull(freeByRows.get(value.rows)).push(offset);
        }
      }
    }
  }

  private final int lanes;
  private final long mostCells;
  private final Arena scratch = new Arena();
  private final Arena noise = new Arena();

  Allocator(int lanes, int mostRows) {
    this.mostCells = Math.min(Integer.MAX_VALUE, (long) mostRows * lanes);
    this.lanes = lanes;
  }

  /** A value gets its place when it is first asked for. */
  Address of(TracedValue value) {
    boolean oneRow = value.rows == 1;
    if (value.kind instanceof TracedValue.Given given) {
      return new Address(given.region(), given.row() * lanes, oneRow);
    } else if (value.kind instanceof TracedValue.Written written) {
      return new Address(Region.SUM, written.row() * lanes, oneRow);
    }
    return new Address(Region.SCRATCH, scratch.offsetOf(value, value.rows * lanes), oneRow);
  }

  /** Of a row of a value. */
  Address ofPart(TracedValue whole, int row) {
    Address start = of(whole);
    return new Address(start.region(), start.offset() + row * lanes, false);
  }

  /** Of a row of a draw, in the array of noise. */
  Address ofNoise(TracedValue draw, int row) {
    int start = noise.offsetOf(draw, draw.rows * lanes + Streams.SLACK);
    return new Address(Region.CONSTANTS, start + row * lanes, false);
  }

  void keepOnly(Set<TracedValue> live) {
    scratch.keepOnly(live);
    noise.keepOnly(live);
  }

  int scratchRows() {
    return scratch.size / lanes;
  }

  int noiseSize() {
    return noise.size;
  }
}

package mlp.internal.scheme;

import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import mlp.internal.kernel.Packing;
import mlp.internal.kernel.StreamKey;
import mlp.internal.kernel.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * Takes the means of the recursion: it fills tiles with samples, gives them their random streams
 * and counts the draws.
 *
 * <p>A light sample runs on from the stream that it finds. A heavy one gives each of its means a
 * key, and each mean is added up by halves with a key for each leaf. Any such range can then be
 * computed alone, on any machine, and gives the bits that it would have had in place.
 */
public final class Summation {
  /** A tile with more draws is heavy. Seeding a stream costs about as much as 500 draws. */
  private static final double HEAVY = 1 << 18;

  private static final int DRAWS_BETWEEN_POLLS = 1 << 15;

  private final Workspace tiles;
  private final int lanes;
  private final int pointRows;
  private final Replays replays;
  private final BooleanSupplier cancelled;

  private int active;
  private long draws;
  private long sincePoll;

  /** The key of the heavy sample under way, and how many of its means have begun. */
  private @Nullable StreamKey key;

  private int meansBegun;

  private List<Hop> route = List.of();
  private int depth;
  private @Nullable Iterator<double[]> givenMeans;

  Summation(Workspace tiles, int pointRows, Replays replays, BooleanSupplier cancelled) {
    this.replays = replays;
    this.tiles = tiles;
    this.lanes = tiles.lanes();
    this.pointRows = pointRows;
    this.cancelled = cancelled;
  }

  /** Carries the range that a route names out of the samples above it, which stay unfinished. */
  public static final class Arrival extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final double[] sum;

    private Arrival(double[] sum) {
      super(null, null, false, false);
      this.sum = sum;
    }

    public double[] sum() {
      return sum;
    }
  }

  /**
   * Starts on a block.
   *
   * @param route leads to the one range that is wanted; if it is not empty, {@link #addTop} ends in
   *     an {@link Arrival}
   * @param givenMeans the means inside the sample that the route ends at, or null to compute them
   */
  public void begin(StreamKey block, List<Hop> route, @Nullable List<double[]> givenMeans) {
    this.route = route;
    this.givenMeans = givenMeans == null ? null : givenMeans.iterator();
    depth = 0;
    key = null;
    active = lanes;
    draws = 0;

    tiles.seed(block);
  }

  /** Adds a block's tile of top-level samples, in its first {@code samples} lanes. */
  public void addTop(
      Sampler sampler,
      Term term,
      StreamKey block,
      long tile,
      int samples,
      int at,
      int weight,
      int out) {
    active = samples;
    StreamKey own = isHeavy(term) ? block.child(tile) : null;
    if (own != null) {
      tiles.seed(own);
    }
    sample(sampler, term, own, at, weight, out);
  }

  public long draws() {
    return draws;
  }

  /** How many lanes hold a sample. */
  int active() {
    return active;
  }

  void count(long drawsPerLane) {
    if (tiles.isRecording()) {
      return;
    }
    draws += drawsPerLane * active;
    sincePoll += drawsPerLane * lanes;
    if (sincePoll >= DRAWS_BETWEEN_POLLS) {
      tiles.notePace(sincePoll);
      sincePoll = 0;
      if (cancelled.getAsBoolean()) {
        throw new CancellationException();
      }
    }
  }

  void addMean(Sampler sampler, Mean mean, int at, int out) {
    if (key == null) {
      addTiles(sampler, mean, null, 0, Hop.tiles(mean, active, lanes), at, out);
    } else {
      addKeyedMean(sampler, mean, key, at, out);
    }
  }

  private void addKeyedMean(Sampler sampler, Mean mean, StreamKey sample, int at, int out) {
    int index = meansBegun++;
    int rows = mean.term().rows();
    Hop hop = depth < route.size() ? route.get(depth) : null;
    if (hop != null && hop.mean() != index) {
      return;
    }
    int sum = tiles.pushZeros(rows);
    if (hop != null) {
      depth++;
      draws = 0;
      sumRange(sampler, mean, sample.child(index), hop.from(), hop.to(), at, sum);
      throw new Arrival(tiles.read(sum, rows, active));
    } else if (givenMeans != null) {
      tiles.write(givenMeans.next(), sum, active);
    } else {
      sumRange(sampler, mean, sample.child(index), 0, Hop.tiles(mean, active, lanes), at, sum);
    }
    tiles.add(out, sum, rows);
    tiles.pop(sum);
  }

  private void sumRange(
      Sampler sampler, Mean mean, StreamKey meanKey, long from, long to, int at, int zeros) {
    if (to - from == 1 || mean.term().draws() * lanes * (double) (to - from) <= HEAVY) {
      StreamKey leaf = meanKey.child(from);
      tiles.seed(leaf);
      addTiles(sampler, mean, isHeavy(mean.term()) ? leaf : null, from, to, at, zeros);
      return;
    }
    long middle = Hop.middle(from, to);
    sumRange(sampler, mean, meanKey, from, middle, at, zeros);
    int secondHalf = tiles.pushZeros(mean.term().rows());
    sumRange(sampler, mean, meanKey, middle, to, at, secondHalf);
    tiles.add(zeros, secondHalf, mean.term().rows());
    tiles.pop(secondHalf);
  }

  private void addTiles(
      Sampler sampler, Mean mean, @Nullable StreamKey own, long from, long to, int at, int out) {
    int weight = mean.count() == 1 ? tiles.one() : tiles.constant(1 / mean.count());
    if (active == lanes || mean.count() == 1) {
      for (long tile = from; tile < to; tile++) {
        sample(sampler, mean.term(), own, at, weight, out);
      }
    } else {
      // Tiles a period apart hold the same points in the same lanes, so they are packed only once.
      long full = Math.min(to, ((long) mean.count()) * active / lanes);
      int period = active / Math.min(lanes, Integer.lowestOneBit(active));
      for (long tile = from; tile < Math.min(full, from + period); tile++) {
        addPacked(sampler, mean, own, tile, (full - tile + period - 1) / period, at, weight, out);
      }
      if (full < to) {
        addPacked(sampler, mean, own, full, 1, at, weight, out);
      }
    }
    if (mean.count() != 1) {
      tiles.pop(weight);
    }
  }

  /** With fewer points than lanes, a tile takes several samples of each. */
  private void addPacked(
      Sampler sampler,
      Mean mean,
      @Nullable StreamKey own,
      long tile,
      long times,
      int at,
      int weight,
      int out) {
    int points = active;
    int firstPoint = (int) (tile * lanes % points);
    int packed = tiles.push(pointRows);
    int samples = tiles.pushZeros(mean.term().rows());
    Packing.repeat(tiles, at, packed, pointRows, firstPoint, points);
    active = (int) Hop.samples(mean, points, lanes, tile, tile + 1);
    for (long done = 0; done < times; done++) {
      sample(sampler, mean.term(), own, packed, weight, samples);
    }
    Packing.fold(tiles, samples, out, mean.term().rows(), active, firstPoint, points);
    active = points;
    tiles.pop(packed);
  }

  private void sample(
      Sampler sampler, Term term, @Nullable StreamKey own, int at, int weight, int out) {
    StreamKey outerKey = key;
    int outerMeans = meansBegun;
    key = own;
    meansBegun = 0;
    // Means with keys of their own reseed the stream, which no tape holds.
    boolean oneStream = own == null || term.means().isEmpty();
    if (oneStream && replays.run(sampler, term, at, weight, out)) {
      count((long) term.draws());
    } else {
      term.sample(sampler, at, weight, out);
    }
    key = outerKey;
    meansBegun = outerMeans;
  }

  private boolean isHeavy(Term term) {
    return term.draws() * lanes > HEAVY;
  }
}

package mlp.internal.block;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import mlp.internal.path.Pairing;
import mlp.internal.scheme.Hop;
import mlp.internal.scheme.Mean;
import mlp.internal.scheme.Term;
import org.jspecify.annotations.Nullable;

/**
 * A block, or a range of tiles inside one of its samples. A piece that is too heavy for one task is
 * opened: a range into its halves, and a single tile into the means inside it. Whether and how far
 * a block is opened changes no bit of it.
 */
public final class Piece {
  /** Well above a leaf of {@code Summation}, so that every cut here is also one there. */
  private static final double LIGHT_DRAWS = 1 << 24;

  /** No piece needs to be smaller than this part of its round. */
  private static final double PARTS = 4096;

  /** A piece does at least this much work for each number that it sends to the driver. */
  private static final double DRAWS_PER_NUMBER = 4096;

  private final Block block;
  private final List<Hop> route;
  private final @Nullable Piece parent;
  private final double draws;
  private final int numbers;
  private final List<Piece> parts = new ArrayList<>();
  private final List<Outcome> finishedParts = new ArrayList<>();
  private boolean halved;

  private Piece(Block block, List<Hop> route, @Nullable Piece parent, double draws, int numbers) {
    this.block = block;
    this.route = route;
    this.parent = parent;
    this.draws = draws;
    this.numbers = numbers;
  }

  /** A block, opened as far as it takes to spread a round of so many draws evenly. */
  public static Piece of(Block block, Term term, int lanes, double roundDraws) {
    double draws = block.count() * term.draws() + lanes * term.preparationDraws();
    Piece whole = new Piece(block, List.of(), null, draws, 2 * term.rows());
    // A block of several tiles is light, or at most a thousandth of its term: see BlockSizes.
    // A difference is two samples on one stream, which must stay together.
    // Quasi-random samples are light, and their inner means take no keys for their points.
    if (block.points() == null
        && block.count() <= lanes
        && block.variant().pairing() != Pairing.DIFFERENCE) {
      whole.openTile(term, (int) block.count(), lanes, Math.max(LIGHT_DRAWS, roundDraws / PARTS));
    }
    return whole;
  }

  private boolean isLight(double limit) {
    return draws <= Math.max(limit, DRAWS_PER_NUMBER * numbers);
  }

  private void openTile(Term term, int points, int lanes, double limit) {
    if (isLight(limit) || term.preparationDraws() > 0) {
      return;
    }
    for (int index = 0; index < term.means().size(); index++) {
      Mean mean = term.means().get(index);
      addRange(
          route, new Hop(index, 0, Hop.tiles(mean, points, lanes)), mean, points, lanes, limit);
    }
  }

  private void addRange(List<Hop> above, Hop hop, Mean mean, int points, int lanes, double limit) {
    long samples = Hop.samples(mean, points, lanes, hop.from(), hop.to());
    List<Hop> way = Stream.concat(above.stream(), Stream.of(hop)).toList();
    Piece part =
        new Piece(block, way, this, samples * mean.term().draws(), points * mean.term().rows());
    parts.add(part);
    if (hop.to() - hop.from() == 1) {
      part.openTile(mean.term(), (int) samples, lanes, limit);
    } else if (!part.isLight(limit)) {
      long middle = Hop.middle(hop.from(), hop.to());
      part.halved = true;
      part.addRange(above, new Hop(hop.mean(), hop.from(), middle), mean, points, lanes, limit);
      part.addRange(above, new Hop(hop.mean(), middle, hop.to()), mean, points, lanes, limit);
    }
  }

  /** Visits the pieces that were not opened, in the order in which they are to be finished. */
  public void forEachLeaf(Consumer<Piece> visitor) {
    if (parts.isEmpty()) {
      visitor.accept(this);
    }
    parts.forEach(part -> part.forEachLeaf(visitor));
  }

  /**
   * Takes this piece's outcome, and puts together every piece above it that is now complete.
   *
   * @return the outcome of the block, or a failure; null while the block lacks parts
   */
  public @Nullable Outcome finish(Outcome outcome, Supplier<Worker> worker) {
    if (parent == null || outcome.failure() != null) {
      return outcome;
    }
    parent.finishedParts.add(outcome);
    return parent.finishedParts.size() < parent.parts.size()
        ? null
        : parent.finish(parent.assemble(worker), worker);
  }

  private Outcome assemble(Supplier<Worker> worker) {
    long drawn = finishedParts.stream().mapToLong(Outcome::draws).sum();
    List<double[]> sums = finishedParts.stream().map(Outcome::numbers).toList();
    finishedParts.clear();
    if (halved) {
      double[] sum = sums.get(0);
      for (int i = 0; i < sum.length; i++) {
        sum[i] += sums.get(1)[i];
      }
      return new Outcome(drawn, sum, null);
    }
    Outcome own = worker.get().run(block, route, sums);
    return new Outcome(drawn + own.draws(), own.numbers(), own.failure());
  }

  /** The whole block that it is part of. */
  public Piece root() {
    return parent == null ? this : parent.root();
  }

  public Block block() {
    return block;
  }

  public List<Hop> route() {
    return route;
  }

  public double draws() {
    return draws;
  }

  /** About the size of its outcome. */
  public long bytes() {
    return Double.BYTES * (numbers + 8L);
  }

  /** Its name in a checkpoint, among the pieces of one case. */
  public String name() {
    StringBuilder name = new StringBuilder(block.name());
    for (Hop hop : route) {
      name.append('/')
          .append(hop.mean())
          .append(' ')
          .append(hop.from())
          .append(' ')
          .append(hop.to());
    }
    return name.toString();
  }
}

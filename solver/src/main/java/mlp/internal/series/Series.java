package mlp.internal.series;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import mlp.internal.block.Block;
import mlp.internal.block.BlockSizes;
import mlp.internal.block.Moments;
import mlp.internal.block.Outcome;
import mlp.internal.block.Piece;
import mlp.internal.block.Scramblings;
import mlp.internal.block.Worker;
import mlp.internal.formula.Switches;
import mlp.internal.model.HiddenEvents;
import mlp.internal.model.Model;
import mlp.internal.path.Pairing;
import mlp.internal.quasi.Points;
import mlp.internal.scheme.Scheme;
import mlp.internal.scheme.Term;
import org.jspecify.annotations.Nullable;

/** The samples of one top-level term so far: its blocks from the first on, merged in order. */
public final class Series {
  private final Problem problem;
  private final Scheme.Variant variant;
  private final int repeat;
  private final int index;
  private final Term term;
  private final BlockSizes layout;
  private final int lanes;
  private final @Nullable Points points;
  private final List<Switches.Size> hidden;
  private Moments moments;

  /** Of the blocks that hold the gradient. */
  private Moments swept;

  private Scramblings scramblings = Scramblings.NONE;
  private Scramblings sweptScramblings = Scramblings.NONE;

  /** For quasi-random points, the squared error of each row at each power of two so far. */
  private final NavigableMap<Long, double[]> squaredErrors = new TreeMap<>();

  private long draws;

  public Series(Problem problem, Scheme.Variant variant, int repeat, int index) {
    this(problem, variant, repeat, index, null);
  }

  private Series(
      Problem problem, Scheme.Variant variant, int repeat, int index, @Nullable Points points) {
    this.points = points;
    Model model = problem.model(variant.resolution());
    this.problem = problem;
    this.variant = variant;
    this.repeat = repeat;
    this.index = index;
    this.term = variant.on(model).term(index);
    this.layout =
        new BlockSizes(
            term.draws(),
            term.rows(),
            model.hasAutomaticSteps() ? model.lanes() : 0,
            points != null);
    this.lanes = model.lanes();
    boolean seesFormulas = points != null && index < 2 && variant.pairing() == Pairing.NONE;
    this.hidden =
        seesFormulas
            ? HiddenEvents.sizes(model, index == Scheme.TERMINAL)
            : HiddenEvents.none(model);
    this.moments = Moments.none(term.rows(), model.closelyWatchedRows());
    this.swept = moments;
  }

  /** The same term under another variant, with random points and without samples. */
  public Series under(Scheme.Variant other) {
    return new Series(problem, other, repeat, index);
  }

  /** The same on quasi-random points, without samples. */
  public Series on(Points other) {
    return new Series(problem, variant, repeat, index, other);
  }

  public boolean isQuasi() {
    return points != null;
  }

  public Model model() {
    return problem.model(variant.resolution());
  }

  public Problem problem() {
    return problem;
  }

  public Scheme.Variant variant() {
    return variant;
  }

  public Term term() {
    return term;
  }

  public BlockSizes layout() {
    return layout;
  }

  public Moments moments() {
    return moments;
  }

  /** Of its mean, as measured. */
  public double squaredError(int row) {
    return points == null || count() == 0
        ? moments.squaredError(row)
        : (row < problem.model().unknowns() ? scramblings : sweptScramblings).squaredError(row);
  }

  /** Null for random points. */
  public @Nullable Spread spread() {
    if (points == null || count() == 0) {
      return null;
    }
    NavigableMap<Long, double[]> all = new TreeMap<>(squaredErrors);
    all.computeIfAbsent(count(), now -> presentErrors());
    return new Spread(
        all,
        IntStream.range(0, problem.model().unknowns()).mapToObj(scramblings::reaches).toList(),
        hidden);
  }

  private double[] presentErrors() {
    return IntStream.range(0, problem.model().quantities().rows())
        .mapToDouble(this::squaredError)
        .toArray();
  }

  public long count() {
    return moments.count();
  }

  /** By how much the variance of its gradient is above a sample's, since not all give one. */
  public double thinning() {
    return count() == 0 ? 1 : (double) count() / swept.count();
  }

  /** As counted. */
  public long draws() {
    return draws;
  }

  /** The draws that it takes to reach a count. */
  public double drawsUpTo(long count) {
    double total = Math.max(0, count - count()) * term.draws();
    if (term.preparationDraws() > 0) {
      for (long first = count(); first < count; first += layout.sizeAt(first)) {
        total += lanes * term.preparationDraws();
      }
    }
    return total;
  }

  /** The block that starts at a sample, cut off at {@code end}. */
  public Block blockAt(long first, long end) {
    return new Block(
        variant, repeat, index, first, Math.min(layout.sizeAt(first), end - first), points);
  }

  public Piece open(Block block, double roundDraws) {
    return Piece.of(block, term, lanes, roundDraws);
  }

  /** Merges the next block. */
  public void add(Block block, Outcome outcome) {
    Model model = model();
    double[] numbers = outcome.numbers();
    int cut = 2 * (term.rows() + moments.cubes().length);
    Moments more = Moments.of(block.count(), Arrays.copyOf(numbers, cut), moments.cubes().length);
    if (points != null && Worker.batchesGradient(model, block)) {
      for (int row = model.unknowns(); row < model.quantities().rows(); row++) {
        more.squares()[row] =
            Math.max(more.squares()[row], swept.variance(row) * (block.count() - 1));
      }
    }
    Scramblings means = Scramblings.of(block.count(), numbers, cut, model.unknowns());
    scramblings = scramblings.plus(means);
    boolean whole = swept.count() == count();
    moments = moments.plus(more);
    if (Worker.takesGradient(model, term, block)) {
      swept = whole ? moments : swept.plus(more);
      sweptScramblings = whole ? scramblings : sweptScramblings.plus(means);
    }
    if (swept.count() < count()) {
      moments = moments.withRowsOf(swept, model.unknowns(), model.quantities().rows());
    }
    if (points != null && Long.bitCount(count()) == 1) {
      squaredErrors.put(count(), presentErrors());
    }
    draws += outcome.draws();
  }
}

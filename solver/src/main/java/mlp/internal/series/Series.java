package mlp.internal.series;

import mlp.internal.block.Block;
import mlp.internal.block.BlockSizes;
import mlp.internal.block.Moments;
import mlp.internal.block.Outcome;
import mlp.internal.block.Piece;
import mlp.internal.block.Worker;
import mlp.internal.model.Model;
import mlp.internal.scheme.Scheme;
import mlp.internal.scheme.Term;

/** The samples of one top-level term so far: its blocks from the first on, merged in order. */
public final class Series {
  private final Problem problem;
  private final Scheme.Variant variant;
  private final int repeat;
  private final int index;
  private final Term term;
  private final BlockSizes layout;
  private final int lanes;
  private Moments moments;

  /** Of the blocks that hold the gradient. */
  private Moments swept;

  private long draws;

  public Series(Problem problem, Scheme.Variant variant, int repeat, int index) {
    Model model = problem.model(variant.resolution());
    this.problem = problem;
    this.variant = variant;
    this.repeat = repeat;
    this.index = index;
    this.term = variant.on(model).term(index);
    this.layout =
        new BlockSizes(term.draws(), term.rows(), model.hasAutomaticSteps() ? model.lanes() : 0);
    this.lanes = model.lanes();
    this.moments = Moments.none(term.rows(), model.closelyWatchedRows());
    this.swept = moments;
  }

  /** The same term under another variant, without samples. */
  public Series under(Scheme.Variant other) {
    return new Series(problem, other, repeat, index);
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
    return new Block(variant, repeat, index, first, Math.min(layout.sizeAt(first), end - first));
  }

  public Piece open(Block block, double roundDraws) {
    return Piece.of(block, term, lanes, roundDraws);
  }

  /** Merges the next block. */
  public void add(Block block, Outcome outcome) {
    Model model = problem.model(variant.resolution());
    Moments more = Moments.of(block.count(), outcome.numbers(), moments.cubes().length);
    boolean whole = swept.count() == count();
    moments = moments.plus(more);
    if (Worker.takesGradient(model, term, block)) {
      swept = whole ? moments : swept.plus(more);
    }
    if (swept.count() < count()) {
      moments = moments.withRowsOf(swept, model.unknowns(), model.quantities().rows());
    }
    draws += outcome.draws();
  }
}

package mlp.internal.scheme;

import java.util.List;

/**
 * A random estimate at a point, of which a scheme takes means.
 *
 * <p>So that a heavy sample can be computed in pieces, {@link #sample} draws all its own paths and
 * points first, then takes its means in the order of {@link #means}, and only then evaluates f. In
 * any other order a piece would find the stream in another state, or f at an unfinished mean, which
 * {@code BlocksTest} detects.
 */
public abstract class Term {
  private final int rows;
  private final List<Mean> means;

  private final int dimension;
  private final double draws;
  private final boolean straight;

  Term(int rows, int ownDraws, List<Mean> means) {
    this.rows = rows;
    this.dimension = ownDraws;

    this.means = means;
    double total = ownDraws;
    boolean single = true;
    for (Mean mean : means) {
      total += mean.draws();
      single &= mean.count() == 1 && mean.term().straight;
    }
    this.draws = total;
    this.straight = single;
  }

  /** The rows of a sample. */
  public final int rows() {
    return rows;
  }

  /** The means inside one sample. */
  public final List<Mean> means() {
    return means;
  }

  /** The random numbers that one sample takes before those of its means. */
  public final int dimension() {
    return dimension;
  }

  /** All random numbers of one sample. */
  public final double draws() {
    return draws;
  }

  /** Says whether all means within it are of one sample, so that each lane keeps to itself. */
  final boolean isStraight() {
    return straight;
  }

  /** The random numbers of {@link #prepare}, for each lane. */
  public double preparationDraws() {
    return 0;
  }

  /** Sets the anchors of the top-level point, once for each block. */
  public void prepare(Sampler sampler, int at) {}

  /** Adds one sample for each lane of the point, times the row {@code weight}, to {@code out}. */
  abstract void sample(Sampler sampler, int at, int weight, int out);
}

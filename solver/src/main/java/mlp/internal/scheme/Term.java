package mlp.internal.scheme;

import java.util.List;

/**
 * A random estimate at a point, of which a scheme takes means.
 *
 * <p>So that a heavy sample can be computed in pieces, {@link #sample} draws its own path first,
 * then takes its means in the order of {@link #means}, and only then evaluates f.
 */
public abstract class Term {
  private final int rows;
  private final List<Mean> means;
  private final int ownDraws;
  private final double draws;

  Term(int rows, int ownDraws, List<Mean> means) {
    this.rows = rows;
    this.ownDraws = ownDraws;
    this.means = means;
    double total = ownDraws;
    for (Mean mean : means) {
      total += mean.draws();
    }
    this.draws = total;
  }

  /** The rows of a sample. */
  public final int rows() {
    return rows;
  }

  /** The means inside one sample. */
  public final List<Mean> means() {
    return means;
  }

  /** The random numbers of one sample. */
  public final double draws() {
    return draws;
  }

  /** Those of them that are not in its means. */
  final int ownDraws() {
    return ownDraws;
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

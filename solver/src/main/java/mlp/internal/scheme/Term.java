package mlp.internal.scheme;

import java.util.List;
import mlp.internal.model.Model;
import mlp.internal.path.Dynamics;
import mlp.internal.quasi.Shape;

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

  private final double paths;
  private final double draws;
  private final boolean straight;

  Term(int rows, int ownDraws, List<Mean> means) {
    this.rows = rows;

    this.means = means;
    double total = ownDraws;
    double walked = 1;
    boolean single = true;
    for (Mean mean : means) {
      total += mean.draws();
      walked += mean.count() * mean.term().paths;
      single &= mean.count() == 1 && mean.term().straight;
    }
    this.draws = total;
    this.paths = walked;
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

  /** Where its noise can be quasi-random. The marks of a second point come between the paths. */
  public final Shape shape(Model model) {
    Dynamics path = model.dynamics();
    int rows = path.drawnSteps() * path.normalsPerStep();
    return model.layout().nonlocal()
        ? Shape.of(path.drawnSteps(), path.normalsPerStep(), 1, path.drawsPerPath() - rows + 1)
        : Shape.of(
            path.drawnSteps(), path.normalsPerStep(), paths, Math.max(0, draws - paths * rows));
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

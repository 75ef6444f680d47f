package mlp.internal.difference;

import java.io.Serializable;
import mlp.internal.block.Block;
import mlp.internal.block.Replicas;
import mlp.internal.kernel.Kernels;
import mlp.internal.model.Model;
import mlp.internal.model.NumericalFailure;
import mlp.internal.path.Pairing;
import mlp.internal.path.Resolution;
import mlp.internal.scheme.Scheme;
import mlp.internal.series.Problem;
import org.jspecify.annotations.Nullable;

/** The terminal term plus level 0 of a job's own equation and of its twins, for {@link Widths}. */
final class FewSamples implements Serializable {
  private static final long serialVersionUID = 1;

  /** Tuned: the samples of each take about so many draws, within these counts. */
  private static final double DRAWS = 1 << 15;

  private static final int FEWEST = 128;
  private static final int MOST = 1024;

  final Problem problem;

  private final Scheme.Variant variant;
  private final int count;

  /** Set if the case itself fails on such paths. All samples are then 0, and so fit any width. */
  private boolean blind;

  private final double[][] own;

  /** The problem has no transforms. */
  FewSamples(Problem problem) {
    this.problem = problem;
    this.variant =
        Scheme.Variant.PLAIN.paired(
            Pairing.NONE, problem.model().paths().hasGivenSteps() ? Resolution.PROBED.cells() : 0);
    Model model = problem.model(variant.resolution());
    this.count =
        Integer.highestOneBit(
            (int) Math.max(FEWEST, Math.min(MOST, DRAWS / model.dynamics().drawsPerPath())));
    double[][] samples;
    try {
      samples = sample(problem, null, 0);
    } catch (Unavailable onLongSteps) {
      blind = true;
      samples = sample(problem, null, 0);
    }
    this.own = samples;
  }

  double[][] of(Direction direction, double offset) {
    return offset == 0 ? own : sample(Twins.at(problem, direction, offset), null, 0);
  }

  double[][] of(Shifts shifts, double offset) {
    return offset == 0 ? own : sample(problem, shifts, offset);
  }

  /** Indexed [unknown][sample], in the scale of the samples. */
  private double[][] sample(Problem twin, @Nullable Shifts shifts, double offset) {
    Model model = problem.model(variant.resolution());
    double[][] sums = new double[model.unknowns()][count];
    int lanes = model.lanes();
    for (int term = 0; !blind && term < (twin.model().hasLargeLevels() ? 2 : 1); term++) {
      Replicas replicas =
          new Replicas(new Block(variant, 0, term, 0, count), 0, Kernels.atHand(), () -> {});
      Shifts.Signs signs = shifts == null ? null : shifts.new Signs(replicas.spareKey(), lanes);
      try {
        Replicas.Replica replica = replicas.add(twin::model, false);
        for (int first = 0; first < count; first += lanes) {
          int samples = Math.min(lanes, count - first);
          replicas.startTile(first, samples);
          if (signs != null) {
            signs.next(replica.cells(), replica.x());
            signs.shift(offset, replica.cells(), replica.x());
          }
          double[] cells = replica.sample();
          for (int k = 0; k < sums.length; k++) {
            for (int lane = 0; lane < samples; lane++) {
              sums[k][first + lane] += cells[replica.out + k * lanes + lane];
            }
          }
        }
      } catch (NumericalFailure failure) {
        throw new Unavailable(failure.reason());
      }
    }
    return sums;
  }
}

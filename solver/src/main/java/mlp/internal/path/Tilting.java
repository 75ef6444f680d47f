package mlp.internal.path;

import mlp.internal.operator.Jumps;
import mlp.internal.operator.Latent;
import mlp.internal.operator.Tilt;
import mlp.internal.step.TiltedJumps;
import org.jspecify.annotations.Nullable;

/**
 * How a {@link Tilt} acts on a chain. The steps are cut into equal runs, the <em>pieces</em>, and
 * each piece gets a constant drift. The fine and the coarse path of a pair have the same pieces,
 * and so the same weight.
 *
 * @param jumps null unless they are tilted too
 * @param stride the steps that one step of the coarse path is made of
 * @param remaining the time that remains at the case's point
 */
record Tilting(Tilt tilt, Latent layout, @Nullable Jumps jumps, int stride, double remaining) {
  /** Tuned by timing: a number in a loop over the lanes, as {@code Program.work} counts it. */
  private static final double NUMBER_WORK = 30;

  double work() {
    return NUMBER_WORK * (2.0 * layout.size() + tilt.work());
  }

  /** Those of a {@link Steering} in a path's tile. */
  int rows() {
    return 2 + layout.pieces() + 2 * layout.normals() + TiltedJumps.rows(layout);
  }

  int pieceOf(int step, int steps) {
    return step / stride * layout.pieces() / (steps / stride);
  }
}

package mlp.internal.path;

import java.util.Arrays;
import java.util.stream.IntStream;
import mlp.internal.operator.Boundary;
import mlp.internal.operator.Box;
import mlp.internal.operator.Sde;
import mlp.internal.sigma.Mixing;
import mlp.internal.spec.Key;
import mlp.internal.step.AbsorbingWall;
import mlp.internal.step.FirstPassage;
import mlp.internal.step.ReflectingWall;
import org.jspecify.annotations.Nullable;

/** Says when walls leave a path its one exact step, and gives their effects on a step. */
final class WallChoice {
  /** With more images than these, hardly any path survives, and their sum is rounding error. */
  private static final int MOST_IMAGES = 32;

  /** Tuned: each image takes a varying value eight times, so beyond these, steps are cheaper. */
  private static final int MOST_IMAGES_OF_HITS = 12;

  private final Boundary walls;
  private final Sde sde;
  private final double[] start;
  private final double remaining;

  WallChoice(Boundary walls, Sde sde, double[] start, double remaining) {
    this.walls = walls;
    this.sde = sde;
    this.start = start;
    this.remaining = remaining;
  }

  /** Of a process with constant coefficients in its chart; empty if there is none. */
  String obstacleToOneStep() {
    Box absorbing = walls.absorbing();
    Box reflecting = walls.reflecting();
    int walled = absorbing == null ? 0 : absorbing.walled().length;
    if (!sde.isDiagonal() && (walled > 1 || reflecting != null)) {
      return "a wall with correlation";
    } else if (walled > 1 && walls.hasVaryingValue()) {
      return "a value that varies on the walls of several coordinates";
    } else if (absorbing != null
        && images(unfolded(absorbing))
            > (walls.hasVaryingValue() ? MOST_IMAGES_OF_HITS : MOST_IMAGES)) {
      return "so narrow a box";
    }
    double[] drift = sde.values(Key.DRIFT);
    Mixing mixing = sde.volatility.mixing();
    boolean drifts =
        reflecting != null
            && Arrays.stream(reflecting.walled())
                .anyMatch(i -> drift[i] != sde.chart.curvature() * mixing.variance(i) / 2);
    return drifts ? "a reflecting wall with a drift" : "";
  }

  /** Null if none absorbs. Its normal numbers follow so many of the diffusion's. */
  @Nullable AbsorbingWall absorbing(boolean stepped, int normals) {
    if (walls.absorbing() == null) {
      return null;
    }
    Box box = stepped ? walls.absorbing() : unfolded(walls.absorbing());
    boolean readsPlace = walls.values().stream().anyMatch(value -> value.reads(Sde.X));
    FirstPassage passage =
        walls.hasVaryingValue() ? new FirstPassage(normals, readsPlace, walls.reflecting()) : null;
    return new AbsorbingWall(box, stepped ? 0 : images(box), walls.values(), start, passage);
  }

  @Nullable ReflectingWall reflecting(boolean stepped) {
    return walls.reflecting() == null ? null : new ReflectingWall(walls.reflecting(), !stepped);
  }

  private Box unfolded(Box absorbing) {
    return walls.reflecting() == null ? absorbing : absorbing.unfolded(walls.reflecting());
  }

  private int images(Box box) {
    Mixing mixing = sde.volatility.mixing();
    return AbsorbingWall.imagesFor(
        IntStream.range(0, sde.dimension)
            .mapToDouble(i -> box.width(i) / Math.sqrt(mixing.variance(i) * remaining))
            .min()
            .orElseThrow());
  }
}

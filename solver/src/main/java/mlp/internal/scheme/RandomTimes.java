package mlp.internal.scheme;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import mlp.internal.formula.Routine;
import mlp.internal.kernel.Workspace;

/**
 * The random times of the coupled scheme where f does not read ∇u, for a recursion of one's own.
 */
public final class RandomTimes {
  private final Workspace tiles;
  private final Map<TimeDensity, Routine> laws = new EnumMap<>(TimeDensity.class);
  private final int timing;

  public RandomTimes(Workspace tiles) {
    this.tiles = tiles;
    Sampler.DENSITIES.forEach((density, program) -> laws.put(density, program.bind(tiles)));
    this.timing = tiles.push(Leg.TILT + 1);
  }

  /** Writes √r, √(1 − r) and 1/ϱ, for a time r between 0 and 1. */
  public void draw(int level, boolean weighted, int out) {
    tiles.fill(tiles.row(timing, Leg.TILT), 1, Coupled.tilt(level, weighted));
    tiles.uniforms(tiles.row(timing, Leg.UNIFORM));
    Objects.requireNonNull(laws.get(Coupled.density(level, weighted)))
        .run(tiles.one(), out, tiles.row(out, 1), tiles.one(), timing);
    tiles.copy(timing, tiles.row(out, 2), 1);
  }
}

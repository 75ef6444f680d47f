package mlp.internal.scheme;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import mlp.internal.fusion.Replay;
import mlp.internal.kernel.Fuser;
import mlp.internal.kernel.Tape;
import mlp.internal.kernel.Workspace;
import org.jspecify.annotations.Nullable;

/** Finds the terms whose samples can be fused, by running one on a tape. */
final class Replays {
  /** A longer sample has no passes worth compiling one by one. */
  private static final int LONGEST = 400;

  private final Workspace tiles;
  private final int pointRows;
  private final int endOfConstants;
  private final IdentityHashMap<Term, Optional<Replay>> known = new IdentityHashMap<>();
  private boolean enabled;

  /** All that the workspace holds by now must stay as it is. */
  Replays(Workspace tiles, int pointRows) {
    this.tiles = tiles;
    this.pointRows = pointRows;
    this.endOfConstants = tiles.push(0);
  }

  void setEnabled(boolean enabled) {
    this.enabled = enabled;
  }

  /** Adds a sample to {@code out}, or returns false, having changed nothing. */
  boolean run(Sampler sampler, Term term, int at, int weight, int out) {
    Fuser fuser = tiles.kernel().fuser();
    if (!enabled || fuser == null || !term.isStraight()) {
      return false;
    }
    Optional<Replay> replay = known.get(term);
    if (replay == null) {
      replay =
          Optional.ofNullable(record(sampler, term, at, out))
              .map(tape -> new Replay(tiles, fuser, tape, (long) term.draws(), 1));
      known.put(term, replay);
    }
    return replay.isPresent() && replay.get().run(at, weight, 0, 0, out);
  }

  private Tape.@Nullable Notes record(Sampler sampler, Term term, int at, int out) {
    int weight = tiles.push(1);
    Tape.Bounds bounds =
        new Tape.Bounds(
            endOfConstants,
            List.of(
                new Tape.Span(Tape.Region.POINT, at, tiles.row(at, pointRows)),
                new Tape.Span(Tape.Region.SUM, out, tiles.row(out, term.rows())),
                new Tape.Span(Tape.Region.WEIGHT, weight, tiles.row(weight, 1))),
            tiles.push(0),
            LONGEST);
    enabled = false;
    Tape.Notes tape = tiles.record(bounds, () -> term.sample(sampler, at, weight, out));
    enabled = true;
    tiles.pop(weight);
    return tape;
  }
}

package mlp.internal.formula;

import java.util.ArrayList;
import java.util.List;
import mlp.internal.fusion.Replay;
import mlp.internal.kernel.Fuser;
import mlp.internal.kernel.Tape;
import mlp.internal.kernel.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * A routine that runs again and again, as a time step does. Once that pays, its operations run in a
 * few loops, with the same bits. It reads its first four arguments, and only writes the fifth.
 */
final class FusedRoutine implements Routine {
  /** Tuned: planning a longer one takes more than a few milliseconds. */
  private static final int LONGEST = 1200;

  /** Tuned: the step sizes of a run, each fine and coarse, differ only in their constants. */
  private static final int KIN = 16;

  private static final List<Tape.Region> REGIONS =
      List.of(
          Tape.Region.POINT,
          Tape.Region.WEIGHT,
          Tape.Region.THIRD,
          Tape.Region.FOURTH,
          Tape.Region.SUM);

  private final TileProgram program;
  private final Workspace tiles;
  private final Routine plain;
  private final int endOfConstants;
  private boolean recorded;
  private @Nullable Replay replay;

  FusedRoutine(TileProgram program, Workspace tiles) {
    this.program = program;
    this.tiles = tiles;
    this.plain = new TileRoutine(program, tiles);
    this.endOfConstants = tiles.push(0);
  }

  @Override
  public void run(int first, int second, int third, int fourth, int fifth) {
    if (!recorded && !tiles.isRecording()) {
      recorded = true;
      replay = record();
    }
    if (replay == null || tiles.isRecording() || !replay.run(first, second, third, fourth, fifth)) {
      plain.run(first, second, third, fourth, fifth);
    }
  }

  private @Nullable Replay record() {
    Fuser fuser = tiles.kernel().fuser();
    if (fuser == null) {
      return null;
    }
    int[] slots = new int[REGIONS.size()];
    List<Tape.Span> spans = new ArrayList<>();
    for (int slot = 0; slot < slots.length; slot++) {
      slots[slot] = tiles.push(program.rowsOf(slot));
      spans.add(new Tape.Span(REGIONS.get(slot), slots[slot], tiles.push(0)));
    }
    Tape.Notes tape =
        tiles.record(
            new Tape.Bounds(endOfConstants, spans, tiles.push(0), LONGEST),
            () -> plain.run(slots[0], slots[1], slots[2], slots[3], slots[4]));
    tiles.pop(slots[0]);
    return tape == null ? null : new Replay(tiles, fuser, tape, 0, KIN);
  }
}

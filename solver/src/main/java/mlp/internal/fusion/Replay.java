package mlp.internal.fusion;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import mlp.internal.kernel.Fuser;
import mlp.internal.kernel.Tape;
import mlp.internal.kernel.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * One thread's way to run samples of one kind fused, once that pays.
 *
 * <p>All threads and cases with the same tape share one plan, and add up their work towards it.
 */
public final class Replay {

  private static final int MOST_KINDS = 1000;
  private static final Map<Key, Kind> KINDS = new ConcurrentHashMap<>();

  /** A failed check costs about as much as so many samples gain. */
  private static final int SETBACK = 4;

  private static final int MOST_CREDIT = 64;

  private record Key(Fuser fuser, int lanes, List<Tape.Entry> tape, int scratchRows) {}

  /** Threads race on the count of work, which can only move the moment of planning. */
  private static final class Kind {
    private final Key key;
    private final long cells;
    private long work;
    private boolean planned;
    private volatile @Nullable FusedPlan plan;

    Kind(Key key, long cells) {
      this.key = key;
      this.cells = cells;
    }

    void noteSample() {
      if (!planned) {
        work += cells;
        if (work >= key.fuser().patience()) {
          makePlan();
        }
      }
    }

    private synchronized void makePlan() {
      if (!planned) {
        planned = true;
        try {
          plan = Planner.plan(key.tape(), key.scratchRows(), key.lanes(), key.fuser());
        } catch (Unfit unfit) {
          plan = null;
        }
      }
    }
  }

  private final Kind kind;
  private final Frame frame;
  private int credit = MOST_CREDIT;

  /**
   * For the samples that do what a tape says.
   *
   * @param draws those of one sample in each lane
   * @param kin about how many kinds will share its loops, and so the price of compiling them
   */
  public Replay(Workspace tiles, Fuser fuser, Tape.Notes tape, long draws, int kin) {
    if (KINDS.size() > MOST_KINDS) {
      KINDS.clear();
    }
    Key key = new Key(fuser, tiles.lanes(), tape.entries(), tape.scratchRows());
    this.kind =
        KINDS.computeIfAbsent(key, k -> new Kind(key, kin * (draws + rows(tape)) * tiles.lanes()));
    this.frame = new Frame(tiles, tape.matrices());
  }

  private static long rows(Tape.Notes tape) {
    long rows = 0;
    for (Tape.Entry entry : tape.entries()) {
      rows += entry.rows();
    }
    return rows;
  }

  /** Adds a sample to the sum, or returns false, having changed nothing. */
  public boolean run(int point, int weight, int third, int fourth, int sum) {
    kind.noteSample();
    FusedPlan plan = kind.plan;
    if (plan == null || credit < 0 || !plan.isReady()) {
      return false;
    }
    frame.place(point, weight, third, fourth, sum);
    boolean passed = plan.run(frame);
    credit = passed ? Math.min(MOST_CREDIT, credit + 1) : credit - SETBACK;
    return passed;
  }
}

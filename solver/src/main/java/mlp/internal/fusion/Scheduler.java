package mlp.internal.fusion;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import mlp.internal.kernel.Pass;
import mlp.internal.kernel.Tape;

/**
 * Groups the values of a sample into few passes, and chooses which to keep in memory between them.
 *
 * <p>A goal is a value that a stage must be found for: a draw, a fold, a check, a write, or what
 * one of another shape reads. All else is computed where a goal needs it. The writes come after
 * every check, so that a sample whose check fails has changed nothing.
 */
final class Scheduler {
  /** A tile of so many plain operations is computed again sooner than stored and loaded. */
  private static final int CHEAP = 4;

  /**
   * One loop, or one value that {@link TracedValue#isApart}.
   *
   * @param computed each after its arguments
   * @param kept those of them that later stages read
   * @param live all that later stages read from memory
   */
  record Stage(
      int shape, List<TracedValue> computed, Set<TracedValue> kept, Set<TracedValue> live) {}

  private final Set<TracedValue> goals = new HashSet<>();
  private final List<TracedValue> pending = new ArrayList<>();
  private final Set<TracedValue> inMemory = new HashSet<>();

  private Scheduler(List<TracedValue> values) {
    Set<TracedValue> needed = new HashSet<>();
    for (int id = values.size() - 1; id >= 0; id--) {
      TracedValue value = values.get(id);
      if (needed.contains(value) || isEffect(value)) {
        needed.add(value);
        needed.addAll(value.arguments);
      }
    }
    for (TracedValue value : values) {
      if (needed.contains(value)) {
        findGoals(value);
      }
    }
    pending.addAll(goals);
    pending.sort(Comparator.comparingInt(goal -> goal.id));
  }

  static List<Stage> schedule(List<TracedValue> values) {
    Scheduler scheduler = new Scheduler(values);
    List<Stage> stages = new ArrayList<>();
    while (!scheduler.pending.isEmpty()) {
      stages.add(scheduler.nextStage());
    }
    return stages;
  }

  private static boolean isEffect(TracedValue value) {
    return value.kind instanceof TracedValue.Drawn
        || value.kind instanceof TracedValue.Checked
        || value.kind instanceof TracedValue.Written;
  }

  private void findGoals(TracedValue value) {
    Unfit.unless(!(value.kind instanceof TracedValue.Unset));
    if (isEffect(value) || value.isApart() || value.kind instanceof TracedValue.Folded) {
      goals.add(value);
    }
    for (TracedValue argument : value.arguments) {
      boolean loadable =
          argument.kind instanceof TracedValue.Given || (argument.isLiteral() && !value.isApart());
      if (!loadable && (value.isApart() || argument.rows != value.shape())) {
        goals.add(argument);
      }
    }
    while (!value.isApart() && cost(cone(value)) > Pass.BUDGET) {
      TracedValue heaviest = null;
      for (TracedValue argument : value.arguments) {
        if (!goals.contains(argument)
            && argument.kind instanceof TracedValue.Mapped
            && (heaviest == null || cost(cone(argument)) > cost(cone(heaviest)))) {
          heaviest = argument;
        }
      }
      if (heaviest == null) {
        break;
      }
      goals.add(heaviest);
    }
  }

  /** A value and all that is computed along with it: down to leaves, goals and memory. */
  private Set<TracedValue> cone(TracedValue value) {
    Set<TracedValue> cone = new LinkedHashSet<>();
    gather(value, cone);
    return cone;
  }

  private void gather(TracedValue value, Set<TracedValue> cone) {
    for (TracedValue argument : value.arguments) {
      if (!isBoundary(argument) && !cone.contains(argument)) {
        gather(argument, cone);
      }
    }
    cone.add(value);
  }

  private boolean isBoundary(TracedValue value) {
    return value.kind instanceof TracedValue.Given
        || goals.contains(value)
        || inMemory.contains(value);
  }

  /** Of computing these values, loading what else they read, and storing the goals. */
  private int cost(Set<TracedValue> computed) {
    Set<TracedValue> loaded = new HashSet<>();
    int cost = 0;
    for (TracedValue value : computed) {
      cost +=
          value.cost()
              + (value.kind instanceof TracedValue.Mapped && goals.contains(value) ? 1 : 0);
      for (TracedValue argument : value.arguments) {
        cost += !computed.contains(argument) && loaded.add(argument) ? 1 : 0;
      }
    }
    return cost;
  }

  private Stage nextStage() {
    TracedValue first = pending.get(0);
    Set<TracedValue> computed = cone(first);
    boolean checksDone =
        pending.stream().noneMatch(goal -> goal.kind instanceof TracedValue.Checked);
    for (TracedValue goal : first.isApart() ? List.<TracedValue>of() : pending) {
      if (!goal.isApart()
          && goal.shape() == first.shape()
          && (checksDone || !(goal.kind instanceof TracedValue.Written))) {
        Set<TracedValue> more = new LinkedHashSet<>(computed);
        more.addAll(cone(goal));
        if (isReady(more) && cost(more) <= Pass.BUDGET) {
          computed = more;
        }
      }
    }
    pending.removeAll(computed);
    Set<TracedValue> live = new HashSet<>();
    Set<TracedValue> seen = new HashSet<>();
    for (TracedValue goal : pending) {
      findLive(goal, computed, seen, live);
    }
    Set<TracedValue> kept = new HashSet<>(live);
    kept.retainAll(computed);
    inMemory.addAll(kept);
    requireUnread(computed, seen);
    return new Stage(first.shape(), List.copyOf(computed), kept, live);
  }

  /** Says whether all that these values read is at hand. A fold is so only after its loop. */
  private boolean isReady(Set<TracedValue> values) {
    for (TracedValue value : values) {
      for (TracedValue argument : value.arguments) {
        boolean inRegister =
            values.contains(argument) && !(argument.kind instanceof TracedValue.Folded);
        if (!inRegister
            && !inMemory.contains(argument)
            && !(argument.kind instanceof TracedValue.Given)) {
          return false;
        }
      }
    }
    return true;
  }

  private void findLive(
      TracedValue value, Set<TracedValue> computed, Set<TracedValue> seen, Set<TracedValue> live) {
    for (TracedValue argument : value.arguments) {
      if (!seen.add(argument)) {
        continue;
      }
      if (inMemory.contains(argument)
          || (computed.contains(argument) && isWorthKeeping(argument))) {
        live.add(argument);
      } else {
        findLive(argument, computed, seen, live);
      }
    }
  }

  private boolean isWorthKeeping(TracedValue value) {
    if (goals.contains(value) || value.isLeaf()) {
      return goals.contains(value);
    }
    int operations = 0;
    for (TracedValue part : cone(value)) {
      operations += part.isLeaf() ? 0 : part.cost();
    }
    return value.rows == 1 || operations > CHEAP;
  }

  /**
   * No later stage may read rows of the sum that this one overwrites. A loop over tiles may read
   * them itself only as it writes them, since it would else meet its own stores.
   */
  private static void requireUnread(Set<TracedValue> computed, Set<TracedValue> readLater) {
    for (TracedValue write : computed) {
      if (write.kind instanceof TracedValue.Written written) {
        for (TracedValue read : readLater) {
          Unfit.unless(!overlaps(read, written.row(), write.rows));
        }
        TracedValue.Kind inPlace = new TracedValue.Given(Tape.Region.SUM, written.row());
        for (TracedValue value : computed) {
          for (TracedValue read : value.arguments) {
            Unfit.unless(
                !overlaps(read, written.row(), write.rows)
                    || (read.kind.equals(inPlace) && read.rows == write.rows));
          }
        }
      }
    }
  }

  private static boolean overlaps(TracedValue read, int row, int rows) {
    return read.kind instanceof TracedValue.Given given
        && given.region() == Tape.Region.SUM
        && given.row() < row + rows
        && row < given.row() + read.rows;
  }
}

package mlp.internal.engine;

import java.util.stream.IntStream;

/** Sizes tasks by how fast the latest ones ran. That decides where work runs, never what it is. */
public final class Pace {
  /** Long enough to dwarf the cost of starting a task, short enough to lose little to a kill. */
  private static final double LONGEST_SECONDS = 2;

  private static final double SHORTEST_SECONDS = 0.04;

  /** What a driver takes to start a task. With many cores, tasks must be long for it to keep up. */
  private static final double START_SECONDS = 0.003;

  /**
   * A choice: a time limit cancels the running tasks, and so wastes about this part of the time.
   */
  private static final double PART_OF_TIME_LEFT = 1.0 / 16;

  private static final int TASKS_PER_CORE = 48;

  /**
   * A wave's tail is cut into this many tasks for each core, again and again, so all end together.
   */
  private static final int TAPER = 2;

  private final int partitions;
  private double workPerSecond;
  private boolean measured;
  private double work;
  private double seconds;

  /** Work is in any unit. With {@code partitions} above 0, each wave has that many even tasks. */
  public Pace(double guessedWorkPerSecond, int partitions) {
    this.workPerSecond = guessedWorkPerSecond;
    this.partitions = partitions;
  }

  /** The work that the next wave should hold. The first is short, since its pace is a guess. */
  public double waveWork(int cores) {
    int tasks = partitions > 0 ? partitions : (measured ? TASKS_PER_CORE : 1) * cores;
    return tasks * LONGEST_SECONDS * workPerSecond;
  }

  /** Cuts a row of items into tasks; task i has those from the i-th cut up to the next. */
  public int[] cut(double[] items, int cores) {
    return cut(items, cores, Double.POSITIVE_INFINITY);
  }

  /** The same, for tasks that will be cancelled after so many seconds. */
  public int[] cut(double[] items, int cores, double secondsLeft) {
    double left = 0;
    for (double item : items) {
      left += item;
    }
    double longestSeconds = Math.min(LONGEST_SECONDS, PART_OF_TIME_LEFT * secondsLeft);
    double longest = Math.max(longestSeconds, 3 * START_SECONDS * cores) * workPerSecond;
    double shortest =
        Math.min(Math.max(SHORTEST_SECONDS, START_SECONDS * cores) * workPerSecond, left / cores);
    IntStream.Builder cuts = IntStream.builder().add(0);
    for (int next = 0, tasks = 0; next < items.length; tasks++) {
      double size =
          partitions > 0
              ? left / Math.max(1, partitions - tasks)
              : Math.max(shortest, Math.min(longest, left / (TAPER * cores)));
      double held = 0;
      do {
        held += items[next++];
      } while (next < items.length && (tasks + 1 == partitions || held + items[next] / 2 <= size));
      left -= held;
      cuts.add(next);
    }
    return cuts.build().toArray();
  }

  public void record(double taskWork, long nanos) {
    work += taskWork;
    seconds += nanos / 1e9;
  }

  /** Older waves fade, since the JVMs warm up and the cases change. */
  public void endWave() {
    if (seconds > 0 && work > 0) {
      workPerSecond = work / seconds;
      measured = true;
      work /= 4;
      seconds /= 4;
    }
  }
}

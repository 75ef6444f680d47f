package mlp.internal.step;

import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;

/** A {@link ShiftedGrid} whose break points include dates, so that a step ends on each. */
public final class DatedGrid implements TimeGrid {
  // The rows of the clock after the inner grid's: T − t at the dates around the step, and the
  // later.
  private static final int PREVIOUS = 0;
  private static final int NEXT = 1;
  private static final int DATE = 2;

  /** A break point within this part of the horizon of a date is that date. */
  private static final double SAME = 1e-11;

  private final ShiftedGrid inner;
  private final double horizon;
  private final double[] dates;

  /** For each stretch, and then for the end, how many dates lie before it. */
  private final int[] datesBefore;

  /**
   * Where a step stands among the dates of its path.
   *
   * @param date the next one
   * @param reached 1 if that lies on the path, and else 0
   * @param late 1 if the path has passed a date before the step, and else 0
   * @param share the step's part of the time up to the path's first date, or 0 if it is late
   * @param rest the part of that time which follows the step
   */
  public record Standing(Node date, Node reached, Node late, Node share, Node rest) {}

  /** The dates rise. The other break points are values of T − t. */
  public DatedGrid(
      double[] dates,
      double[] breaks,
      double horizon,
      int coarseCells,
      boolean fine,
      boolean shifted) {
    this.dates = dates;
    this.horizon = horizon;
    NavigableMap<Double, Boolean> isDate = new TreeMap<>();
    Arrays.stream(dates).forEach(date -> isDate.put(horizon - date, true));
    Arrays.stream(breaks)
        .filter(
            time ->
                isDate.subMap(time - SAME * horizon, time + SAME * horizon).values().stream()
                    .noneMatch(date -> date))
        .forEach(time -> isDate.put(time, false));
    this.datesBefore = new int[isDate.size() + 2];
    int stretch = 0;
    for (boolean date : isDate.descendingMap().values()) {
      datesBefore[stretch + 1] = datesBefore[stretch] + (date ? 1 : 0);
      stretch++;
    }
    datesBefore[stretch + 1] = dates.length;
    double[] all = isDate.descendingKeySet().stream().mapToDouble(Double::doubleValue).toArray();
    this.inner = new ShiftedGrid(all, coarseCells, fine, shifted);
  }

  /** The index of the date on which a step ends, or −1. */
  public int dateAfter(int step) {
    int stretch = inner.stretchOf(step);
    boolean ends =
        inner.stretchOf(step + 1) > stretch && datesBefore[stretch + 1] > datesBefore[stretch];
    return ends ? datesBefore[stretch] : -1;
  }

  public double date(int index) {
    return dates[index];
  }

  public Standing standing(Graph graph, int slot) {
    IntFunction<Node> row = index -> graph.argument(slot, inner.rows() + index, Node.SCALAR);
    Node zero = graph.constant(0);
    Node start = inner.startOfPath(graph, slot);
    Node duration = inner.durationOfPath(graph, slot);
    Node ahead = graph.subtract(start, row.apply(NEXT));
    Node comes = graph.map(Op.LESS, zero, ahead);
    Node late = graph.map(Op.LESS, row.apply(PREVIOUS), start);
    Node early = graph.multiply(comes, graph.subtract(graph.constant(1), late));
    Node stretch = graph.divide(duration, graph.map(Op.MIN, ahead, duration));
    Tick tick = tick(graph, slot);
    Node passed = graph.multiply(stretch, graph.subtract(graph.constant(1), tick.rest()));
    return new Standing(
        row.apply(DATE),
        graph.multiply(comes, graph.map(Op.LESS_OR_EQUAL, ahead, duration)),
        late,
        graph.map(Op.GATE, early, graph.multiply(stretch, tick.share())),
        graph.map(Op.GATE, early, graph.subtract(graph.constant(1), passed)));
  }

  @Override
  public Tick tick(Graph graph, int slot) {
    return inner.tick(graph, slot);
  }

  @Override
  public int steps() {
    return inner.steps();
  }

  @Override
  public int rows() {
    return inner.rows() + DATE + 1;
  }

  @Override
  public int draws() {
    return inner.draws();
  }

  @Override
  public Clocks bind(Workspace tiles) {
    Clocks clocks = inner.bind(tiles);
    return new Clocks() {
      @Override
      public void start(int from, int path, int own) {
        clocks.start(from, path, own);
      }

      @Override
      public int at(int own, int step) {
        int next = datesBefore[inner.stretchOf(step)];
        int rows = tiles.row(own, inner.rows());
        double date = next < dates.length ? dates[next] : horizon;
        tiles.fill(
            tiles.row(rows, PREVIOUS), 1, next == 0 ? Double.MAX_VALUE : horizon - dates[next - 1]);
        tiles.fill(tiles.row(rows, NEXT), 1, horizon - date);
        tiles.fill(tiles.row(rows, DATE), 1, date);
        return clocks.at(own, step);
      }
    };
  }
}

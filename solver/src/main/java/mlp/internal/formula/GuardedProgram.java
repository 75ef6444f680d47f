package mlp.internal.formula;

import java.util.List;
import mlp.internal.kernel.Workspace;

/**
 * A program with {@link RangeHazards}. It computes its results aside, computes again in {@link
 * Wide} numbers each lane whose alarm or results are not finite, and only then delivers them. All
 * other lanes keep the bits of the plain program.
 */
final class GuardedProgram implements Program {
  /** The slot of the results, which the program itself must not use. Row 0 is the alarm. */
  private static final int ASIDE = 4;

  private final List<Node> results;
  private final List<Node> nodes;
  private final Program compute;
  private final Program deliver;
  private final int asideRows;

  GuardedProgram(Graph graph, List<Program.Output> outputs, Node alarm) {
    this.results = outputs.stream().map(Program.Output::value).toList();
    this.nodes = graph.neededBy(results);
    Program.Builder computing = Program.of(graph).set(graph.argument(ASIDE, 0, Node.SCALAR), alarm);
    Program.Builder delivering = Program.of(graph);
    int rows = 1;
    for (Program.Output output : outputs) {
      Node aside = graph.argument(ASIDE, rows, output.value().length());
      computing.set(aside, output.value());
      delivering.set(output.target(), aside);
      rows += aside.rows();
    }
    this.compute = computing.compile();
    this.deliver = delivering.compile();
    this.asideRows = rows;
  }

  @Override
  public long rows() {
    return compute.rows() + deliver.rows() + asideRows;
  }

  @Override
  public double work() {
    return compute.work() + deliver.work();
  }

  @Override
  public Routine bind(Workspace tiles) {
    Routine computing = compute.bind(tiles);
    Routine delivering = deliver.bind(tiles);
    return (first, second, third, fourth, unused) -> {
      int aside = tiles.push(asideRows);
      computing.run(first, second, third, fourth, aside);
      if (!tiles.isFinite(aside, asideRows)) {
        repair(tiles, new int[] {first, second, third, fourth}, aside);
      }
      delivering.run(first, second, third, fourth, aside);
      tiles.pop(aside);
    };
  }

  private void repair(Workspace tiles, int[] slots, int aside) {
    double[] column = new double[asideRows];
    for (int each = 0; each < tiles.lanes(); each++) {
      int lane = each;
      double sum = 0;
      for (double number : tiles.readLane(aside, lane, column)) {
        sum += 0 * number;
      }
      if (sum == 0) {
        continue;
      }
      WideEvaluation wide =
          new WideEvaluation(nodes, (slot, row) -> tiles.get(slots[slot], row, lane));
      int next = 1;
      for (Node result : results) {
        for (int row = 0; row < result.rows(); row++) {
          tiles.set(aside, next++, lane, wide.get(result, row).toDouble());
        }
      }
    }
  }
}

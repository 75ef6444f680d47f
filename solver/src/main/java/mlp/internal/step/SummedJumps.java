package mlp.internal.step;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.formula.Routine;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.law.SumLaw;
import mlp.internal.operator.Jumps;
import mlp.internal.operator.RandomFormula;
import org.jspecify.annotations.Nullable;

/**
 * All jumps of a step at once, where the size is affine in some parts that read the marks alone. N
 * jumps are then N times the size at the mean of those parts. The noise is the duration, the count
 * for each clock, and the sum of each part: drawn one by one, or at once if they are very many.
 *
 * <p>The random numbers that it takes vary with the tile's own stream. It counts those it expects.
 */
public final class SummedJumps implements JumpNoise {
  // The arguments of its programs.
  private static final int BEFORE = 0;
  private static final int TURN = 1;
  private static final int DRAWN = 2;
  private static final int AFTER = 4;

  private final Jumps jumps;
  private final RandomFormula.Separated size;
  private final List<double[]> means;
  private final double @Nullable [] compensation;
  private final PoissonCount counts;
  private final @Nullable SumLaw law;
  private final int sumRows;

  /**
   * The compensation is as in {@link GaussianJumps}; without it, the means of the parts are read.
   */
  public SummedJumps(
      Jumps jumps,
      RandomFormula.Separated size,
      List<double[]> means,
      double @Nullable [] compensation,
      double longest) {
    this.jumps = jumps;
    this.size = size;
    this.means = means;
    this.compensation = compensation;
    this.counts = new PoissonCount(jumps, longest);
    this.sumRows = size.parts().stream().mapToInt(part -> part.result().rows()).sum();
    boolean many = size.parts().size() == 1 && jumps.fastest() * longest > SumLaw.LEAST;
    this.law = many ? SumLaw.of(jumps.size(), size.parts().get(0)) : null;
  }

  @Override
  public int rows() {
    return counts.rows() + sumRows;
  }

  @Override
  public int normals() {
    return counts.normals() + (law == null ? 0 : sumRows);
  }

  /** Where the law applies, only steps that are cut short take single jumps. */
  @Override
  public int draws() {
    double expected = jumps.fastest() * counts.longest();
    double single =
        law == null || expected < law.least() ? expected : law.least() * (law.least() / expected);
    return counts.draws() + Math.toIntExact((long) Math.ceil(single) * jumps.size().rows());
  }

  private List<Node> sums(Graph graph, int slot, int first) {
    List<Node> sums = new ArrayList<>();
    int row = first + counts.rows();
    for (Expression part : size.parts()) {
      sums.add(graph.argument(slot, row, part.result().length()));
      row += part.result().rows();
    }
    return sums;
  }

  @Override
  public void apply(Step step) {
    Graph graph = step.graph;
    int row = step.noise.jumpRow();
    Node count = jumps.perClock(graph, Transition.NOISE, row + 1);
    Node some = graph.map(Op.MAX, count, graph.constant(1));
    Function<Stream<Node>, Node> sizeAt =
        parts ->
            size.outer()
                .at(
                    graph,
                    Stream.concat(Stream.of(step.time(graph.constant(0.5)), step.position), parts)
                        .toArray(Node[]::new));
    Node typical =
        sizeAt.apply(
            sums(graph, Transition.NOISE, row).stream().map(sum -> graph.divide(sum, some)));
    Node mean =
        compensation != null
            ? graph.constant(0)
            : sizeAt.apply(means.stream().map(graph::coefficients));
    Node duration = graph.argument(Transition.NOISE, row, Node.SCALAR);
    step.shift(
        graph.add(
            graph.multiply(count, typical),
            graph.times(duration, jumps.drift(graph, compensation, mean))));
  }

  @Override
  public void merge(Graph graph, Program.Builder program, Node firstDuration, int row) {
    JumpNoise.addHalves(graph, program, row, rows());
  }

  /** Adds the jump whose turn it is, in the lanes that have so many. */
  private Program adder() {
    Graph graph = new Graph();
    Node count = jumps.perClock(graph, BEFORE, 1);
    Node due = graph.map(Op.LESS, graph.argument(TURN, 0, Node.SCALAR), count);
    Program.Builder program = Program.of(graph);
    Node zero = graph.constant(0);
    for (int k = 0; k < size.parts().size(); k++) {
      Node part = jumps.size().partAt(size.parts().get(k), graph, zero, zero, DRAWN, 0);
      program.add(sums(graph, AFTER, 0).get(k), graph.map(Op.SELECT, due, part, zero));
    }
    return program.compile();
  }

  /** Replaces the sum in the lanes that have enough jumps for the law. */
  private Program finisher(SumLaw many) {
    Graph graph = new Graph();
    Node count = jumps.perClock(graph, BEFORE, 1);
    Node least = graph.constant(many.least());
    Node sum = sums(graph, AFTER, 0).get(0);
    Node atOnce =
        many.sum(graph, graph.map(Op.MAX, count, least), graph.argument(DRAWN, 0, sum.length()));
    return Program.of(graph)
        .set(sum, graph.map(Op.SELECT, graph.map(Op.LESS, count, least), sum, atOnce))
        .compile();
  }

  @Override
  public Drawer bind(Workspace tiles, @Nullable TiltedJumps tilted) {
    Drawer counting = tilted == null ? counts.bind(tiles) : tilted::drawCounts;
    Routine adding = adder().bind(tiles);
    Routine finishing = law == null || tilted != null ? null : finisher(law).bind(tiles);
    double limit = law == null || tilted != null ? Double.POSITIVE_INFINITY : law.least();
    return (root, noise) -> {
      counting.draw(root, noise);
      tiles.fill(tiles.row(noise, counts.rows()), sumRows, 0);
      int turn = tiles.push(1);
      int drawn = tiles.push(Math.max(sumRows, jumps.size().rows()));
      double turns = mostSingleJumps(tiles, tiles.row(noise, 1), limit);
      tiles.beginDetour();
      for (int done = 0; done < turns; done++) {
        tiles.fill(turn, 1, done);
        if (tilted == null) {
          jumps.size().draw(tiles, drawn);
        } else {
          tilted.drawMarksWhere(~turn, tiles.row(noise, 1), drawn);
        }
        adding.run(noise, turn, drawn, 0, noise);
      }
      tiles.endDetour();
      if (finishing != null) {
        tiles.normals(drawn, sumRows);
        finishing.run(noise, turn, drawn, 0, noise);
      }
      tiles.pop(turn);
    };
  }

  /** Looking at the cells also tells a tape that this sample cannot be fused. */
  private double mostSingleJumps(Workspace tiles, int counted, double limit) {
    double[] cells = tiles.cells();
    double most = 0;
    for (int cell = counted; cell < tiles.row(counted, jumps.clocks()); cell++) {
      most = cells[cell] > most && cells[cell] < limit ? cells[cell] : most;
    }
    return tiles.isRecording() ? 0 : most;
  }
}

package mlp.internal.path;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.formula.Routine;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.law.Law;
import mlp.internal.operator.Sde;
import mlp.internal.step.Rows;
import org.jspecify.annotations.Nullable;

/** A process that reaches any time in one step of its exact law. */
final class ExactDynamics implements Dynamics.OneFormula {

  // The arguments of its programs.
  private static final int FROM = 0;
  private static final int PATH = 1;
  private static final int TO = 2;
  private static final int INPUT = 3;
  private static final int OUTPUT = 4;

  private final Law.Constant law;
  private final int draws;
  private final boolean translation;
  private final Program move;
  private final @Nullable Program weight;
  private final Program pullback;

  ExactDynamics(Law.Constant law, Sde sde, boolean weighs) {
    int d = sde.dimension;
    int k = sde.factors();
    this.law = law;
    this.draws = law.noises() * k;
    Graph graph = new Graph();
    List<Node> noise =
        IntStream.range(0, law.noises())
            .mapToObj(q -> graph.argument(PATH, Rows.OWN + q * k, k))
            .toList();
    Law.Path path =
        new Law.Path(
            graph,
            graph.argument(FROM, Rows.X, d),
            graph.variable(Node.SCALAR),
            graph.argument(PATH, Rows.ROOT, Node.SCALAR),
            noise);
    Node end = graph.argument(TO, Rows.X, d);
    Node factor = graph.argument(INPUT, 0, Node.SCALAR);
    Node gradient = graph.argument(INPUT, 0, d);
    Node out = graph.argument(OUTPUT, 0, d);
    Node slope = law.slope(path, end);
    translation = slope.is(1);
    move = Program.of(graph).set(end, law.end(path)).compile();
    weight = weighs ? Program.of(graph).add(out, law.weight(path, factor)).compile() : null;
    pullback = Program.of(graph).add(out, graph.multiply(slope, gradient)).compile();
  }

  @Override
  public Node end(Graph graph, Node x, Node root) {
    return law.end(path(graph, x, root));
  }

  @Override
  public Node weight(Graph graph, Node x, Node root) {
    return law.weight(path(graph, x, root), graph.constant(1));
  }

  private Law.Path path(Graph graph, Node x, Node root) {
    int k = draws / law.noises();
    List<Node> noise =
        IntStream.range(0, law.noises()).mapToObj(q -> graph.argument(1, q * k, k)).toList();
    return new Law.Path(graph, x, graph.variable(Node.SCALAR), root, noise);
  }

  @Override
  public int drawsPerPath() {
    return draws;
  }

  @Override
  public int pathRows() {
    return Rows.OWN + draws;
  }

  @Override
  public long rows() {
    return move.rows() + (weight == null ? 0 : weight.rows()) + pullback.rows();
  }

  @Override
  public double work() {
    return move.work();
  }

  @Override
  public double sweepWork() {
    return pullback.work();
  }

  @Override
  public boolean isTranslation() {
    return translation;
  }

  @Override
  public boolean weighsWithoutMoving() {
    return true;
  }

  @Override
  public Motion bind(Workspace workspace) {
    Routine moving = move.bind(workspace);
    Routine weighting = weight == null ? null : weight.bind(workspace);
    int minusOne = workspace.constant(-1);
    Routine pulling = pullback.bind(workspace);
    return new Motion() {
      @Override
      public void draw(int from, int path) {
        workspace.normals(workspace.row(path, Rows.OWN), draws);
      }

      @Override
      public void mirror(int path) {
        workspace.map(Op.MULTIPLY, path, path, minusOne, 1);
      }

      @Override
      public void move(int from, int path, int to) {
        moving.run(from, path, to);
      }

      @Override
      public void addWeight(int from, int path, int unknown, int scale, int out) {
        Objects.requireNonNull(weighting).run(from, path, 0, scale, out);
      }

      @Override
      public void addPullback(
          int from, int path, int to, int unknown, int gradient, int seeds, int out) {
        pulling.run(from, path, to, gradient, out);
      }
    };
  }
}

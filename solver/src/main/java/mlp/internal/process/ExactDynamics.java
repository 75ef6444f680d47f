package mlp.internal.process;

import java.util.List;
import java.util.stream.IntStream;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.formula.Routine;
import mlp.internal.formula.Scope;
import mlp.internal.kernel.Workspace;

/** A process that reaches any time in one step of its exact law. */
final class ExactDynamics implements Dynamics {
  private final Law law;
  private final int draws;
  private final boolean translation;
  private final Program move;
  private final Program weight;
  private final Program pullback;

  ExactDynamics(Law law, int d) {
    this.law = law;
    this.draws = law.noises() * d;
    Graph graph = new Graph();
    List<Node> noise =
        IntStream.range(0, law.noises()).mapToObj(q -> graph.argument(1, 1 + q * d, d)).toList();
    Law.Path path =
        new Law.Path(graph, graph.argument(0, 1, d), graph.argument(1, 0, Node.SCALAR), noise);
    Node end = graph.argument(2, 1, d);
    Node factor = graph.argument(3, 0, Node.SCALAR);
    Node gradient = graph.argument(3, 0, d);
    Node out = graph.argument(4, 0, d);
    Node slope = law.slope(path, end);
    translation = slope.is(1);
    move = Program.of(graph).set(end, law.end(path)).compile();
    weight = Program.of(graph).add(out, law.weight(path, factor)).compile();
    pullback = Program.of(graph).add(out, graph.multiply(slope, gradient)).compile();
  }

  @Override
  public int drawsPerPath() {
    return draws;
  }

  @Override
  public int pathRows() {
    return 1 + draws;
  }

  @Override
  public long rows() {
    return move.rows() + weight.rows() + pullback.rows();
  }

  @Override
  public boolean isTranslation() {
    return translation;
  }

  @Override
  public boolean isExact() {
    return true;
  }

  @Override
  public Node z(Scope scope, Node x, Node gradient) {
    return law.z(scope.graph(), x, gradient);
  }

  @Override
  public List<String> warnings() {
    return law.warnings();
  }

  @Override
  public Motion bind(Workspace workspace) {
    Routine moving = move.bind(workspace);
    Routine weighting = weight.bind(workspace);
    Routine pulling = pullback.bind(workspace);
    return new Motion() {
      @Override
      public void draw(int path) {
        workspace.normals(workspace.row(path, 1), draws);
      }

      @Override
      public void move(int from, int path, int to) {
        moving.run(from, path, to);
      }

      @Override
      public void addWeight(int from, int path, int factor, int out) {
        weighting.run(from, path, 0, factor, out);
      }

      @Override
      public void addPullback(int from, int path, int to, int gradient, int out) {
        pulling.run(from, path, to, gradient, out);
      }
    };
  }
}

package mlp.internal.formula;

import java.util.ArrayList;
import java.util.List;
import mlp.internal.kernel.Workspace;

/** Expressions compiled to operations on whole tiles. Any thread may bind it. */
public interface Program {
  /** The rows that it takes in a workspace. */
  long rows();

  /** About how many additions of two rows would take as long as one run. */
  double work();

  /** Loads the constants onto the workspace's stack, where they must stay. */
  Routine bind(Workspace workspace);

  /** The same for a program that runs very often, reads four slots and only writes the fifth. */
  default Routine bindFused(Workspace workspace) {
    return bind(workspace);
  }

  static Builder of(Graph graph) {
    return new Builder(graph);
  }

  /** An assignment to an argument. */
  record Output(Node target, Node value) {}

  /** Collects assignments to arguments. A target may be read by its own assignment only. */
  final class Builder {
    private final Graph graph;
    private final List<Output> outputs = new ArrayList<>();

    private Builder(Graph graph) {
      this.graph = graph;
    }

    public Builder set(Node target, Node value) {
      outputs.add(new Output(target, value));
      return this;
    }

    public Builder add(Node target, Node value) {
      return value.is(0) ? this : set(target, graph.add(target, value));
    }

    public Program compile() {
      return new Compiler(graph, outputs).compile();
    }

    /**
     * As single rows, in which zeros and ones vanish, and which fuse into fewer loops. That may
     * round differently, and takes an operation for each row.
     */
    public Program compileByRows() {
      Unrolling rows = new Unrolling(graph, outputs.stream().map(Output::value).toList());
      List<Output> single = new ArrayList<>();
      for (Output output : outputs) {
        Node.Argument target = (Node.Argument) output.target().kind;
        for (int row = 0; row < output.target().rows(); row++) {
          Node place = graph.argument(target.slot(), target.row() + row, Node.SCALAR);
          single.add(new Output(place, rows.row(output.value(), row)));
        }
      }
      return new Compiler(graph, single).compile();
    }

    /** A program that is right even where these hazards strike. It may use four slots. */
    public Program compile(RangeHazards hazards) {
      return hazards.exist() ? new GuardedProgram(graph, outputs, hazards.alarm()) : compile();
    }
  }
}

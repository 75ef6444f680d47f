package mlp.internal.formula;

import java.util.ArrayList;
import java.util.List;
import mlp.internal.kernel.Workspace;

/** Expressions compiled to a short list of whole-tile operations. Any thread may bind it. */
public final class Program {
  /** How many tiles a routine takes at most. */
  static final int ARGUMENTS = 5;

  /** Two more slots name the tiles of constants and of intermediate results. */
  static final int CONSTANTS = ARGUMENTS;

  static final int SCRATCH = ARGUMENTS + 1;

  /** Rows of a tile. */
  record Place(int slot, int row, int rows) {}

  record Step(Node.Kind kind, Place out, List<Place> arguments) {}

  record Output(Node target, Node value) {}

  final List<Step> steps;
  final List<Node> constants;
  final int scratchRows;

  Program(List<Step> steps, List<Node> constants, int scratchRows) {
    this.steps = steps;
    this.constants = constants;
    this.scratchRows = scratchRows;
  }

  /** The rows that it takes in a workspace. */
  public long rows() {
    return scratchRows + constants.stream().mapToLong(Node::rows).sum();
  }

  /** Loads the constants onto the workspace's stack, where they must stay. */
  public Routine bind(Workspace workspace) {
    return new Routine(this, workspace);
  }

  public static Builder of(Graph graph) {
    return new Builder(graph);
  }

  /** Collects assignments to arguments. A target may be read by its own assignment only. */
  public static final class Builder {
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
  }
}

package mlp.internal.formula;

import java.util.List;
import mlp.internal.kernel.Workspace;

/** A program as a list of operations on tiles. */
final class StepProgram implements Program {
  /** How many tiles a routine takes at most. */
  static final int ARGUMENTS = 5;

  /** Two more slots name the tiles of constants and of intermediate results. */
  static final int CONSTANTS = ARGUMENTS;

  static final int SCRATCH = ARGUMENTS + 1;

  /** Rows of a tile. */
  record Place(int slot, int row, int rows) {}

  record Step(Node.Kind kind, Place out, List<Place> arguments) {}

  final List<Step> steps;
  final List<Node> constants;
  final int scratchRows;

  StepProgram(List<Step> steps, List<Node> constants, int scratchRows) {
    this.steps = steps;
    this.constants = constants;
    this.scratchRows = scratchRows;
  }

  @Override
  public long rows() {
    return scratchRows + constants.stream().mapToLong(Node::rows).sum();
  }

  @Override
  public Routine bind(Workspace workspace) {
    return new StepRoutine(this, workspace);
  }
}

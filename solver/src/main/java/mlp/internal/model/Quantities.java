package mlp.internal.model;

import mlp.internal.spec.EquationSpec;

/**
 * What a run estimates, as the rows of one sample: u for each unknown, then ∇u for each. The first
 * rows are the <em>values</em>.
 */
public record Quantities(int unknowns, int dimension) {
  public static Quantities of(EquationSpec equation) {
    return new Quantities(equation.unknowns().size(), equation.dimension());
  }

  public int rows() {
    return unknowns * (1 + dimension);
  }

  public boolean isValue(int row) {
    return row < unknowns;
  }

  /** Where the gradient of an unknown starts. */
  public int gradientRow(int unknown) {
    return unknowns + unknown * dimension;
  }

  public int unknownOf(int row) {
    return isValue(row) ? row : (row - unknowns) / dimension;
  }

  /** The row that means the same for another unknown. */
  public int rowFor(int unknown, int row) {
    return isValue(row) ? unknown : row + (unknown - unknownOf(row)) * dimension;
  }
}

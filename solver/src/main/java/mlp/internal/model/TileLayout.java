package mlp.internal.model;

import mlp.internal.step.Rows;

/**
 * The rows of the tiles that schemes pass around.
 *
 * <pre>
 * point     √(T − t) | x | an anchor for each unknown | the same again for y, if non-local
 * estimate  u for each unknown | ∇u for each, if carried | uy for each, if inner and non-local
 * </pre>
 *
 * <p>An anchor is what is subtracted under the weight Z.
 *
 * @param innerGradient whether inner estimates carry gradients
 */
public record TileLayout(Quantities quantities, boolean innerGradient, boolean nonlocal) {
  public int anchorRow() {
    return Rows.X + quantities.dimension();
  }

  /** Where the second point starts, and so the rows of a single one. */
  public int secondPointRow() {
    return anchorRow() + quantities.unknowns();
  }

  public int pointRows() {
    return (nonlocal ? 2 : 1) * secondPointRow();
  }

  /** Without the values at a second point. */
  public int estimateRows(boolean withGradient) {
    return withGradient ? quantities.rows() : quantities.unknowns();
  }

  /** Where an inner estimate holds uy. */
  public int secondValuesRow() {
    return estimateRows(innerGradient);
  }

  /** The rows of an inner estimate: all that f reads of the solution. */
  public int innerRows() {
    return secondValuesRow() + (nonlocal ? quantities.unknowns() : 0);
  }
}

package mlp.internal.scheme;

import mlp.internal.model.Model;

/**
 * The rows of a leg's tile.
 *
 * <pre>
 * path | the point at its end | weight/ϱ | the uniform number of its time | that time's tilt
 * </pre>
 *
 * <p>A leg to the horizon ends after the point.
 */
record Leg(int endRow, int weightRow) {
  // Counted from the weight's row.
  static final int UNIFORM = 1;
  static final int TILT = 2;

  static Leg of(Model model) {
    int pathRows = model.dynamics().pathRows();
    return new Leg(pathRows, pathRows + model.layout().pointRows());
  }

  int rows() {
    return weightRow + TILT + 1;
  }
}

package mlp.internal.model;

import mlp.internal.kernel.Workspace;

/** The functions f and g of an equation. Any thread may bind them. */
public interface Functions {
  Traits traits();

  /** The rows that a bound evaluator needs. */
  long rows();

  /** Of one g, as {@link mlp.internal.formula.Program#work} counts it. */
  double workOfG();

  double workOfF();

  /** Says whether they are whole-tile operations alone, which can be recorded. */
  boolean isOnTiles();

  /** Names "f" or "g" of an unknown, for a message. */
  String describe(String function, int unknown);

  Evaluator bind(Workspace workspace);

  /**
   * The functions on one thread's tiles. Points and estimates follow the {@link TileLayout}. Only
   * the first {@code lanes} lanes matter.
   */
  interface Evaluator {
    void g(int point, int out, int lanes);

    /** Also adds weight·∇g to {@code gradients}. */
    void gWithGradient(int point, int weight, int out, int gradients, int lanes);

    /**
     * Takes an inner estimate. Under {@link GradientForm#THROUGH_F} it gives a whole estimate too.
     */
    void f(int point, int estimate, int out, int lanes);

    /** f at u = 0 and ∇u = 0. */
    void fAtZero(int point, int out, int lanes);
  }
}

package mlp.internal.step;

/**
 * The rows that a process knows of a point's tile and of a path's. Times are kept as roots, which
 * keep their precision where T − t would round to 0.
 */
public final class Rows {
  /** Of a point, √(T − t); of a path, the root of its duration. */
  public static final int ROOT = 0;

  /** Of a point, its first coordinate. */
  public static final int X = 1;

  /** Of a path, the first of the rows that its process lays out. */
  public static final int OWN = 1;

  private Rows() {}
}

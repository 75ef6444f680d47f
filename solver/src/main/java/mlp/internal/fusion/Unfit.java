package mlp.internal.fusion;

/** A sample cannot be fused, or would gain nothing. It runs one operation at a time instead. */
final class Unfit extends RuntimeException {
  private static final long serialVersionUID = 1;

  private Unfit() {
    super(null, null, false, false);
  }

  static void unless(boolean fit) {
    if (!fit) {
      throw new Unfit();
    }
  }
}

package mlp.internal.formula;

/** A formula holds an operation whose second derivative cannot be built. */
public final class UnsupportedFormula extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The operation reads like "a product over the coordinates". */
  UnsupportedFormula(String operation) {
    super(operation, null, false, false);
  }
}

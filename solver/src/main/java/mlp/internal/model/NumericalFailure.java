package mlp.internal.model;

/** Ends a block whose numbers are no longer finite. It becomes part of a result, never a retry. */
public final class NumericalFailure extends RuntimeException {
  private static final long serialVersionUID = 2;

  /** What went wrong. */
  public enum Kind {
    /** A function has left its domain. */
    UNDEFINED,
    /** The iteration has blown up. */
    OVERFLOW,
    /** The gradient weight has divided by 0. */
    WEIGHT,
    /** The gradient weight has met a factor that had blown up. */
    WEIGHT_OVERFLOW
  }

  private final Kind kind;

  public NumericalFailure(Kind kind, String message) {
    super(message, null, false, false);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }

  public boolean isOverflow() {
    return kind == Kind.OVERFLOW || kind == Kind.WEIGHT_OVERFLOW;
  }

  public boolean isOfWeight() {
    return kind == Kind.WEIGHT || kind == Kind.WEIGHT_OVERFLOW;
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}

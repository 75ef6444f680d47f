package mlp.internal.model;

/** Ends a block whose numbers are no longer finite. It becomes part of a result, never a retry. */
public final class NumericalFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** How the failure of a gradient weight begins. Checkpoints hold failures as text. */
  public static final String OF_WEIGHT = "the gradient weight is not finite";

  private final boolean overflow;

  public NumericalFailure(String message, boolean overflow) {
    super(message, null, false, false);
    this.overflow = overflow;
  }

  /** Says whether the iteration blew up, rather than a function leaving its domain. */
  public boolean isOverflow() {
    return overflow;
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}

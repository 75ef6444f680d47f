package mlp.internal.difference;

/** Says why a derivative, or a twin that it would take, cannot be had. */
public final class Unavailable extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Whether more draws or time would have given it, so that a goal counts as missed. */
  public final boolean forBudget;

  public Unavailable(String reason) {
    this(reason, false);
  }

  private Unavailable(String reason, boolean forBudget) {
    super(reason, null, false, false);
    this.forBudget = forBudget;
  }

  public static Unavailable withinBudget(String reason) {
    return new Unavailable(reason, true);
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}

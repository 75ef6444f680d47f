package mlp.internal.spec;

/** Bad input, with the job key that holds it and, for a formula, the place in its text. */
public final class SpecException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private final String key;
  private final int offset;
  private final String reason;

  public SpecException(String key, String reason) {
    this(key, -1, reason);
  }

  public SpecException(String key, int offset, String reason) {
    super(key + (offset < 0 ? "" : ", character " + (offset + 1)) + ": " + reason);
    this.key = key;
    this.offset = offset;
    this.reason = reason;
  }

  /** Such as {@code process.sigma}; the second formula of a system is {@code equation.f[2]}. */
  public String key() {
    return key;
  }

  /** The index of the offending char in the formula's text, or -1. */
  public int offset() {
    return offset;
  }

  /** The cause and the likely fix, without the place. */
  public String reason() {
    return reason;
  }
}

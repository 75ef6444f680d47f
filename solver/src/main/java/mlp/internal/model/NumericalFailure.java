package mlp.internal.model;

import mlp.internal.spec.SpecException;
import org.jspecify.annotations.Nullable;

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
  private final @Nullable SpecException flaw;

  public NumericalFailure(Kind kind, String message) {
    super(message, null, false, false);
    this.kind = kind;
    this.flaw = null;
  }

  /** Bad input that only a path has shown. */
  public NumericalFailure(SpecException flaw) {
    super(flaw.key() + " " + flaw.reason(), null, false, false);
    this.kind = Kind.UNDEFINED;
    this.flaw = flaw;
  }

  /** Null if it is no such input, or has come from a task. */
  public @Nullable SpecException flaw() {
    return flaw;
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

package mlp.internal.formula;

import org.jspecify.annotations.Nullable;

/** A function of up to three numbers that is given by a table, and not by a formula. */
public interface Tabulated {
  /** Spare arguments are ignored. */
  double at(double a, double b, double c);

  /** By the argument with this index; the same object each time, or null where it vanishes. */
  @Nullable Tabulated derivative(int argument);
}

package mlp.internal.spec;

import java.util.Locale;

/** The largest problem that the solver accepts. */
public final class Limits {
  public static final int DIMENSION = 1_000_000;
  public static final int MATRIX_SIDE = 2_000;
  public static final int UNKNOWNS = 64;
  public static final int FORMULA_LENGTH = 20_000;
  public static final int FORMULA_NESTING = 200;
  public static final int FORMULA_OPERATIONS = 20_000;
  public static final int CONSTANTS = 10_000_000;
  public static final int LEVELS = 30;
  public static final int SAMPLES = 1_000_000_000;
  public static final int REPEATS = 1_000_000;
  public static final int EULER_STEPS = 100_000;
  public static final int PATH_NUMBERS = 2_000_000;
  public static final int RATE_TIMES_HORIZON = 500;
  public static final int JUMPS = 1_000_000;
  public static final int JUMP_DRAWS = 1_000_000_000;
  public static final int DATES = 10_000;
  public static final int EVENTS = 500;
  public static final int SENSITIVE_ENTRIES = 500;
  public static final int HESSIAN_ENTRIES = 10_000;
  public static final double DRAWS = 1e18;

  private Limits() {}

  /** Refuses an amount above its limit. */
  public static void check(String key, String what, long amount, long limit) {
    if (amount > limit) {
      throw new SpecException(
          key, String.format(Locale.ROOT, "%s is %d, above the limit of %d", what, amount, limit));
    }
  }
}

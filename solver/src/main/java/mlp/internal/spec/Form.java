package mlp.internal.spec;

/** What the value of a {@link Key} looks like, and the Java type that holds it. */
public sealed interface Form {
  /** It has a reader and a field of its own. */
  record Custom() implements Form {}

  /** A constant of an enum. */
  record Choice(Class<? extends Enum<?>> type) implements Form {}

  /** A {@link ProcessSpec.Boundary} for all walls, or {@link ProcessSpec.Sides}. */
  record Walls() implements Form {}

  /**
   * An Integer from 1 on.
   *
   * @param automatic whether a word may leave the choice to the solver
   */
  record Count(int limit, boolean automatic) implements Form {}

  /** A Double above 0. */
  record Positive(double limit) implements Form {
    static final Positive ANY = new Positive(Double.MAX_VALUE);
  }

  /** An {@link Input}: a number, a list, a formula or a range. */
  record Dates() implements Form {}

  /** A Long. */
  record Seed() implements Form {}

  /** A Boolean. */
  record Flag() implements Form {}

  /** An {@link Input.Formulas}; a job may give a single formula without the brackets. */
  record Formulas() implements Form {}

  /**
   * An {@link Input.Formulas} that holds names; a job may give a single one without the brackets.
   */
  record Names() implements Form {}

  /** An {@link Input}. Only bounds may be infinite. */
  enum Numbers implements Form {
    VECTOR,
    VECTOR_OR_MATRIX,
    MATRIX,
    BOUNDS
  }
}

package mlp.internal.path;

/**
 * The time steps of a model.
 *
 * @param cells for automatic steps, how many a path takes between two break points; else 0
 */
public record Resolution(Pairing pairing, int cells) {
  /** The job's own steps; if they are automatic, enough for a first look. */
  public static final Resolution GIVEN = new Resolution(Pairing.NONE, 0);
}

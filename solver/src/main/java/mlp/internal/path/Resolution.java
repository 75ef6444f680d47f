package mlp.internal.path;

/**
 * The time steps of a model.
 *
 * @param cells how many automatic steps a path takes between two break points, or the most given
 *     ones; 0 leaves that to the job
 */
public record Resolution(Pairing pairing, int cells) {
  /** The job's own steps; if they are automatic, enough for a first look. */
  public static final Resolution GIVEN = new Resolution(Pairing.NONE, 0);

  /** Tuned: a probe learns no more from further given steps, and would take longer than the run. */
  public static final Resolution PROBED = new Resolution(Pairing.NONE, 1024);
}

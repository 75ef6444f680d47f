package mlp.internal.scheme;

/**
 * The mean of independent samples of a term.
 *
 * @param count a double, so that a job too large to run still has a cost to refuse it with
 */
public record Mean(Term term, double count) {
  public double draws() {
    return count * term.draws();
  }
}

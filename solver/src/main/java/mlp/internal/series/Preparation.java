package mlp.internal.series;

import mlp.internal.transform.Candidate;
import mlp.internal.transform.Transform;
import org.jspecify.annotations.Nullable;

/** A request to prepare a candidate for a problem, as a {@link Round} is one for samples. */
public final class Preparation {
  public final Problem problem;
  public final Candidate candidate;
  private @Nullable Transform result;

  public Preparation(Problem problem, Candidate candidate) {
    this.problem = problem;
    this.candidate = candidate;
  }

  public void finish(byte[] prepared) {
    result = prepared.length == 0 ? null : candidate.read(prepared);
  }

  /** Null if nothing usable was found, or {@code max_seconds} ran out. */
  public @Nullable Transform result() {
    return result;
  }
}

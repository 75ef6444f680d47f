package mlp.internal.series;

import mlp.internal.transform.Candidate;
import mlp.internal.transform.Transform;
import org.jspecify.annotations.Nullable;

/** A request to prepare a candidate for a problem, as a {@link Round} is one for samples. */
public final class Preparation {
  public final Problem problem;
  public final Candidate candidate;
  private @Nullable Transform result;
  private @Nullable String lateness;

  public Preparation(Problem problem, Candidate candidate) {
    this.problem = problem;
    this.candidate = candidate;
  }

  public void finish(byte[] prepared) {
    result = prepared.length == 0 ? null : candidate.read(prepared);
  }

  /** Ends it for {@code max_seconds}, in the middle of the work or before that had begun. */
  public void runOutOfTime(boolean begun) {
    lateness =
        (begun ? "the time ran out while " : "no time was left for ")
            + candidate.words().activity();
  }

  /** Says so if {@code max_seconds} kept it from a result, and else is null. */
  public @Nullable String lateness() {
    return lateness;
  }

  /** Null if nothing usable was found, or {@code max_seconds} ran out. */
  public @Nullable Transform result() {
    return result;
  }
}

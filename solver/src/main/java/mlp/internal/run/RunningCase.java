package mlp.internal.run;

import java.util.HashMap;
import java.util.Map;
import java.util.ArrayList;
import java.util.List;
import mlp.internal.estimate.Average;
import mlp.internal.kernel.Kernels;
import mlp.internal.plan.Problem;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Fingerprint;
import org.jspecify.annotations.Nullable;

/** A case under way, with the time and the kernels that it has taken. */
final class RunningCase {
  final Problem problem;
  double seconds;
  double finishedDraws;
  boolean outOfTime;

  private final Map<Problem, Fingerprint> samplesNames = new HashMap<>();
  private @Nullable String fallback;
  private boolean ranVector;

  RunningCase(CaseSpec spec) {
    this.problem = Problem.of(spec);
  }

  /** The name in the cache of one of its pieces. */
  Fingerprint key(Problem sampled, String piece) {
return samplesNames.computeIfAbsent(sampled, own -> Cases.identity(own.spec()).and(own.name())).and(piece);
}

  double secondsLeft() {
    Double limit = problem.spec().method().maxSeconds();
    return limit == null ? Double.POSITIVE_INFINITY : limit - seconds;
  }

  void ranOn(@Nullable String fallbackReason) {
    ranVector |= fallbackReason == null;
    fallback = fallback == null ? fallbackReason : fallback;
  }

  /** A case that needed no task names the kernel of this JVM. */
  Average.Stamp stamp(Kernels.Selection own, boolean warnsOfFallback, List<String> notes) {
    if (!ranVector && fallback == null) {
      ranOn(own.reason());
    }
    List<String> warnings = new ArrayList<>(notes);
    if (fallback != null && warnsOfFallback) {
      warnings.add(
          "executors fell back to the scalar kernel, which is several times slower: " + fallback);
    }
    String kernel = fallback == null ? "simd" : ranVector ? "mixed" : "scalar";
    return new Average.Stamp(seconds, kernel, fallback, warnings);
  }
}

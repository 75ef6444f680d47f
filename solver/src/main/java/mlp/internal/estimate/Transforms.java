package mlp.internal.estimate;

import java.util.List;
import java.util.stream.Stream;
import mlp.internal.series.Problem;
import mlp.internal.transform.Candidate;
import mlp.internal.transform.Family;
import mlp.internal.transform.guide.Guide;
import mlp.internal.transform.importance.Importance;
import mlp.internal.transform.linear.LinearPart;

/** The list of all kinds of transform. No other class outside their packages names one. */
public final class Transforms {
  public static final List<Family> FAMILIES =
      List.of(new LinearPart(), new Importance(), new Guide());

  private Transforms() {}

  /** The problem under the transforms that need no race. */
  static Problem baseline(Problem problem) {
    Problem baseline = problem;
    for (Family family : FAMILIES) {
      baseline = family.always(baseline.model()).map(baseline::under).orElse(baseline);
    }
    return baseline;
  }

  /** In the order in which they are tried: that of the list, whose later ones cost more. */
  static List<Candidate> candidates(Problem problem, Problem baseline) {
    return FAMILIES.stream()
        .flatMap(
            family ->
                Stream.concat(
                    family.candidates(problem.model()).stream(),
                    family.onBaseline(baseline.model(), baseline.survey()).stream()))
        .toList();
  }
}

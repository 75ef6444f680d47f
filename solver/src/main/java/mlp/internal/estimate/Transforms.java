package mlp.internal.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import mlp.internal.operator.Boundary;
import mlp.internal.series.Problem;
import mlp.internal.transform.Candidate;
import mlp.internal.transform.Family;
import mlp.internal.transform.Transform;
import mlp.internal.transform.colehopf.ColeHopf;
import mlp.internal.transform.guide.Guide;
import mlp.internal.transform.importance.Importance;
import mlp.internal.transform.linear.LinearPart;

/** The list of all kinds of transform. No other class outside their packages names one. */
public final class Transforms {
  public static final List<Family> FAMILIES =
      List.of(new LinearPart(), new Importance(), new ColeHopf(), new Guide());

  private Transforms() {}

  /** The problem under the transforms that need no race. */
  static Problem baseline(Problem problem) {
    Problem baseline = problem;
    for (Family family : FAMILIES) {
      baseline = family.always(baseline.model()).map(baseline::under).orElse(baseline);
    }
    // Walls that no ordinary path reaches may be dropped, but rare events can lie out there.
    boolean rare = Arrays.stream(problem.survey().rareSpreads()).anyMatch(spread -> spread > 0);
    return rare && walls(baseline) < walls(problem) ? problem : baseline;
  }

  /** The problem with all of f's linear part in its paths, whatever that leaves. */
  public static Problem withLinearPart(Problem problem) {
    return LinearPart.whole(problem.model()).map(problem::under).orElse(problem);
  }

  /** The problem under a candidate's transform, and under those that go with it. */
  static Problem under(Problem base, Candidate candidate, Transform prepared) {
    Stream<Transform> more =
        candidate.leavesError()
            ? FAMILIES.stream().flatMap(family -> family.onError(base.model()).stream())
            : Stream.empty();
    Problem made = base.under(Stream.concat(Stream.of(prepared), more).toArray(Transform[]::new));
    return candidate.linearises() ? baseline(made) : made;
  }

  /** Those that may go on top of a problem whose rare events are too dear. */
  static List<Candidate> onTopOf(Problem problem) {
    return FAMILIES.stream()
        .flatMap(family -> family.onBaseline(problem.model(), problem.survey()).stream())
        .toList();
  }

  private static int walls(Problem problem) {
    Boundary boundary = problem.model().operator().boundary();
    return boundary == null ? 0 : boundary.count();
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

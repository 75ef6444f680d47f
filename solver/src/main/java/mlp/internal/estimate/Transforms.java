package mlp.internal.estimate;

import java.util.Comparator;
import java.util.List;
import mlp.internal.model.Model;
import mlp.internal.transform.Candidate;
import mlp.internal.transform.Family;
import mlp.internal.transform.guide.Guide;

/** The list of all kinds of transform. No other class outside their packages names one. */
public final class Transforms {
  public static final List<Family> FAMILIES = List.of(new Guide());

  private Transforms() {}

  /** In the order of their work. */
  static List<Candidate> candidates(Model model) {
    return FAMILIES.stream()
        .flatMap(family -> family.candidates(model).stream())
        .sorted(Comparator.comparingDouble(candidate -> candidate.work(model)))
        .toList();
  }
}

package mlp.internal.transform;

import java.util.List;
import java.util.Optional;
import mlp.internal.model.Model;
import mlp.internal.probe.TailSurvey;

/** One kind of transform, with its job keys. */
public interface Family {
  /**
   * Throws {@link mlp.internal.spec.SpecException} if the job asks of it what it cannot do.
   *
   * @param section of the job's method, such as "reference.method."
   */
  void check(Model model, String section);

  /** What the coupled scheme's first run always takes. The candidates start from the job itself. */
  default Optional<Transform> always(Model model) {
    return Optional.empty();
  }

  /** The cheapest first; none where it does not apply, or the job turns it off. */
  List<Candidate> candidates(Model model);

  /**
   * The same for those that {@link Candidate#buildsOnBaseline}, given what is known of its tails.
   */
  default List<Candidate> onBaseline(Model baseline, TailSurvey survey) {
    return List.of();
  }

  /** What goes on top of each candidate that {@link Candidate#leavesError} for this model. */
  default Optional<Transform> onError(Model model) {
    return Optional.empty();
  }

  /** What the key of each stored answer gains, so that a new version finds none of the old ones. */
  Optional<String> version();
}

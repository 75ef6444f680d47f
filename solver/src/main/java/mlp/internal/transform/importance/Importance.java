package mlp.internal.transform.importance;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import mlp.internal.kernel.Kernel;
import mlp.internal.model.Model;
import mlp.internal.probe.TailSurvey;
import mlp.internal.probe.TiltSearch;
import mlp.internal.spec.MethodSpec;
import mlp.internal.spec.SpecException;
import mlp.internal.transform.Candidate;
import mlp.internal.transform.Family;
import mlp.internal.transform.Transform;

/** Offers a tilt of the baseline's paths where its survey shows that rare events matter. */
public final class Importance implements Family {
  /** Changes with anything that changes the law that the search finds. */
  private static final int VERSION = 1;

  /** Tuned by timing: the nanoseconds of a search for each draw, most of them outside the tiles. */
  private static final double WORK_PER_DRAW = 40;

  @Override
  public void check(Model model, String section) {
    if (model.spec().method().importance() == MethodSpec.Importance.ON
        && model.operator().dates().allowEarlyExercise()) {
      throw new SpecException(
          section + "importance", "cannot be \"on\": [exercise] has no importance sampling");
    }
  }

  @Override
  public List<Candidate> candidates(Model model) {
    return List.of();
  }

  @Override
  public List<Candidate> onBaseline(Model baseline, TailSurvey survey) {
    MethodSpec.Importance mode = baseline.spec().method().importance();
    boolean required = mode == MethodSpec.Importance.ON;
    boolean rare =
        IntStream.range(0, baseline.unknowns()).anyMatch(k -> survey.rareSpreads()[k] > 0);
    return required || (rare && mode == MethodSpec.Importance.AUTO)
        ? List.of(new Search(required))
        : List.of();
  }

  @Override
  public Optional<String> version() {
    return Optional.of("tilt " + VERSION);
  }

  private record Search(boolean isRequired) implements Candidate {
    @Override
    public Words words() {
      return new Words(
          "importance sampling",
          "searching for rare events",
          "importance sampling found no rare event to steer toward",
          "importance");
    }

    @Override
    public boolean buildsOnBaseline() {
      return true;
    }

    @Override
    public boolean makesRareEventsCommon() {
      return true;
    }

    @Override
    public double work(Model model) {
      return WORK_PER_DRAW * draws(model);
    }

    @Override
    public double draws(Model model) {
      return TiltSearch.draws(model);
    }

    @Override
    public double bytes(Model model) {
      return TiltSearch.bytes(model);
    }

    @Override
    public String key() {
      return "tilt " + VERSION;
    }

    @Override
    public byte[] prepare(Model model, Kernel kernel, Runnable checkCancelled) {
      TiltSearch.Found found = TiltSearch.of(model, kernel, checkCancelled);
      return found == null ? new byte[0] : FoundBytes.write(found, model.scale());
    }

    @Override
    public Transform read(byte[] prepared) {
      return new Tilted(prepared, key());
    }
  }
}

package mlp.internal.transform.guide.guess;

import java.io.Serializable;
import java.util.List;
import mlp.internal.formula.Expression;
import mlp.internal.model.Model;
import org.jspecify.annotations.Nullable;

/** One way to find a guess on a {@link Cloud}. {@link TableCandidate} runs it. */
public interface Fitter extends Serializable {
  /**
   * What a fit will take, in nanoseconds of one core and in bytes.
   *
   * @param widest see {@link Cloud}
   * @param work of one fit
   * @param stepWork of one step of one guided path
   * @param otherBytes beside the tables and the cloud
   */
  record Plan(
      int paths,
      double widest,
      double work,
      double stepWork,
      double tableBytes,
      double otherBytes) {}

  /**
   * What it has found.
   *
   * @param widths by which the kinks of the guess were rounded off
   */
  record Draft(Shape shape, List<Table> tables, double[] widths) {}

  /** Names it in a checkpoint, with a version that changes whenever its guesses do. */
  String key();

  /** All that it can find. Stored guesses hold a place in this list. */
  List<Shape> shapes();

  /** Null if it does not suit the equation. */
  @Nullable Plan plan(Model model);

  /** Null if it broke down. It gets the draft whose drift the cloud follows, if there is one. */
  @Nullable Draft fit(Cloud cloud, @Nullable Draft before, Runnable checkCancelled);

  /** Says whether a draft from one cloud will do for another, which follows its drift. */
  default boolean isSettled(Draft draft, Cloud own, Cloud guided) {
    return guided.isNear(own);
  }

  /** The guess is a formula of (t, x) for each unknown. */
  Plots plots(Draft draft, List<Expression> guess, Cloud cloud);
}

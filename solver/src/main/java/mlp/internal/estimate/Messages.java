package mlp.internal.estimate;

import java.util.List;
import mlp.Status;
import mlp.internal.model.Model;
import mlp.internal.model.NumericalFailure;
import mlp.internal.series.Series;
import mlp.internal.spec.Figures;
import mlp.internal.spec.MethodSpec;
import mlp.internal.stopping.Assessment;

/** The endings that are not ok: what was seen, what it means and what to try. */
final class Messages {
  private Messages() {}

  static Ending explosion(Model model, List<Series> terms, int samples) {
    return diverged(
        "the levels grow instead of shrinking (their sizes are "
            + TermSizes.sizes(model, terms)
            + ")",
        samples);
  }

  static Ending overflow(NumericalFailure failure, int samples) {
    return diverged("the iteration blew up: " + failure.reason(), samples);
  }

  private static Ending diverged(String seen, int samples) {
    return new Ending(
        Status.DIVERGED,
        seen
            + ". Either the solution blows up, or f amplifies the noise of the inner estimates. Try"
            + " clamp on u and du in f, a shorter horizon, or method.samples above "
            + samples,
        null);
  }

  static Ending noPilot(double draws) {
    return notMet(
        "max_draws does not cover the pilot, which takes "
            + Figures.rough(draws)
            + " draws; raise method.max_draws");
  }

  static Ending unbounded(long samples) {
    return notMet(
        "the error is unknown, since the answer may come from events too rare to sample: in "
            + samples
            + " samples g never varied, or a handful carried all the variance of g or f. If g is"
            + " bounded, say so with clamp");
  }

  static Ending outOfDraws(
      MethodSpec method, Assessment now, double needed, Model model, List<Series> terms) {
    if (!now.converges()) {
      return notMet(
          "the levels that max_draws affords do not shrink (their sizes are "
              + TermSizes.sizes(model, terms)
              + "), so neither the bias nor the cost of the tolerance is known. Try clamp on u and"
              + " du in f, a shorter horizon, or a larger method.samples");
    }
    if (Double.isInfinite(needed) || now.cause() == Assessment.Cause.ZERO) {
      return notMet("the value is too close to 0 for a relative tolerance; set method.tolerance");
    }
    String cause =
        switch (now.cause()) {
          case NOISE, ZERO -> "";
          case LEVELS -> ", since the levels shrink slowly";
          case STEPS -> ", since the error of the time steps shrinks slowly";
          case RARE_EVENTS ->
              ", since paths too rare to have been sampled may carry much of the answer";
        };
    if (needed <= method.maxDraws() / 2 && now.cause() == Assessment.Cause.STEPS) {
      return outOfSteps();
    }
    return notMet(
        "the tolerance would take about "
            + Figures.rough(needed)
            + " draws"
            + cause
            + ", and max_draws is "
            + Figures.rough(method.maxDraws())
            + "; raise method.max_draws or loosen the tolerance");
  }

  static Ending outOfSteps() {
    return notMet(
        "the error of the time steps is still above the tolerance at the most steps that a path"
            + " can hold; loosen the tolerance or shorten the horizon");
  }

  static Ending outOfTime(MethodSpec method, double needed) {
    return notMet(
        "max_seconds = "
            + Figures.of(method.maxSeconds() == null ? Double.NaN : method.maxSeconds())
            + " ran out"
            + (Double.isNaN(needed)
                ? ""
                : "; the whole job would take about " + Figures.rough(needed) + " draws"));
  }

  private static Ending notMet(String message) {
    return new Ending(Status.TOLERANCE_NOT_MET, message, null);
  }
}

package mlp.internal.transform.guide;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Scope;
import mlp.internal.formula.Smoothing;
import mlp.internal.model.Model;
import mlp.internal.model.Names;
import mlp.internal.operator.Jumps;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Key;
import mlp.internal.spec.KeyValues;
import mlp.internal.spec.Limits;
import mlp.internal.spec.MethodSpec;
import mlp.internal.spec.SpecException;
import mlp.internal.spec.Spelling;
import mlp.internal.transform.Candidate;
import mlp.internal.transform.Family;
import mlp.internal.transform.guide.grid.GridFit;
import mlp.internal.transform.guide.guess.ErrorEquation;
import mlp.internal.transform.guide.guess.Features;
import mlp.internal.transform.guide.guess.Guess;
import mlp.internal.transform.guide.guess.Kinks;
import mlp.internal.transform.guide.guess.TableCandidate;
import mlp.internal.transform.guide.march.MovingConstants;
import mlp.internal.transform.guide.march.SumFit;
import org.jspecify.annotations.Nullable;

/** Multilevel Picard on the error of a guess: see {@link ErrorEquation}. */
public final class Guide implements Family {
  /** The paths of a fit take 1 GB here. */
  private static final int MOST_DIMENSIONS = 20_000;

  /** Tuned: each clock adds at least two copies of the guess to a step. */
  private static final int MOST_CLOCKS = 16;

  @Override
  public List<Candidate> candidates(Model model) {
    MethodSpec.Guide mode = model.spec().method().guide();
    // Under Cole–Hopf every guess takes that transform too, so it meets that demand.
    boolean required =
        isDemanded(mode) || model.spec().method().coleHopf() == MethodSpec.ColeHopf.ON;
    if (mode == MethodSpec.Guide.OFF || obstacle(model) != null) {
      return List.of();
    } else if (model.spec().method().values().get(Key.GUESS) != null) {
      return List.of(new FitCandidate(false, required));
    }
    List<Candidate> fits =
        model.spec().method().values().get(Key.FEATURES) != null
            ? List.of(new FitCandidate(false, required), new FitCandidate(true, required))
            : List.of(
                new TableCandidate(new GridFit(false), required),
                new TableCandidate(new MovingConstants(), required),
                new TableCandidate(new SumFit(false), required),
                new FitCandidate(false, required),
                new TableCandidate(new GridFit(true), required),
                new FitCandidate(true, required),
                new TableCandidate(new SumFit(true), required));
    return mode == MethodSpec.Guide.SHARED
        ? fits.stream().<Candidate>map(SharedFit::new).toList()
        : fits;
  }

  @Override
  public Optional<String> version() {
    return Optional.of(
        "fit "
            + Fit.VERSION
            + ", grid "
            + GridFit.VERSION
            + ", constants "
            + MovingConstants.VERSION
            + ", sums "
            + SumFit.VERSION);
  }

  private static boolean isDemanded(MethodSpec.Guide mode) {
    return mode == MethodSpec.Guide.ON || mode == MethodSpec.Guide.SHARED;
  }

  /** Why a case cannot be guided, or null if it can. */
  private static @Nullable String obstacle(Model model) {
    CaseSpec spec = model.spec();
    Jumps jumps = model.operator().jumps();
    if (spec.method().isClassic()) {
      return "the classic scheme is the paper's, and has no guide";
    } else if (spec.equation().code() != null) {
      return "the guide needs the slopes of f and the second derivatives of a guess, which Java"
          + " code does not give; state f and g as formulas";
    } else if (model.operator().dates().allowEarlyExercise()) {
      return "[exercise] makes a fit of its own";
    } else if (model.operator().dates().interruptPaths()) {
      return "the guide is not supported with [[events]] before T";
    } else if (jumps != null && jumps.clocks() > MOST_CLOCKS) {
      return "a guess would be looked up for each of more than "
          + MOST_CLOCKS
          + " clocks of [jumps] in every step";
    } else if (model.paths().hasGivenSteps()) {
      return "guided paths choose their own time steps; remove process.steps";
    } else if (model.paths().differentiability().noPullback() != null) {
      return model.paths().differentiability().noPullback();
    }
    return model.dimension() > MOST_DIMENSIONS
        ? "the paths of the fit would not fit in memory above d = " + MOST_DIMENSIONS
        : null;
  }

  @Override
  public void check(Model model, String section) {
    String obstacle = obstacle(model);
    MethodSpec.Guide mode = model.spec().method().guide();
    if (obstacle != null && isDemanded(mode)) {
      throw new SpecException(
          section + "guide", "cannot be \"" + Spelling.of(mode) + "\": " + obstacle);
    }

    KeyValues values = model.spec().method().values();
    if (values.get(Key.GUESS) != null && values.get(Key.FEATURES) != null) {
      throw Key.FEATURES.error(
          "method.guess stands in place of a fit, so nothing would use the features; keep one of"
              + " the two");
    }
    Key given = values.get(Key.GUESS) != null ? Key.GUESS : Key.FEATURES;
    if (values.get(given) == null) {
      return;
    } else if (obstacle != null) {
      throw given.error("would be ignored, since " + obstacle);
    } else if (FitCandidate.meetsMirror(model)) {
      throw given.error(
          "would be ignored, since at a reflecting wall a guess must have no flux, which only one"
              + " from a grid is sure to");
    }
    Kinks kinks = Kinks.after(new double[0], null);
    Graph graph = new Graph();
    if (given == Key.GUESS) {
      givenGuess(model, kinks)
          .in(graph, graph.variable(Node.SCALAR), graph.variable(model.dimension()));
    } else {
      Limits.check(
          given.path(),
          "the number of features",
          Features.of(model, kinks, false).splined().size(),
          Design.MOST_FEATURES);
    }
  }

  /** The job's own guess, with its kinks rounded off, since the identity needs a smooth one. */
  static Guess givenGuess(Model model, Kinks kinks) {
    List<String> formulas = model.spec().method().values().formulas(Key.GUESS);
    if (formulas.size() != model.unknowns()) {
      throw Key.GUESS.error(
          "needs one formula for each unknown, " + model.unknowns() + ", not " + formulas.size());
    }
    return (graph, t, x) -> {
      Scope scope =
          Names.constants(model.spec().equation(), graph).bind("t", () -> t).bind("x", () -> x);
      List<Node> guess = new ArrayList<>();
      for (int k = 0; k < formulas.size(); k++) {
        String key = Key.GUESS.entry(formulas, k);
        Node smooth =
            Smoothing.of(
                graph,
                scope.number(key, formulas.get(k)),
                List.of(t, x),
                gap -> kinks.width(new Expression(gap, List.of(t, x)), 0.5, Features.ROUNDING));
        String flaw = Features.flaw(model, graph, smooth, t, x);
        if (flaw != null) {
          throw new SpecException(key, flaw);
        }
        guess.add(smooth);
      }
      return guess;
    };
  }
}

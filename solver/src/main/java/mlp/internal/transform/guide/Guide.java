package mlp.internal.transform.guide;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Scope;
import mlp.internal.formula.Smoothing;
import mlp.internal.model.Model;
import mlp.internal.model.Names;
import mlp.internal.model.Property;
import mlp.internal.model.Semilinear;
import mlp.internal.model.WayBack;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Key;
import mlp.internal.spec.KeyValues;
import mlp.internal.spec.Limits;
import mlp.internal.spec.MethodSpec;
import mlp.internal.spec.SpecException;
import mlp.internal.transform.Candidate;
import mlp.internal.transform.Family;
import mlp.internal.transform.Transform;
import org.jspecify.annotations.Nullable;

/** Multilevel Picard on the error of a guess: see {@link ErrorEquation}. */
public final class Guide implements Family {
  /** The paths of a fit take 1 GB here. */
  private static final int MOST_DIMENSIONS = 20_000;

  @Override
  public List<Candidate> candidates(Model model) {
    MethodSpec.Guide mode = model.spec().method().guide();
    // Under Cole–Hopf every guess takes that transform too, so it meets that demand.
    boolean required =
        mode == MethodSpec.Guide.ON || model.spec().method().coleHopf() == MethodSpec.ColeHopf.ON;
    return mode == MethodSpec.Guide.OFF || obstacle(model) != null
        ? List.of()
        : List.of(new FitCandidate(false, required), new FitCandidate(true, required));
  }

  @Override
  public Optional<String> version() {
    return Optional.of("fit " + Fit.VERSION);
  }

  /** Why a case cannot be guided, or null if it can. */
  private static @Nullable String obstacle(Model model) {
    CaseSpec spec = model.spec();
    if (spec.method().isClassic()) {
      return "the classic scheme is the paper's, and has no guide";
    } else if (spec.equation().code() != null) {
      return "the guide needs the slopes of f and the second derivatives of a guess, which Java"
          + " code does not give; state f and g as formulas";
    } else if (model.operator().hasJumpsOrWalls() || model.secondPoint() != null) {
      return "the guide does not yet work with [jumps], [domain] or [nonlocal]";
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
    if (obstacle != null && model.spec().method().guide() == MethodSpec.Guide.ON) {
      throw new SpecException(section + "guide", "cannot be \"on\": " + obstacle);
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

  static Transform.Rewriting equationOfError(Model model, Fit fit) {
    Kinks kinks = Kinks.after(fit.widths(), null);
    ErrorEquation.Guess guess;
    if (fit.coefficients().isEmpty()) {
      guess = givenGuess(model, kinks);
    } else {
      Coordinates coordinates =
          new Coordinates(
              model,
              Features.of(model, kinks, fit.enriched()).only(fit.features()),
              fit.scalings());
      guess = (graph, t, x) -> coordinates.guess(graph, t, x, fit);
    }
    ErrorEquation error = new ErrorEquation(model, guess, kinks);
    Set<Property> properties =
        EnumSet.of(Property.REMAINDER, Property.FLAT_F, Property.COSTLY_STEPS);
    if (!error.hasSource()) {
      properties.add(Property.SECOND_ORDER_F);
    }
    return new Transform.Rewriting(
        new Semilinear(model.operator().plus(error), error, properties),
        new WayBack(error.estimateAt(model.spec().t(), model.start())));
  }

  /** The job's own guess, with its kinks rounded off, since the identity needs a smooth one. */
  static ErrorEquation.Guess givenGuess(Model model, Kinks kinks) {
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

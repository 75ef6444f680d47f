package mlp.generated;

import static mlp.generated.Formulas.fill;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.MethodSpec;
import mlp.internal.spec.MethodSpec.Hessian;

/**
 * A problem that asks for the derivatives by all its parameters, with their truths.
 *
 * @param unit the size of u
 * @param truths one for each unknown
 */
record Sensitive(String story, CaseSpec spec, double unit, List<Truth> truths) {
  private static final double BUDGET = 2e9;

  /** Every motion with every claim, and once in a system. */
  static final List<Kind> LINEAR =
      Stream.of(Motions.values())
          .flatMap(
              motion ->
                  Stream.concat(
                      Stream.of(Claim.values())
                          .map(claim -> new Kind(motion, Reactions.DISCOUNT, claim)),
                      Stream.of(Kind.of(motion, Reactions.SWITCHING))))
          .toList();

  /** Every nonlinear f with every motion under which it has a truth. */
  static final List<Kind> NONLINEAR =
      Stream.of(
              Reactions.KINKED_DISCOUNT, Reactions.CONTROL, Reactions.LOGISTIC, Reactions.PREDATION)
          .flatMap(
              reaction ->
                  Stream.of(Motions.values())
                      .filter(reaction::suits)
                      .map(motion -> Kind.of(motion, reaction)))
          .toList();

  /** Kinds are listed and not drawn, so that every seed has them all. */
  record Kind(Motions motion, Reactions reaction, Claim claim) {
    /** The claims take turns. */
    static Kind of(Motions motion, Reactions reaction) {
      Claim turn = Claim.values()[(motion.ordinal() + reaction.ordinal()) % Claim.values().length];
      return new Kind(motion, reaction, reaction.needsWave() ? Claim.SMOOTH : turn);
    }
  }

  record Truth(double value, Map<String, Double> sensitivities) {}

  static Sensitive pose(Kind kind, Draw draw, long seed) {
    Draft draft = times(draw, !kind.motion().hasEvent() && draw.chance(0.2));
    double unit = draw.scale();
    Function<Knobs, EndLaw> law = kind.motion().write(draw, draft);
    EndLaw end = law.apply(draft.knobs());
    draft
        .parameter("K", end.middle() + end.spread() * draw.between(-0.3, 1))
        .define("unit", fill("%s", unit));
    Reactions.Solved solved = kind.reaction().write(draw, draft, kind.claim(), law);

    List<String> horizon = !draft.knobs().forward() && draw.chance(0.3) ? List.of("T") : List.of();
    boolean time = draw.chance(0.6);
    Hessian hessian = Hessian.values()[draw.below(Hessian.values().length)];
    List<String> names = joined(joined(draft.entries(), horizon), time ? List.of("t") : List.of());
    List<Truth> truths =
        solved.truths().stream()
            .map(u -> truth(at -> unit * u.applyAsDouble(at), draft, names, hessian))
            .toList();
    MethodSpec method =
        MethodSpec.DEFAULT
            .with(Key.SEED, seed)
            .with(Key.MAX_DRAWS, BUDGET)
            .with(Key.TOLERANCE, unit * draw.around(3e-3, 1e-2))
            .with(Key.BY_PARAMETERS, new Input.Formulas(joined(draft.parameterNames(), horizon)))
            .with(Key.BY_TIME, time)
            .with(Key.HESSIAN, hessian);
    return new Sensitive(
        fill("%s, %s, %s", kind.motion(), kind.reaction(), kind.claim()).toLowerCase(Locale.ROOT),
        draft.spec(solved.f(), solved.g(), withGoal(method, draw, truths)),
        unit,
        truths);
  }

  /** Half of the points are at the end of the horizon, beyond which no time may be taken. */
  private static Draft times(Draw draw, boolean forward) {
    double remaining = draw.around(0.4, 1.5);
    double past = draw.chance(0.5) ? 0 : draw.between(0.1, 1);
    return new Draft(remaining + past, forward ? remaining : past, forward);
  }

  private static Truth truth(
      ToDoubleFunction<Knobs> u, Draft draft, List<String> names, Hessian hessian) {
    Knobs at = draft.knobs();
    Map<String, Double> sensitivities = new LinkedHashMap<>();
    names.forEach(name -> sensitivities.put(name, at.slope(u, name)));
    int d = hessian == Hessian.NONE ? 0 : draft.dimension();
    for (int i = 0; i < d; i++) {
      for (int j = i; j < (hessian == Hessian.FULL ? d : i + 1); j++) {
        String first = Knobs.entry("x", i);
        String second = Knobs.entry("x", j);
        sensitivities.put(first + "," + second, at.curvature(u, first, second));
      }
    }
    return new Truth(u.applyAsDouble(at), sensitivities);
  }

  /** Some truths are 0, so a relative goal always has a tighter absolute one beside it. */
  private static MethodSpec withGoal(MethodSpec method, Draw draw, List<Truth> truths) {
    double largest =
        truths.stream()
            .flatMap(truth -> truth.sensitivities().values().stream())
            .mapToDouble(Math::abs)
            .max()
            .orElseThrow();
    double part = draw.around(0.02, 0.06);
    return switch (draw.below(3)) {
      case 0 -> method;
      case 1 -> method.with(Key.SENSITIVITY_TOLERANCE, part * largest);
      default ->
          method
              .with(Key.SENSITIVITY_TOLERANCE, part * largest / 2)
              .with(Key.SENSITIVITY_RELATIVE_TOLERANCE, 2 * part);
    };
  }

  private static List<String> joined(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}

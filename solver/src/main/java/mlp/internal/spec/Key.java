package mlp.internal.spec;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Every key of a job, declared once. The job reader, the checks of ranges, the fingerprints and the
 * test of the manual all follow this table. A section's keys are read in this order.
 */
public enum Key {
  DIMENSION("equation.dimension", new Form.Custom(), null, Use.ALWAYS, Role.SAMPLES, "d", "dim"),
  HORIZON("equation.horizon", new Form.Custom(), null, Use.ALWAYS, Role.SAMPLES, "T", "maturity"),
  F("equation.f", new Form.Custom(), null, Use.ALWAYS, Role.SAMPLES),
  G("equation.g", new Form.Custom(), null, Use.ALWAYS, Role.SAMPLES, "terminal", "payoff"),
  DIRECTION("equation.direction", new Form.Custom(), null, Use.ALWAYS, Role.SAMPLES),
  UNKNOWNS("equation.unknowns", new Form.Custom(), null, Use.ALWAYS, Role.SAMPLES),
  CLASS("equation.class", new Form.Custom(), null, Use.ALWAYS, Role.SAMPLES),

  TYPE(
      "process.type",
      new Form.Choice(ProcessSpec.Type.class),
      ProcessSpec.Type.BROWNIAN,
      Use.ALWAYS,
      Role.SAMPLES),
  DRIFT(
      "process.drift",
      Form.Numbers.VECTOR,
      new Input.Scalar(0),
      Use.NOT_REVERTING,
      Role.SAMPLES,
      "mu"),
  SIGMA(
      "process.sigma",
      Form.Numbers.VECTOR_OR_MATRIX,
      new Input.Scalar(1),
      Use.ALWAYS,
      Role.SAMPLES,
      "vol",
      "volatility",
      "diffusion"),
  CORRELATION(
      "process.correlation", Form.Numbers.MATRIX, null, Use.ALWAYS, Role.SAMPLES, "rho", "corr"),
  RATE("process.rate", Form.Numbers.VECTOR, new Input.Scalar(1), Use.REVERTING, Role.SAMPLES),
  MEAN("process.mean", Form.Numbers.VECTOR, new Input.Scalar(0), Use.REVERTING, Role.SAMPLES),
  STEPS("process.steps", new Form.Count(Limits.EULER_STEPS, true), null, Use.EULER, Role.SAMPLES),

  JUMP_RATE(
      "jumps.rate", Form.Numbers.VECTOR, null, Use.REQUIRED, Role.SAMPLES, "intensity", "lambda"),
  JUMP_SIZE("jumps.size", Form.Numbers.VECTOR, null, Use.REQUIRED, Role.SAMPLES),
  TOGETHER("jumps.together", new Form.Flag(), true, Use.ALWAYS, Role.SAMPLES),
  COMPENSATED("jumps.compensated", new Form.Flag(), true, Use.ALWAYS, Role.SAMPLES),

  LOWER("domain.lower", Form.Numbers.BOUNDS, null, Use.ALWAYS, Role.SAMPLES, "min", "low"),
  UPPER("domain.upper", Form.Numbers.BOUNDS, null, Use.ALWAYS, Role.SAMPLES, "max", "high"),
  BOUNDARY("domain.boundary", new Form.Walls(), null, Use.REQUIRED, Role.SAMPLES),
  WALL_VALUE("domain.value", new Form.Formulas(), null, Use.ABSORBING, Role.SAMPLES, "rebate"),

  SECOND_POINT("nonlocal.y", Form.Numbers.VECTOR, null, Use.REQUIRED, Role.SAMPLES),
  T("at.t", new Form.Custom(), null, Use.ALWAYS, Role.SAMPLES),
  X("at.x", new Form.Custom(), null, Use.ALWAYS, Role.SAMPLES),
  POINTS("at.points", new Form.Custom(), null, Use.ALWAYS, Role.SAMPLES),

  /** The keys of events stand in each of a job's {@code [[events]]}. */
  EVENT_TIMES("events.times", new Form.Dates(), null, Use.REQUIRED, Role.SAMPLES, "dates", "time"),
  PAY("events.pay", new Form.Formulas(), null, Use.ALWAYS, Role.SAMPLES, "coupon", "payment"),
  STOP("events.stop", new Form.Formulas(), null, Use.ALWAYS, Role.SAMPLES),
  NEW_X("events.x", Form.Numbers.VECTOR, null, Use.ALWAYS, Role.SAMPLES),

  PAYOFF("exercise.payoff", new Form.Formulas(), null, Use.REQUIRED, Role.SAMPLES),
  EXERCISE_TIMES("exercise.times", new Form.Dates(), null, Use.ALWAYS, Role.SAMPLES, "dates"),
  SIDE(
      "exercise.side",
      new Form.Choice(ProcessSpec.Side.class),
      ProcessSpec.Side.HOLDER,
      Use.ALWAYS,
      Role.SAMPLES),

  SCHEME(
      "method.scheme",
      new Form.Choice(MethodSpec.Scheme.class),
      MethodSpec.Scheme.COUPLED,
      Use.ALWAYS,
      Role.ANSWER),
  TOLERANCE(
      "method.tolerance", Form.Positive.ANY, null, Use.COUPLED, Role.ANSWER, "tol", "atol", "eps"),
  RELATIVE_TOLERANCE(
      "method.relative_tolerance", Form.Positive.ANY, null, Use.COUPLED, Role.ANSWER, "rtol"),
  GRADIENT_TOLERANCE(
      "method.gradient_tolerance", Form.Positive.ANY, null, Use.COUPLED, Role.ANSWER),
  LEVELS(
      "method.levels", new Form.Count(Limits.LEVELS, false), null, Use.CLASSIC, Role.ANSWER, "n"),
  SAMPLES(
      "method.samples",
      new Form.Count(Limits.SAMPLES, true),
      null,
      Use.ALWAYS,
      Role.ANSWER,
      "m",
      "M"),
  GRADIENT(
      "method.gradient",
      new Form.Choice(MethodSpec.Gradient.class),
      MethodSpec.Gradient.AUTO,
      Use.ALWAYS,
      Role.ANSWER),
  REPEATS("method.repeats", new Form.Count(Limits.REPEATS, false), 1, Use.ALWAYS, Role.ANSWER),
  SEED("method.seed", new Form.Seed(), 1L, Use.ALWAYS, Role.SAMPLES),
  MAX_DRAWS("method.max_draws", new Form.Positive(Limits.DRAWS), 1e12, Use.ALWAYS, Role.ANSWER),
  MAX_SECONDS("method.max_seconds", Form.Positive.ANY, null, Use.COUPLED, Role.ANSWER),
  GUIDE(
      "method.guide",
      new Form.Choice(MethodSpec.Guide.class),
      MethodSpec.Guide.AUTO,
      Use.ALWAYS,
      Role.ANSWER),
  GUESS("method.guess", new Form.Formulas(), null, Use.COUPLED, Role.PREPARATION),
  FEATURES("method.features", new Form.Formulas(), null, Use.COUPLED, Role.PREPARATION),
  COLE_HOPF(
      "method.cole_hopf",
      new Form.Choice(MethodSpec.ColeHopf.class),
      MethodSpec.ColeHopf.AUTO,
      Use.ALWAYS,
      Role.ANSWER),
  IMPORTANCE(
      "method.importance",
      new Form.Choice(MethodSpec.Importance.class),
      MethodSpec.Importance.AUTO,
      Use.ALWAYS,
      Role.ANSWER),

  SAMPLING(
      "method.sampling",
      new Form.Choice(MethodSpec.Sampling.class),
      MethodSpec.Sampling.AUTO,
      Use.ALWAYS,
      Role.ANSWER,
      "qmc",
      "sobol"),
  BY_PARAMETERS(
      "sensitivities.parameters", new Form.Names(), null, Use.COUPLED, Role.ANSWER, "by", "greeks"),
  BY_TIME("sensitivities.time", new Form.Flag(), false, Use.COUPLED, Role.ANSWER, "theta"),
  HESSIAN(
      "sensitivities.hessian",
      new Form.Choice(MethodSpec.Hessian.class),
      MethodSpec.Hessian.NONE,
      Use.COUPLED,
      Role.ANSWER,
      "gamma"),
  SENSITIVITY_TOLERANCE(
      "sensitivities.tolerance", Form.Positive.ANY, null, Use.COUPLED, Role.ANSWER),
  SENSITIVITY_RELATIVE_TOLERANCE(
      "sensitivities.relative_tolerance", Form.Positive.ANY, null, Use.COUPLED, Role.ANSWER),

  REFERENCE_VALUE("reference.value", new Form.Custom(), null, Use.ALWAYS, Role.ANSWER),
  REFERENCE_GRADIENT("reference.gradient", new Form.Custom(), null, Use.ALWAYS, Role.ANSWER),
  NORMS("reference.norms", new Form.Custom(), null, Use.ALWAYS, Role.ANSWER);

  /** What a key can change, and so which fingerprints it enters. Each includes those after it. */
  public enum Role {
    SAMPLES,
    /** What a transform prepares, such as a guess, and with it the samples under that transform. */
    PREPARATION,
    ANSWER
  }

  private final String path;

  @SuppressWarnings("ImmutableEnumChecker") // Every form is a record of constants.
  private final Form form;

  @SuppressWarnings("ImmutableEnumChecker") // Numbers, flags, constants and scalars only.
  private final @Nullable Object fallback;

  private final Use use;
  private final Role role;
  private final String synonyms;

  Key(String path, Form form, @Nullable Object fallback, Use use, Role role, String... synonyms) {
    this.path = path;
    this.form = form;
    this.fallback = fallback;
    this.use = use;
    this.role = role;
    this.synonyms = String.join(" ", synonyms);
  }

  public static List<Key> in(String section) {
    return Arrays.stream(values()).filter(key -> key.section().equals(section)).toList();
  }

  /** Such as {@code process.sigma}. */
  public String path() {
    return path;
  }

  public String section() {
    return path.substring(0, path.indexOf('.'));
  }

  /** Its name within its section. */
  public String word() {
    return path.substring(path.indexOf('.') + 1);
  }

  public Form form() {
    return form;
  }

  /** The default, or null if leaving it out means something of its own. */
  public @Nullable Object fallback() {
    return fallback;
  }

  public Use use() {
    return use;
  }

  public Role role() {
    return role;
  }

  /** Names that users try in its place. */
  public List<String> synonyms() {
    return synonyms.isEmpty() ? List.of() : List.of(synonyms.split(" ", -1));
  }

  /** The path of one entry of its list, for a message. */
  public String entry(List<?> list, int index) {
    return path + (list.size() == 1 ? "" : "[" + (index + 1) + "]");
  }

  public SpecException error(String reason) {
    return new SpecException(path, reason);
  }
}

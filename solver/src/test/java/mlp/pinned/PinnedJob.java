package mlp.pinned;

import java.util.List;
import mlp.Diffusion;
import mlp.Equation;
import mlp.Method;

/** One small job for each way of sampling a path. A change to a job voids its recorded bits. */
public enum PinnedJob {
  GAUSSIAN_JUMPS(brownian().jumps(2, "0.1 + 0.2 * normal")),
  GAUSSIAN_JUMPS_APART(geometric().jumps(1, "0.2 * normal").jumpsTogether(false)),
  ARRIVING_JUMPS(brownian().jumps(2, "0.3 * exponential - 0.2 * uniform[1]")),
  ARRIVING_JUMPS_THAT_FADE(
      reverting().jumps(1, "0.3 * normal").jumpsTogether(false).jumpsCompensated(false)),
  STEPPED_JUMPS(brownian().jumps(2, "0.2 * cos(x) * uniform + 0.1 * t")),
  STEPPED_JUMPS_APART(geometric().jumps(1, "0.1 * sin(x) * normal").jumpsTogether(false)),
  ABSORBING_BOX(brownian().lower(0).upper(2).absorbing("0.5")),
  ABSORBING_BARRIER(geometric().lower(0.7).absorbing()),
  ABSORBING_IN_STEPS(brownian().correlation(0.3).lower(0.2).upper(2).absorbing("x[1] - t")),
  REFLECTING_BOX(Diffusion.brownian().sigma(0.6).lower(0.5).upper(1.5).reflecting()),
  REFLECTING_IN_STEPS(brownian().lower(0.5).reflecting()),
  NONLOCAL(brownian(), "x + 0.3 * normal"),
  NONLOCAL_WITH_JUMPS_AND_WALLS(
      brownian().jumps(1, "0.3 * normal").lower(0).upper(2).reflecting(), "x + uniform"),
  AUTOMATIC_STEPS(general().correlation(0.3)),
  AUTOMATIC_STEPS_WITH_A_MATRIX(
      Diffusion.euler()
          .drift("-0.5 * x")
          .sigma(new String[][] {{"0.6", "0.1 * sin(x[2])"}, {"0.1 * cos(x[1])", "0.5"}})),
  AUTOMATIC_STEPS_WITHOUT_A_WEIGHT(Diffusion.euler().drift("-x").sigma(List.of("0.5", "0"))),
  AUTOMATIC_STEPS_WITH_A_BREAK(general().drift("if(t < 0.2, -x, t)")),
  GIVEN_STEPS_WITH_JUMPS_AND_WALLS(
      Diffusion.euler(3).drift("-x").sigma(0.6).jumps(1, "0.2 * normal").lower(0).absorbing()),
  BROWNIAN_OF_T(Diffusion.brownian().drift("sin(t)").sigma("0.5 + 0.1 * i * t").correlation(0.3)),
  GEOMETRIC_OF_T(Diffusion.geometric().drift("0.1 * t").sigma("if(t < 0.2, 0.2, 0.4)")),
  REVERTING_OF_T(reverting().rate("1 + t").mean("cos(t)")),
  OF_T_IN_STEPS(Diffusion.brownian().drift("t").sigma("0.5 + t").lower(0).absorbing()),
  GEOMETRIC_IN_STEPS(geometric().lower(0.7).upper(1.5).reflecting()),
  REVERTING_IN_STEPS(reverting().lower(0.4).absorbing("1")),
  CORRELATED_REVERTING_IN_STEPS(reverting().correlation(0.4).upper(1.5).reflecting()),
  GUIDED_BROWNIAN(Equation.of(3, 0.5, "-sum(du^2)", "log(1 + sum(x^2))").with(brownian())),
  GUIDED_GEOMETRIC(
      Equation.of(3, 0.5, "-0.5 * max(u, 0.1)", "max(mean(x) - 1, 0)").with(geometric())),
  GUIDED_GENERAL(Equation.of(1, 0.5, "sin(u) - 0.2 * z[1]", "cos(x[1])").with(general())),
  GUIDED_SYSTEM(
      Equation.system(
          1, 0.5, List.of("v", "w"), List.of("w - v^2", "v - 2 * w"), List.of("cos(x[1])", "0.5"))),
  GUIDED_BY_A_GUESS(Equation.of(2, 0.5, "sin(u)", "norm(x)").with(reverting()));

  /** Every coordinate of the point at which the jobs are solved. */
  static final double X = 1;

  private static final String G = "log(1 + sum(x^2)) + 0.3 * max(x)";

  private final Equation equation;

  /** Null for a guided job, since each further equation would take a fit. */
  private final Equation readingTheGradient;

  /** What f reads, and how the gradient is taken. */
  public enum Gradient {
    /** The job's own f, which reads no gradient unless the job is guided. */
    OWN,
    /** An f that reads the gradient, so that the inner estimates carry one. */
    READ,
    /** The same f, and g is not differentiated. */
    BY_WEIGHT
  }

  PinnedJob(Equation guided) {
    equation = guided;
    readingTheGradient = null;
  }

  PinnedJob(Diffusion process) {
    equation = Equation.of(2, 0.5, "0.5 * sin(u) + t * x[1]", G).with(process);
    readingTheGradient = Equation.of(2, 0.5, "0.5 * sin(u) - 0.2 * norm(z)", G).with(process);
  }

  PinnedJob(Diffusion process, String y) {
    equation = Equation.of(2, 0.5, "0.5 * sin(uy) - 0.2 * u * y[1]", G).with(process).nonlocal(y);
    readingTheGradient =
        Equation.of(2, 0.5, "0.5 * sin(uy) - 0.2 * du[2]", G).with(process).nonlocal(y);
  }

  private static Diffusion brownian() {
    return Diffusion.brownian().drift(0.1).sigma(0.6);
  }

  private static Diffusion geometric() {
    return Diffusion.geometric().drift(0.05).sigma(0.3);
  }

  private static Diffusion reverting() {
    return Diffusion.ornsteinUhlenbeck().rate("0.5 * i").mean(0.8).sigma(0.5);
  }

  private static Diffusion general() {
    return Diffusion.euler().drift("-x").sigma("0.6 + 0.2 * sin(x)");
  }

  boolean isGuided() {
    return readingTheGradient == null;
  }

  /** The choices that this job allows. */
  public List<Gradient> gradients() {
    return isGuided() || this == AUTOMATIC_STEPS_WITHOUT_A_WEIGHT
        ? List.of(Gradient.OWN)
        : List.of(Gradient.values());
  }

  /** The choice whose inner estimates have the most rows. */
  public Gradient fullest() {
    return gradients().contains(Gradient.READ) ? Gradient.READ : Gradient.OWN;
  }

  Equation equation(Gradient gradient) {
    return gradient == Gradient.OWN ? equation : readingTheGradient;
  }

  Method method(Gradient gradient) {
    Method method = Method.coupled().seed(7);
    if (isGuided()) {
      return this == GUIDED_BY_A_GUESS
          ? method.guide(true).guess("sqrt(0.2 + sum(x^2)) + abs(x[1]) * (T - t) / 4")
          : method.guide(true);
    }
    return gradient == Gradient.BY_WEIGHT ? method.pathwiseGradient(false) : method;
  }
}

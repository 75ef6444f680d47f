package mlp.internal.fusion;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import mlp.Diffusion;
import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.internal.block.Block;
import mlp.internal.block.Outcome;
import mlp.internal.block.Worker;
import mlp.internal.kernel.Fuser;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.KernelsTest;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.model.Model;
import mlp.internal.path.Pairing;
import mlp.internal.scheme.Scheme.Variant;
import mlp.internal.series.Problem;
import mlp.pinned.Internals;
import mlp.pinned.Internals.Samples;
import mlp.pinned.Internals.Steps;
import mlp.pinned.PinnedJob;
import mlp.pinned.PinnedJob.Gradient;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Fused samples against the scalar kernel, which runs one operation at a time, to the bit. */
class FusionTest {
  private static final int TRIALS = Integer.getInteger("fusion.trials", 150);

  /** S stands for a scalar formula, V for a vector and E for either, as the result is. */
  private static final String[] ELEMENTWISE =
      ("(E+E);(E-S);(S*E);(E*E);E/(2+E^2);(-E);sin(E);cos(E);atan(E);exp(-abs(E));log(1+E^2);"
              + "sqrt(1+E^2);min(E,S);max(E,E);clamp(E,-1,1);if(E>0.1,E,S);if(E<=S,0,E);(E^3);"
              + "sign(E);floor(E);tanh(E);normcdf(E);(abs(E)^0.7)")
          .split(";");

  private static final String[] TO_SCALAR =
      "sum(V);mean(V);prod(V);norm(V);min(V);max(V);dot(V,V);(V)[2];sum((V)[2:3]*(V)[1:2])"
          .split(";");

  private static final List<Diffusion> PROCESSES =
      List.of(
          Diffusion.brownian(),
          Diffusion.brownian().drift(0.1).sigma(0.7).correlation(0.2),
          Diffusion.geometric().drift(0.05).sigma(0.3),
          Diffusion.ornsteinUhlenbeck().rate(0.5).mean(1),
          Diffusion.euler(2).drift("-x").sigma("2 + cos(x)"));

  /** No sample of these gets a fused plan, so they compare the two kernels only. */
  private static final Set<PinnedJob> UNFUSED =
      EnumSet.of(
          PinnedJob.GUIDED_BROWNIAN,
          PinnedJob.GUIDED_GEOMETRIC,
          PinnedJob.GUIDED_GENERAL,
          PinnedJob.GUIDED_SYSTEM);

  private final Random random = new Random(1);
  private int passes;
  private int failedChecks;
  private int loopsAskedFor;

  private final Map<Object, Object> watchers = new HashMap<>();

  /** The vector kernel, with a count of its fused loops' calls. */
  private final Kernel watched = watch(Kernel.class, KernelsTest.VECTOR);

  private <T> T watch(Class<T> type, Object target) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          if (method.getName().equals("equals")) {
            return proxy == arguments[0];
          }
          Object result = method.invoke(target, arguments);
          if (method.getName().equals("admits")) {
            // A pass over single rows then runs both ways.
            return random.nextBoolean();
          }
          if (method.getName().equals("run")) {
            passes++;
            failedChecks += result.equals(false) ? 1 : 0;
          }
          loopsAskedFor += method.getName().equals("loopOf") ? 1 : 0;
          boolean leadsToLoops = result instanceof Fuser || result instanceof Fuser.Compiled;
          return leadsToLoops ? watch(method.getReturnType(), result) : result;
        };
    Class<?>[] types = {type};
    return type.cast(
        watchers.computeIfAbsent(
            List.of(type, target),
            key -> Proxy.newProxyInstance(type.getClassLoader(), types, handler)));
  }

  private String formula(boolean vector, int depth, List<String> scalars, List<String> vectors) {
    if (depth == 0) {
      return any(vector ? vectors : scalars);
    }
    StringBuilder text = new StringBuilder();
    for (char c :
        any(List.of(!vector && random.nextBoolean() ? TO_SCALAR : ELEMENTWISE)).toCharArray()) {
      boolean hole = c == 'S' || c == 'V' || c == 'E';
      boolean ofVector = c == 'V' || (c == 'E' && vector);
      text.append(hole ? formula(ofVector, random.nextInt(depth), scalars, vectors) : c);
    }
    return text.toString();
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** Returns the outcome that both kernels give. */
  private Outcome compare(String name, Equation equation, Method method, Block block) {
    Problem problem = Problem.of(Known.spec(equation, method, 0.8));
    Model model = problem.model(block.variant().pairing());
    Worker worker = new Worker(model, 1, watched, () -> false);
    Outcome fused = worker.run(block, List.of(), null);
    Outcome plain =
        new Worker(model, 1, ScalarKernel.INSTANCE, () -> false).run(block, List.of(), null);
    assertThat(fused.bytes()).as(name).isEqualTo(plain.bytes());
    assertThat(worker.tileBytes())
        .as(name)
        .isLessThanOrEqualTo(Worker.bytes(model, block.variant().on(model).term(block.term())));
    return fused;
  }

  private static Block block(boolean classic, boolean mirrored, int term, int count) {
    return new Block(new Variant(classic, 2, mirrored, Pairing.NONE), 0, term, 0, count);
  }

  @Test
  void randomEquations() {
    int fusedTrials = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      List<String> vectors = random.nextBoolean() ? List.of("x") : List.of("x", "du", "z");
      String f = formula(false, 3, List.of("u", "t", "x[3]", "0.3"), vectors);
      String g = formula(false, 3, List.of("x[1]", "sum(x)", "0.7"), List.of("x"));
      boolean classic = random.nextBoolean();
      Method method = classic ? Method.classic(3) : Method.coupled();
      int before = passes;
      compare(
          "trial " + trial + ": f = " + f + ", g = " + g,
          Equation.of(random.nextInt(3, 60), 0.5, f, g).with(any(PROCESSES)),
          random.nextInt(3) == 0 ? method.pathwiseGradient(false) : method,
          block(classic, !classic && random.nextBoolean(), random.nextInt(3), 35));
      fusedTrials += passes > before ? 1 : 0;
    }
    assertThat(fusedTrials).isGreaterThan(TRIALS * 3 / 4);
  }

  /** Equal tapes share a plan, but each case has its own matrix. */
  @Test
  void matrixProducts() {
    for (int trial = 0; trial < 12; trial++) {
      double[][] sigma = new double[7][];
      Arrays.setAll(sigma, row -> random.doubles(7, -0.3, 0.3).toArray());
      Diffusion process = trial % 2 == 0 ? Diffusion.brownian() : Diffusion.geometric();
      String g =
          List.of("norm(x)", "x[2] * sum(x[3:6]) + sum(x[3:6][2:3]^2)", "max(x) + x[7]")
              .get(trial % 3);
      Equation equation = Equation.of(7, 0.5, "sin(u) + z[2] * x[1]", g).with(process.sigma(sigma));
      int before = passes;
      Outcome outcome =
          compare("matrix " + trial, equation, Method.coupled(), block(false, true, 1, 40));
      assertThat(outcome.failure()).isNull();
      assertThat(passes).isGreaterThan(before);
    }
  }

  @Test
  void aSystemInOneDimension() {
    Equation system =
        Equation.system(
            1, 1, List.of("u", "v"), List.of("v * du[1]", "u - dv[1]"), List.of("x[1]", "x[1]^2"));
    assertThat(compare("system", system, Method.coupled(), block(false, true, 2, 300)).failure())
        .isNull();
    assertThat(passes).isPositive();
  }

  @Test
  void aTileLongerThanOneStretchOfTheLoop() {
    Equation equation = Equation.of(300, 1, "u * max(du)", "min(x) + norm(x)");
    assertThat(compare("long", equation, Method.coupled(), block(false, true, 1, 16)).failure())
        .isNull();
    assertThat(passes).isPositive();
  }

  @Test
  void aSampleWhoseCheckFailsIsDoneAgain() {
    // Of 16 lanes only the first holds a sample, and g has no value in some of the others.
    Equation equation = Equation.of(50, 1, "u", "sqrt(3.6 - max(x))");
    int redone = 0;
    for (int first = 0; first < 20; first++) {
      int before = failedChecks;
      Block block = new Block(new Variant(true, 2, false, Pairing.NONE), 0, 0, first, 1);
      Outcome outcome = compare("redone", equation, Method.classic(1), block);
      redone += outcome.failure() == null && failedChecks > before ? 1 : 0;
    }
    assertThat(redone).isPositive();
  }

  @Test
  void casesThatShareAPlanKeepTheirOwnParameters() {
    int casesWithANewPlan = 0;
    double[] values = {0.5, 0.25, 1, 0, 2, -1, 3};
    for (double a : values) {
      int before = loopsAskedFor;
      Equation equation = Equation.of(20, 1, "a * u * x[1]", "sum((x - a)^2)").parameter("a", a);
      compare("a = " + a, equation, Method.coupled(), block(false, true, 2, 64));
      casesWithANewPlan += loopsAskedFor > before ? 1 : 0;
    }
    assertThat(casesWithANewPlan).isBetween(1, values.length - 1);
  }

  @ParameterizedTest
  @EnumSource
  void pairedEulerPaths(Pairing pairing) {
    Equation equation = Equation.of(20, 1, "-u", "norm(x)").with(Diffusion.euler(2).drift("-x"));
    Block block = new Block(new Variant(false, 2, true, pairing), 0, 1, 0, 70);
    assertThat(compare("paired", equation, Method.coupled(), block).failure()).isNull();
    assertThat(passes).isPositive();
  }

  @ParameterizedTest
  @EnumSource
  void eachKindOfPath(PinnedJob job) {
    for (Gradient gradient : EnumSet.of(Gradient.OWN, job.fullest())) {
      Internals compiled = Internals.of(job, gradient);
      List<Steps> series =
          compiled.hasAutomaticSteps()
              ? List.of(gradient == Gradient.OWN ? Steps.ONE_DIFFERENCE : Steps.ONE)
              : compiled.steps();
      for (Steps steps : series) {
        for (int term = 0; term <= 1; term++) {
          Samples samples = new Samples(false, 2, steps, term, 40);
          assertThat(compiled.bytes(samples, watched))
              .as("%s, %s", gradient, samples)
              .isEqualTo(compiled.bytes(samples));
        }
      }
    }
    if (!UNFUSED.contains(job)) {
      assertThat(passes).isPositive();
    }
  }

  @Test
  @Tag("slow")
  void aLongFormulaTakesNoMoreMemoryThanWasForecast() {
    String terms =
        IntStream.range(2, 40)
            .mapToObj(i -> "tanh(2 * tanh(x + " + i + "))")
            .collect(Collectors.joining(" + "));
    Equation equation = Equation.of(500, 1, "u + mean(" + terms + ")", "mean(x)");
    assertThat(compare("long", equation, Method.coupled(), block(false, false, 1, 16)).failure())
        .isNull();
  }

  @Test
  void aFailureNamesTheSamePoint() {
    Equation equation = Equation.of(50, 1, "u", "sqrt(4 - max(x))");
    assertThat(compare("NaN", equation, Method.classic(1), block(true, false, 0, 400)).failure())
        .isNotNull();
    assertThat(passes).isPositive();
  }
}

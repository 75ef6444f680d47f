package mlp.benchmarks;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import mlp.internal.engine.ThreadEngine;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Key;
import mlp.internal.spec.MethodSpec;

/** What the guide and automatic steps do to the cost of an answer. */
final class Savings {
  /** Without the guide, the seconds of a run to this many draws are scaled to its forecast. */
  private static final String TIMED_DRAWS = "5e9";

  private Savings() {}

  static void steps() throws IOException, InterruptedException {
    Digits.priceOfADigit(KnownCase.read("steps/heston"), 1e-3);
    Digits.priceOfADigit(KnownCase.read("steps/cir-bond"), 1e-3);
  }

  static void guide() throws IOException, InterruptedException {
    MethodSpec method =
        Jobs.coupled(1e-5, 1e12).with(Key.GUIDE, MethodSpec.Guide.AUTO).with(Key.SAMPLING, null);
    Map<String, DoubleFunction<CaseSpec>> problems = new LinkedHashMap<>();
    problems.put("hjb", horizon -> Jobs.hjb(horizon, method));
    problems.put("allen-cahn-10", horizon -> Jobs.allenCahn(10, horizon, method));
    problems.put("reaction-diffusion", horizon -> Jobs.reaction(horizon, method));
    for (Map.Entry<String, DoubleFunction<CaseSpec>> problem : problems.entrySet()) {
      String name = problem.getKey();
      // Other horizons warm the JVM up without leaving the fit behind.
      double warm = 0;
      for (double horizon : new double[] {0.98, 0.99, 1}) {
        warm =
            Jobs.solve(
                    problem.getValue().apply(horizon),
                    new ThreadEngine(Runtime.getRuntime().availableProcessors()),
                    KernelChoice.SIMD)
                .seconds();
      }
      String job = "run " + name + " --engine threads --json --set method.tolerance=1e-5";
      double guided = solved(job).figure("seconds");
      Launch plain =
          Launch.mlp(job + " --set method.guide=off --set method.max_draws=" + TIMED_DRAWS);
      Matcher forecast =
          Pattern.compile("about (\\S+) draws")
              .matcher(plain.results().path(0).path("message").asText());
      double seconds =
          plain.figure("seconds")
              * (forecast.find()
                  ? Double.parseDouble(forecast.group(1)) / plain.figure("draws")
                  : 1);
      Table.row(
          name + " to 1e-5",
          "%.0f times as fast warm (%.1f s), %.0f in a fresh JVM (%.1f s), against %.0f s",
          seconds / warm,
          warm,
          seconds / guided,
          guided,
          seconds);
    }
    for (int d : new int[] {100, 1000, 10_000}) {
      Launch run =
          solved(
              "run hjb-hard-10 --engine threads --json --set method.guide=on --set"
                  + " method.max_draws=1e12 --set equation.dimension="
                  + d);
      Table.row(
          "HJB with λ = 10, d = " + d,
          "%.1f s, %.1e draws",
          run.figure("seconds"),
          run.figure("draws"));
    }
  }

  static Launch solved(String words) throws IOException, InterruptedException {
    return Launch.of(Launch.command(words), 0);
  }
}

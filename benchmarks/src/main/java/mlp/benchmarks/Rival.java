package mlp.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import mlp.internal.engine.ThreadEngine;
import mlp.internal.kernel.KernelChoice;

/**
 * Against the C++ solver of Becker et al., on Allen-Cahn at d = 100 and on all cores. The variable
 * BECKER names their program, changed only to solve d = 100 for the n in its argument.
 */
final class Rival {
  private static final double TRUTH = 0.03377557;
  private static final int RUNS = 8;
  private static final Pattern OUTPUT =
      Pattern.compile("Result:\\s+(\\S+)\\s+Elapsed secs: (\\S+)");

  private Rival() {}

  static void run() throws IOException, InterruptedException {
    String program = System.getenv("BECKER");
    if (program == null) {
      throw new IOException("set BECKER to the program: see docs/performance.md");
    }
    // Their program leaves a table in its working folder.
    Path scratch = Launch.ROOT.resolve("benchmarks/target");
    double theirs = 0;
    for (int n = 5; n <= 6; n++) {
      double squares = 0;
      theirs = Double.POSITIVE_INFINITY;
      for (int run = 0; run < RUNS; run++) {
        Matcher found =
            OUTPUT.matcher(Launch.in(scratch, List.of(program, Integer.toString(n)), 0).output());
        if (!found.find()) {
          throw new IOException(program + " printed no result");
        }
        squares += Math.pow(Double.parseDouble(found.group(1)) - TRUTH, 2);
        theirs = Math.min(theirs, Double.parseDouble(found.group(2)));
      }
      Table.row(
          "theirs, n = m = " + n,
          "%.2f s, root mean square error %.1e",
          theirs,
          Math.sqrt(squares / RUNS));
    }
    ThreadEngine engine = new ThreadEngine(Runtime.getRuntime().availableProcessors());
    double warm = Double.POSITIVE_INFINITY;
    double accurate = Double.POSITIVE_INFINITY;
    for (int run = 0; run < 2 * RUNS; run++) {
      warm =
          Math.min(
              warm,
              Jobs.solve(Jobs.allenCahn(100, Jobs.classic(6, 6, 1)), engine, KernelChoice.SIMD)
                  .seconds());
      accurate =
          Math.min(
              accurate,
              Jobs.solve(Jobs.allenCahn(100, Jobs.coupled(1e-4, 1e12)), engine, KernelChoice.SIMD)
                  .seconds());
    }
    String job = "run allen-cahn-100 --engine threads --set ";
    double cold = Launch.median(job + "method.levels=6 --set method.samples=6", 0).seconds();
    Table.row("ours, n = m = 6, warm", "%.1f times as fast (%.2f s)", theirs / warm, warm);
    Table.row(
        "ours, n = m = 6, the whole process", "%.1f times as fast (%.2f s)", theirs / cold, cold);
    Table.row(
        "ours, to an error bound of 1e-4",
        "%.2f s warm, %.2f s for the whole process",
        accurate,
        Launch.median(job + "method.tolerance=1e-4", 0).seconds());
  }
}

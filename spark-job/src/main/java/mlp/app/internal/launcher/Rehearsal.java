package mlp.app.internal.launcher;

import java.nio.file.Path;
import mlp.app.Main;
import mlp.app.internal.cli.Cli;

/** Small runs of the common kinds in one JVM, whose classes the launcher then archives. */
public final class Rehearsal {
  private Rehearsal() {}

  /** Takes a folder in which it may write. */
  public static void main(String[] args) {
    run("examples");
    run("run hjb");
    run("run allen-cahn --set method.tolerance=0.01 --engine threads --kernel simd --json");
    run(
        "run two-rates-call --threads 1 --set method.tolerance=1 --set equation.f=-lend*u"
            + " --set sweep.at.x={from=80,to=120,count=8}");
    Main.main(
        new String[] {
          "run", "paper-2", "--master", "local[1]", "--out", Path.of(args[0], "out").toString()
        });
  }

  /** One that fails, as for want of the vector kernel, only leaves some classes out. */
  private static void run(String command) {
    Cli.run(command.split(" ", -1), System.out, System.err);
  }
}

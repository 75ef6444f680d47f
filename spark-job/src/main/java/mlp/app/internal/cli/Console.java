package mlp.app.internal.cli;

import java.io.PrintStream;
import java.util.function.BooleanSupplier;

/**
 * What a command has of the outside world.
 *
 * @param out for results, and nothing else
 * @param stop true once the user has interrupted the command
 */
record Console(PrintStream out, PrintStream err, BooleanSupplier stop) {
  void warn(String warning) {
    err.println("warning: " + warning);
  }
}

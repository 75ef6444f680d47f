package mlp.app.internal.cli;

import java.io.PrintStream;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;

/**
 * What a command has of the outside world.
 *
 * @param out for results, and nothing else
 * @param stop true once the user has interrupted the command
 * @param seconds how long the command has run
 */
record Console(PrintStream out, PrintStream err, BooleanSupplier stop, DoubleSupplier seconds) {
  void warn(String warning) {
    err.println("warning: " + warning);
  }
}

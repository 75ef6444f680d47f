package mlp.app.internal.cli;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Prints a script that completes commands, options and the names of examples. */
@Command(
    name = "completion",
    description = "Print the completion script for bash and zsh.",
    footer = "%nLoad it with: source <(mlp completion)")
final class CompletionCommand implements Runnable {
  @Spec @Nullable CommandSpec self;

  private final Console console;

  CompletionCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    console.out().print(AutoComplete.bash("mlp", requireNonNull(self).root().commandLine()));
  }
}

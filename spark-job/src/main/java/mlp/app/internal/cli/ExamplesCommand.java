package mlp.app.internal.cli;

import java.util.List;
import mlp.app.internal.job.Catalogue;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Shows the catalogue. */
@Command(name = "examples", description = "List the example jobs, or print the file of one.")
final class ExamplesCommand implements Runnable {
  @Parameters(
      paramLabel = "NAME",
      arity = "0..1",
      completionCandidates = JobOptions.ExampleNames.class,
      description = "The example to print.")
  @Nullable String name;

  private final Console console;

  ExamplesCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    if (name != null) {
      console.out().print(Catalogue.text(name));
      return;
    }
    List<String> names = Catalogue.names();
    int width = names.stream().mapToInt(String::length).max().orElse(0) + 2;
    for (String each : names) {
      console.out().println(each + " ".repeat(width - each.length()) + Catalogue.title(each));
    }
  }
}

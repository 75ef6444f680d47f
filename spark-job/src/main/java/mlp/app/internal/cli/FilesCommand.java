package mlp.app.internal.cli;

import mlp.app.internal.job.Job;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** For the launcher: checks a job before a cluster is asked for anything, and lists its files. */
@Command(name = "files", hidden = true, description = "Print the local files that a job needs.")
final class FilesCommand implements Runnable {
  @Mixin JobOptions options = new JobOptions();

  private final Console console;

  FilesCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    Job job = options.read(console);
    if (job.isSelfContained()) {
      job.check(Long.MAX_VALUE);
    }
    job.localFiles().forEach(console.out()::println);
  }
}

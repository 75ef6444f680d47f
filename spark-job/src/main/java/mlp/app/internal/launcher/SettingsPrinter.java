package mlp.app.internal.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import mlp.app.internal.store.StorageException;
import mlp.app.internal.store.UserException;

/**
 * Prints settings for the launcher, each as KEY=VALUE and a NUL.
 *
 * <p>{@code file FILE} prints those of one file. {@code site GUESS [FILE]} prints those that
 * spark-submit would apply, given its launch command on standard input, a guess at its
 * spark-defaults.conf for when there is no such command, and the user's --properties-file.
 */
public final class SettingsPrinter {
  /** Not a setting of Spark's: the JVM that spark-submit starts, which is a client's driver. */
  private static final String SUBMIT_JVM = "mlp.submitJvm";

  private SettingsPrinter() {}

  public static void main(String[] args) throws IOException {
    PrintStream out = new PrintStream(System.out, false, UTF_8);
    Consumer<String> say = message -> System.err.println("mlp: " + message);
    try {
      Path file = Path.of(args[1]);
      Optional<Path> users = args.length > 2 ? Optional.of(Path.of(args[2])) : Optional.empty();
      Map<String, String> settings =
          args[0].equals("file")
              ? PropertiesFile.read(file)
              : ofSite(new String(System.in.readAllBytes(), UTF_8), file, users, say);
      settings.forEach((key, value) -> out.print(key + "=" + value + "\0"));
      out.flush();
    } catch (UserException | StorageException e) {
      say.accept(String.valueOf(e.getMessage()));
      System.exit(e instanceof UserException ? 2 : 1);
    }
  }

  static Map<String, String> ofSite(
      String submitOutput, Path guess, Optional<Path> usersFile, Consumer<String> warnings) {
    Optional<LaunchCommand> command = LaunchCommand.in(submitOutput);
    Optional<Path> sitesFile =
        command.isPresent()
            ? command.get().defaultsFile()
            : Optional.of(guess).filter(Files::isRegularFile);
    Optional<Path> file = usersFile.or(() -> sitesFile);
    if (command.isEmpty() && file.isEmpty()) {
      warnings.accept(
          ("spark-submit does not show where its settings are, and there is no " + guess)
              + "; if the site has that file, set SPARK_CONF_DIR, or conf/ may override it");
    }
    Map<String, String> settings = new TreeMap<>(file.map(PropertiesFile::read).orElse(Map.of()));
    command.ifPresent(
        launch -> {
          settings.putAll(launch.settings());
          settings.put(SUBMIT_JVM, launch.jvm());
        });
    return settings;
  }
}

package mlp.app.internal.launcher;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The JVM that a site's spark-submit starts, as Spark prints it under SPARK_PRINT_LAUNCH_COMMAND.
 * It shows what wrapper scripts and spark-env.sh have decided. Its words are not quoted.
 *
 * @param jvm the class path and the JVM's options
 * @param options the options for spark-submit that a wrapper has added
 */
record LaunchCommand(String jvm, String options) {
  private static final Pattern LINE =
      Pattern.compile(
          "Spark Command: .*? -cp (.*) org\\.apache\\.spark\\.deploy\\.SparkSubmit(.*)");

  /** A value ends at the next option; those that begin with --add- are the JVM's, inside one. */
  private static final Pattern OPTION =
      Pattern.compile(" --([a-z-]+) (?!--[a-z-]+(?: |$))(.*?)(?= --(?!add-)[a-z-]+(?: |$)|$)");

  private static final Map<String, String> KEYS =
      Map.of(
          "deploy-mode", "spark.submit.deployMode", "files", "spark.files", "jars", "spark.jars");

  static Optional<LaunchCommand> in(String output) {
    Matcher line = LINE.matcher(output);
    return line.find()
        ? Optional.of(new LaunchCommand(line.group(1), line.group(2)))
        : Optional.empty();
  }

  /** The file that spark-submit reads unless the user names one. */
  Optional<Path> defaultsFile() {
    Optional<Path> named =
        OPTION
            .matcher(options)
            .results()
            .filter(option -> option.group(1).equals("properties-file"))
            .map(option -> Path.of(option.group(2)))
            .findFirst();
    // Spark puts its folder of settings on the class path, ahead of its jars.
    return named.or(
        () ->
            Stream.of(jvm.split(":"))
                .map(entry -> Path.of(entry, "spark-defaults.conf"))
                .filter(Files::isRegularFile)
                .findFirst());
  }

  /** The settings among the options, which win over any file. */
  Map<String, String> settings() {
    Map<String, String> settings = new HashMap<>();
    Matcher option = OPTION.matcher(options);
    while (option.find()) {
      String key = KEYS.get(option.group(1));
      String[] setting = option.group(2).split("=", 2);
      if (key != null) {
        settings.put(key, option.group(2));
      } else if (option.group(1).equals("conf") && setting.length == 2) {
        settings.put(setting[0], setting[1]);
      }
    }
    return settings;
  }
}

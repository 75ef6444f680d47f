package mlp.acceptance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.Map;

/** A Spark installation made of the Maven jars. */
record SparkHome(Path path, String scala) {
  /** Spark's launcher prints the JVM's command, parted by NULs, after a line that holds one. */
  private static final String SCRIPT =
      """
      #!/usr/bin/env bash
      words=()
      while IFS= read -r -d '' word; do words+=("$word"); done < <(
        "$JAVA_HOME/bin/java" -XX:TieredStopAtLevel=1 -cp "$SPARK_HOME/jars/*" \\
          org.apache.spark.launcher.Main %s "$@")
      words[1]=${words[1]#$'\\n'}
      exec "${words[@]:1}"
      """;

  private static final String LOGGING =
      """
      rootLogger.level = info
      rootLogger.appenderRef.errors.ref = errors
      appender.errors.type = Console
      appender.errors.name = errors
      appender.errors.target = SYSTEM_ERR
      """;

  static SparkHome install(int line, Path scratch) throws IOException {
    Path home = scratch.resolve("spark-" + line);
    Files.createDirectories(home.resolve("bin"));
    Files.createFile(home.resolve("RELEASE"));
    Files.createSymbolicLink(
        home.resolve("jars"), Command.ROOT.resolve("release/spark-" + line + "/target/jars"));
    Path conf = Files.createDirectories(home.resolve("conf"));
    Files.writeString(conf.resolve("log4j2.properties"), LOGGING);
    Files.writeString(conf.resolve("spark-defaults.conf"), "spark.ui.enabled false\n");
    script(home.resolve("bin/spark-class"), SCRIPT.formatted(""));
    script(
        home.resolve("bin/spark-submit"), SCRIPT.formatted("org.apache.spark.deploy.SparkSubmit"));
    return new SparkHome(home, line == 3 ? "2.12" : "2.13");
  }

  static void script(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
  }

  /** The environment of a process on a node with the given loopback address. */
  Map<String, Object> on(String address) {
    Map<String, Object> variables = new HashMap<>();
    variables.put("SPARK_HOME", path);
    variables.put("SPARK_SCALA_VERSION", scala);
    variables.put("SPARK_LOCAL_IP", address);
    variables.put("SPARK_LOCAL_HOSTNAME", address);
    variables.put("LC_ALL", "C.UTF-8");
    return variables;
  }
}

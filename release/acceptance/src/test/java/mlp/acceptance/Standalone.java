package mlp.acceptance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A standalone master and two workers, each a process of its own, with two cores a worker. */
final class Standalone implements AutoCloseable {
  private static final Pattern ADDRESS = Pattern.compile("Starting Spark master at (\\S+)\\s");

  private final Path folder;
  private final SparkHome home;
  private final List<Running> daemons = new ArrayList<>();
  private String url;

  Standalone(int line, Path folder) throws IOException {
    this.folder = folder;
    home = SparkHome.install(line, folder);
  }

  void start() throws Exception {
    Running master = daemon("master.Master", "127.0.0.1");
    master.await("the master", () -> master.errors().contains("I have been elected leader"));
    Matcher address = ADDRESS.matcher(master.errors());
    url = address.results().findFirst().orElseThrow().group(1);
    // Two addresses, because Spark never speculates on the host that runs the first attempt.
    for (String host : List.of("127.0.0.1", "127.0.0.2")) {
      daemon("worker.Worker", host, "-c", 2, "-m", "3g", "-d", folder.resolve(host), url);
    }
    for (Running worker : daemons.subList(1, 3)) {
      worker.await("a worker", () -> worker.errors().contains("Successfully registered"));
    }
    for (Running daemon : daemons) {
      Sockets.listeningOnLoopback(daemon.process().pid());
    }
  }

  private Running daemon(String type, String host, Object... arguments) throws IOException {
    Running daemon =
        new Command(folder, home.path().resolve("bin/spark-class"))
            .with("org.apache.spark.deploy." + type, "--host", host, "--port", 0, "--webui-port", 0)
            .with(arguments)
            .env(home.on(host))
            .env(
                "SPARK_DAEMON_JAVA_OPTS",
                "-XX:TieredStopAtLevel=1 -Dspark.master.rest.enabled=false")
            .start();
    daemons.add(daemon);
    return daemon;
  }

  /** The launcher, on one core of each worker. */
  Command run(Object... arguments) {
    return Command.mlp(folder, "run", "--master", url, "--total-executor-cores", 2)
        .with(arguments)
        .env(home.on("127.0.0.1"));
  }

  /** The launcher without SPARK_HOME, where a script on the PATH hides Spark and its settings. */
  Command runThroughWrapper(String sparkDefaults, Object... arguments) throws IOException {
    Path conf = Files.createDirectories(folder.resolve("etc spark"));
    Files.writeString(conf.resolve("spark-defaults.conf"), sparkDefaults);
    SparkHome.script(
        folder.resolve("wrappers/spark-submit"),
        """
        #!/bin/sh
        export SPARK_HOME="$HIDDEN_HOME" SPARK_CONF_DIR="$HIDDEN_CONF"
        exec "$SPARK_HOME/bin/spark-submit" --conf spark.ui.enabled=false "$@"
        """);
    return run(arguments)
        .env(Map.of("SPARK_HOME", "", "HIDDEN_HOME", home.path(), "HIDDEN_CONF", conf))
        .env("PATH", folder.resolve("wrappers") + ":" + System.getenv("PATH"));
  }

  /** Plain spark-submit, on one core, with no option that mlp would add. */
  Command submit(Object... arguments) {
    return new Command(folder, home.path().resolve("bin/spark-submit"), "--master", url)
        .with("--total-executor-cores", 1, Command.JAR)
        .with(arguments)
        .env(home.on("127.0.0.1"));
  }

  List<ProcessHandle> executors() {
    return daemons.stream().skip(1).flatMap(worker -> worker.process().children()).toList();
  }

  String masterLog() throws IOException {
    return daemons.get(0).errors();
  }

  @Override
  public void close() {
    daemons.forEach(Running::close);
  }
}

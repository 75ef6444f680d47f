package mlp.acceptance;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;

/** A resource manager and one node manager, whose containers run Spark 4. */
final class Yarn implements AutoCloseable {
  private final MiniYARNCluster cluster = new MiniYARNCluster("mlp", 1, 1, 1);
  private final Path folder;
  private final SparkHome home;
  private final URI hdfs;

  Yarn(Path folder, URI hdfs) throws IOException {
    this.folder = folder;
    this.hdfs = hdfs;
    home = SparkHome.install(4, folder);
  }

  void start() throws Exception {
    Configuration conf = new YarnConfiguration();
    conf.set("fs.defaultFS", hdfs.toString());
    for (String daemon : List.of("resourcemanager", "nodemanager")) {
      conf.set("yarn." + daemon + ".hostname", "127.0.0.1");
      conf.set("yarn." + daemon + ".bind-host", "127.0.0.1");
    }
    conf.set("yarn.nodemanager.disk-health-checker.enable", "false");
    conf.set("yarn.scheduler.capacity.root.queues", "default");
    conf.set("yarn.scheduler.capacity.root.default.capacity", "100");
    conf.set("yarn.scheduler.capacity.maximum-am-resource-percent", "1");
    conf.set("yarn.resourcemanager.nodemanagers.heartbeat-interval-ms", "100");
    cluster.init(conf);
    cluster.start();
    cluster.waitForNodeManagersToConnect(60_000);
    Sockets.listeningOnLoopback(ProcessHandle.current().pid());

    Configuration site = new Configuration(false);
    for (String key :
        List.of(
            "fs.defaultFS",
            YarnConfiguration.RM_ADDRESS,
            YarnConfiguration.RM_SCHEDULER_ADDRESS,
            YarnConfiguration.RM_WEBAPP_ADDRESS)) {
      site.set(key, cluster.getConfig().get(key));
    }
    for (String name : List.of("core-site.xml", "yarn-site.xml")) {
      try (OutputStream out = Files.newOutputStream(home.path().resolve("conf/" + name))) {
        site.writeXml(out);
      }
    }
  }

  Command run(Object... arguments) {
    Command run =
        Command.mlp(folder, "run", "--master", "yarn", "--num-executors", 1)
            .with(arguments)
            .conf("spark.yarn.jars=local:" + home.path() + "/jars/*")
            .conf(
                "spark.executor.cores=2", "spark.executor.memory=600m", "spark.driver.memory=600m")
            .conf("spark.yarn.report.interval=200ms")
            .env(home.on("127.0.0.1"))
            .env("HADOOP_CONF_DIR", home.path().resolve("conf"));
    for (String role : List.of("spark.yarn.appMasterEnv.", "spark.executorEnv.")) {
      run.conf(role + "JAVA_HOME=" + System.getProperty("java.home"));
      run.conf(role + "SPARK_LOCAL_IP=127.0.0.1");
    }
    return run;
  }

  @Override
  public void close() {
    cluster.stop();
  }
}

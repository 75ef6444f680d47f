package mlp.app.internal.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;

/**
 * The files given to spark-submit with --files, as a driver in cluster mode finds them. YARN and
 * Kubernetes put them side by side in its working folder, whatever folders they came from. A
 * standalone cluster leaves them where they are, on a disk that the nodes must share.
 */
final class Shipment {
  /** Where the launcher was called. It sets this only if the driver shares that disk. */
  private static final String LAUNCH_FOLDER = "spark.mlp.workingFolder";

  private static final Shipment OURS = new Shipment(System.getProperties(), Path.of(""));

  private final Map<String, Path> copies = new HashMap<>();
  private final Map<String, Path> claims = new HashMap<>();

  Shipment(Properties spark, Path workingFolder) {
    boolean clusterMode =
        spark.getProperty("spark.submit.deployMode", "").equals("cluster")
            || spark.containsKey("spark.kubernetes.submitInDriver");
    if (!clusterMode || spark.containsKey(LAUNCH_FOLDER)) {
      return;
    }
    Stream.of("spark.files", "spark.yarn.dist.files")
        .flatMap(key -> Stream.of(spark.getProperty(key, "").split(",")))
        .filter(uri -> !uri.isBlank())
        .forEach(uri -> add(uri, workingFolder));
  }

  private void add(String uri, Path workingFolder) {
    // After a #, YARN takes the name that the copy is to have.
    int alias = uri.lastIndexOf('#');
    String name = Places.name("file:/" + uri.substring(Math.max(alias, uri.lastIndexOf('/')) + 1));
    Path copy = workingFolder.resolve(name);
    if (Files.exists(copy)) {
      copies.put(name, copy);
    } else if (!Places.isRemote(uri)) {
      copies.put(name, Places.localPath(uri));
    }
  }

  /** Makes a relative path mean what it meant to the user who typed it. */
  static Path anchor(Path typed) {
    return Path.of(System.getProperty(LAUNCH_FOLDER, "")).resolve(typed);
  }

  /** The file to read in place of one that the job names: itself, unless it was shipped. */
  static Path copyOf(Path file) {
    return OURS.find(file);
  }

  synchronized Path find(Path file) {
    String name = String.valueOf(file.getFileName());
    Path copy = copies.get(name);
    if (copy == null) {
      return file;
    }
    Path wanted = file.toAbsolutePath().normalize();
    if (!claims.computeIfAbsent(name, unused -> wanted).equals(wanted)) {
      throw new UserException(
          "the job names two files called " + name + ", and Spark ships files by name; rename one");
    }
    return copy;
  }
}

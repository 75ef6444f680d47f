package mlp.acceptance;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;

/** The jobs that the tests run, in a folder with an awkward name. */
final class Jobs {
  /** An adaptive sweep with a table in a subfolder, and spaces and an accent in the paths. */
  static final String SWEEP = "my jobs/tâche.toml";

  /** Some 4e8 draws: enough to be split into many tasks. */
  static final String CLASSIC = "classic.toml";

  /** How a run says that it found work in the checkpoint. */
  static final String REUSE = "from the checkpoint";

  static final String JAVA = "java.toml";
  static final String CARGO = "my cargo.jar";

  private static final Map<String, JsonNode> LOCAL_BITS = new HashMap<>();

  private Jobs() {}

  static void writeTo(Path folder) throws IOException {
    Path tables = Files.createDirectories(folder.resolve(SWEEP).resolveSibling("tables"));
    Files.writeString(tables.resolve("my weights.csv"), "0.5\n0.25\n0.125\n0.125\n");
    Files.writeString(
        folder.resolve(SWEEP),
        """
        [equation]
        dimension = 4
        horizon = 0.5
        f = "-lambda * sum(du^2) + sin(u) / 4"
        g = "log(1 + dot(w, x^2))"
        [parameters]
        lambda = 0.5
        w = { file = "tables/my weights.csv" }
        [at]
        x = "i / d"
        [method]
        tolerance = 2e-3
        [sweep]
        "parameters.lambda" = [0.25, 0.5]
        """);
    Files.writeString(
        folder.resolve(CLASSIC),
        """
        [equation]
        dimension = 100
        horizon = 0.3
        f = "u - u^3"
        g = "1 / (2 + 0.4 * sum(x^2))"
        [method]
        scheme = "classic"
        levels = 6
        samples = 6
        """);
    Files.writeString(
        folder.resolve(JAVA),
        """
        [equation]
        dimension = 3
        horizon = 1
        class = "mlp.acceptance.cargo.Decay"
        [method]
        tolerance = 5e-3
        """);
    pack(folder.resolve(CARGO));
  }

  /** Makes a user's jar of the classes in the package {@code cargo}. */
  private static void pack(Path jar) throws IOException {
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      for (String name : List.of("Decay", "Host", "Mishaps", "Mishaps$OnExecutor")) {
        String file = "mlp/acceptance/cargo/" + name + ".class";
        out.putNextEntry(new JarEntry(file));
        try (InputStream in = Jobs.class.getResourceAsStream("/" + file)) {
          in.transferTo(out);
        }
      }
    }
  }

  /** The results of an undisturbed run without Spark. */
  static JsonNode localBits(Path folder, String job) throws Exception {
    if (!LOCAL_BITS.containsKey(job)) {
      Command run = Command.mlp(folder, "run", job, "--engine=threads", "--jars", CARGO, "--json");
      LOCAL_BITS.put(job, run.run().bits());
    }
    return LOCAL_BITS.get(job);
  }

  /** The bytes of finished work in a local output folder. */
  static long savedBytes(Path out) throws IOException {
    if (!Files.isDirectory(out.resolve("checkpoint"))) {
      return 0;
    }
    try (Stream<Path> files = Files.list(out.resolve("checkpoint"))) {
      return files
          .filter(file -> file.toString().endsWith(".blocks"))
          .mapToLong(file -> file.toFile().length())
          .sum();
    }
  }
}

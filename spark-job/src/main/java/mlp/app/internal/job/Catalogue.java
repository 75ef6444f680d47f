package mlp.app.internal.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import mlp.app.internal.store.UserException;
import mlp.app.internal.table.Cells;
import mlp.internal.spec.Spelling;
import org.jspecify.annotations.Nullable;

/** The example jobs, which the build copies from data/ into the jar. Each is a single file. */
public final class Catalogue {
  private static final String FOLDER = "mlp/examples/";
  private static final String SUFFIX = ".toml";

  private Catalogue() {}

  /** In alphabetical order. */
  public static List<String> names() {
    try {
      return fileNames().stream()
          .filter(file -> file.endsWith(SUFFIX))
          .map(file -> file.substring(0, file.length() - SUFFIX.length()))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The job file of an example. */
  public static String text(String name) {
    if (!has(name)) {
      throw new UserException("there is no example " + Cells.quote(name) + advice(name));
    }
    try (InputStream in = requireNonNull(resource(name)).openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The comment in an example's first line. */
  public static String title(String name) {
    return text(name).lines().findFirst().orElse("").replaceFirst("^# *", "");
  }

  static boolean has(String name) {
    return name.matches("[a-z0-9-]+") && resource(name) != null;
  }

  static String advice(String name) {
    String near = Spelling.suggest(name.replace(SUFFIX, ""), names());
    return near.isEmpty() ? "; 'mlp examples' lists the examples" : near;
  }

  private static @Nullable URL resource(String name) {
    return Catalogue.class.getResource("/" + FOLDER + name + SUFFIX);
  }

  private static List<String> fileNames() throws IOException {
    // A jar need not have entries for its folders, so start from a file that is always there.
    URL known = requireNonNull(resource("hjb"));
    if (known.openConnection() instanceof JarURLConnection connection) {
      connection.setUseCaches(false);
      try (JarFile jar = connection.getJarFile()) {
        return jar.stream()
            .map(JarEntry::getName)
            .filter(entry -> entry.startsWith(FOLDER))
            .map(entry -> entry.substring(FOLDER.length()))
            .toList();
      }
    }
    try (Stream<Path> files = Files.list(Path.of(URI.create(known.toString())).getParent())) {
      return files.map(file -> String.valueOf(file.getFileName())).toList();
    }
  }
}

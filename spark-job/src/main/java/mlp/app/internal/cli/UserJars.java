package mlp.app.internal.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import mlp.app.internal.store.Folder;
import mlp.app.internal.store.UserException;

/** Puts --jars where spark-submit puts its own: in the thread's context class loader. */
final class UserJars {
  private UserJars() {}

  /** Runs a command that can see the jars, and returns its status. */
  static int with(List<String> jars, IntSupplier command) {
    if (jars.isEmpty()) {
      return command.getAsInt();
    }
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    try (URLClassLoader loader = new URLClassLoader(urls(jars), before)) {
      thread.setContextClassLoader(loader);
      return command.getAsInt();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  private static URL[] urls(List<String> jars) throws IOException {
    List<URL> urls = new ArrayList<>();
    for (String jar : jars) {
      Path file =
          Folder.containing(jar)
              .localFile(Folder.nameOf(jar))
              .filter(Files::exists)
              .orElseThrow(() -> new UserException("--jars: there is no local file " + jar));
      urls.add(file.toUri().toURL());
    }
    return urls.toArray(URL[]::new);
  }
}

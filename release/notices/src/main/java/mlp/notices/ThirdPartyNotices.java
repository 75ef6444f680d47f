package mlp.notices;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Writes the notices of some jars into one file. A jar with no known licence fails the build. */
public final class ThirdPartyNotices {
  private static final Pattern LICENCE = Pattern.compile("(?i)licen[cs]e|copying");
  private static final Pattern NOTICE = Pattern.compile("(?i)notice");
  private static final String RULE = "=".repeat(100);

  private final Supplement supplement = new Supplement();
  private final StringBuilder libraries = new StringBuilder();

  /** Each distinct text with its number, since many jars hold the same licence. */
  private final Map<String, Integer> texts = new LinkedHashMap<>();

  private ThirdPartyNotices() throws IOException {}

  /** The arguments are the file to write, and then folders of jars. */
  public static void main(String[] arguments) throws IOException {
    Map<String, Path> jars = new TreeMap<>();
    for (int i = 1; i < arguments.length; i++) {
      try (Stream<Path> files = Files.list(Path.of(arguments[i]))) {
        files.forEach(jar -> jars.put(jar.getFileName().toString(), jar));
      }
    }
    ThirdPartyNotices notices = new ThirdPartyNotices();
    for (Map.Entry<String, Path> jar : jars.entrySet()) {
      notices.add(jar.getKey(), jar.getValue());
    }
    Path out = Path.of(arguments[0]).toAbsolutePath();
    Files.createDirectories(Objects.requireNonNull(out.getParent()));
    Files.writeString(out, notices.document());
  }

  private void add(String name, Path jar) throws IOException {
    Map<String, String> files = legalFiles(jar);
    Optional<String> notice = supplement.noticeOf(name);
    if (notice.isEmpty() && files.keySet().stream().noneMatch(LICENCE.asPredicate())) {
      throw new IOException(
          name
              + " holds no licence. Add its licence and copyright to supplement.txt in"
              + " release/notices.");
    }
    libraries.append('\n').append(name).append('\n');
    if (notice.isPresent()) {
      libraries.append(notice.get().indent(2));
      files.putAll(Supplement.licencesIn(notice.get()));
    }
    files.forEach(
        (title, text) -> {
          String normalised = text.replace("\r\n", "\n").stripTrailing();
          int number = texts.computeIfAbsent(normalised, unused -> texts.size() + 1);
          libraries.append("  ").append(title).append(": text ").append(number).append('\n');
        });
  }

  private static Map<String, String> legalFiles(Path jar) throws IOException {
    Map<String, String> files = new TreeMap<>();
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        String path = entry.getName();
        String name = path.substring(path.lastIndexOf('/') + 1);
        if (!name.endsWith(".class")
            && (LICENCE.matcher(name).find() || NOTICE.matcher(name).find())) {
          try (InputStream in = zip.getInputStream(entry)) {
            files.put(path, new String(in.readAllBytes(), UTF_8));
          }
        }
      }
    }
    return files;
  }

  private String document() {
    StringBuilder document =
        new StringBuilder("mlp bundles these libraries. The numbered texts follow the list.\n")
            .append(libraries);
    texts.forEach(
        (text, number) ->
            document.append(String.join("\n", "", RULE, "Text " + number, RULE, "", text, "")));
    return document.toString();
  }
}

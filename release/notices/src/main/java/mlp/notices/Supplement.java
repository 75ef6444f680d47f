package mlp.notices;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** The notices in supplement.txt, for libraries whose jars lack them. */
final class Supplement {
  private static final Map<String, String> LICENCE_FILES =
      Map.of(
          "Apache-2.0", "LICENSE",
          "BSD-2-Clause", "BSD-2-Clause.txt",
          "BSD-3-Clause", "BSD-3-Clause.txt",
          "MIT", "MIT.txt");

  private record Section(Pattern jarNames, String notice) {}

  private final List<Section> sections = new ArrayList<>();

  Supplement() throws IOException {
    String[] parts = resource("supplement.txt").split("(?m)^\\[", -1);
    for (int i = 1; i < parts.length; i++) {
      String[] headingAndNotice = parts[i].split("]", 2);
      String ids = headingAndNotice[0].replace(".", "\\.").replace("*", ".*").replace(' ', '|');
      sections.add(
          new Section(Pattern.compile("(" + ids + ")-\\d.*"), headingAndNotice[1].strip()));
    }
  }

  Optional<String> noticeOf(String jarName) {
    return sections.stream()
        .filter(section -> section.jarNames().matcher(jarName).matches())
        .map(Section::notice)
        .findFirst();
  }

  /** The standard licences that a notice names, with their texts. */
  static Map<String, String> licencesIn(String notice) throws IOException {
    Map<String, String> texts = new TreeMap<>();
    for (Map.Entry<String, String> licence : LICENCE_FILES.entrySet()) {
      if (notice.contains(licence.getKey())) {
        texts.put(licence.getKey(), resource(licence.getValue()));
      }
    }
    return texts;
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = requireNonNull(Supplement.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}

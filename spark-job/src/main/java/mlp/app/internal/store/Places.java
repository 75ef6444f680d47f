package mlp.app.internal.store;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.UUID;
import java.util.regex.Pattern;

/** Paths and URIs as users type them. */
final class Places {
  // Two letters at least: one is a Windows drive.
  private static final Pattern SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]+:/");
  private static final Pattern FILE_SCHEME = Pattern.compile("(?i)file:(//(localhost)?)?(?=/)");

  private static final Pattern DRAFT = Pattern.compile("\\..+\\.[0-9a-f-]{36}\\.mlp-draft");

  private Places() {}

  static boolean isUri(String place) {
    return SCHEME.matcher(place).lookingAt();
  }

  static boolean isRemote(String place) {
    return isUri(place) && !FILE_SCHEME.matcher(place).lookingAt();
  }

  static Path localPath(String place) {
    try {
      return Path.of(isUri(place) ? pathOfFileUri(place) : place);
    } catch (InvalidPathException e) {
      throw new UserException(
          place + " is not a path here (" + e.getReason() + "); accents need a UTF-8 locale");
    }
  }

  private static String pathOfFileUri(String uri) {
    String path = FILE_SCHEME.matcher(uri).replaceFirst("");
    if (path.startsWith("//")) {
      throw new UserException(uri + " names a host; write file://" + path.substring(1));
    }
    try {
      return new URI(path.replace("#", "%23").replace("?", "%3F")).getPath();
    } catch (URISyntaxException e) {
      return path; // Hadoop's users leave spaces unescaped.
    }
  }

  static String parent(String place) {
    if (isRemote(place)) {
      return place.substring(0, place.lastIndexOf('/') + 1);
    }
    Path parent = localPath(place).getParent();
    return parent == null ? "" : parent.toString();
  }

  static String name(String place) {
    if (isRemote(place)) {
      return place.substring(place.lastIndexOf('/') + 1);
    }
    Path name = localPath(place).getFileName();
    return name == null ? "" : name.toString();
  }

  /** A hidden name under which a file is written before it takes its own. */
  static String draftOf(String fileName) {
    return "." + fileName + "." + UUID.randomUUID() + ".mlp-draft";
  }

  static boolean isDraft(String fileName) {
    return DRAFT.matcher(fileName).matches();
  }
}

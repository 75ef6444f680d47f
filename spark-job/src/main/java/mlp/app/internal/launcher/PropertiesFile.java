package mlp.app.internal.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import mlp.app.internal.store.StorageException;
import mlp.app.internal.store.UserException;

/** Reads a file of settings as Spark does: Java properties in UTF-8, with their values trimmed. */
final class PropertiesFile {
  private static final String BYTE_ORDER_MARK = "\uFEFF";

  /** Spark keeps a line break at either end, since that can only have been written on purpose. */
  private static final Pattern OUTER_SPACE =
      Pattern.compile("\\A[\\x00- &&[^\\r\\n]]+|[\\x00- &&[^\\r\\n]]+\\z");

  /** A line that is no comment, with a backslash and a u but not four hexadecimal digits. */
  private static final Pattern BAD_ESCAPE =
      Pattern.compile(
          "(?m)^(?![ \\t]*[#!])(?:[^\\\\\\r\\n]++|\\\\[^u\\r\\n]|\\\\u\\p{XDigit}{4})*+\\\\u");

  private PropertiesFile() {}

  static Map<String, String> read(Path file) {
    String text = text(file);
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(text));
    } catch (IOException | IllegalArgumentException e) {
      Matcher escape = BAD_ESCAPE.matcher(text);
      String line =
          escape.find() ? ", line " + text.substring(0, escape.end()).lines().count() : "";
      throw new UserException(
          file + line + ": \\u needs four hexadecimal digits; write \\\\ for a backslash");
    }
    Map<String, String> settings = new TreeMap<>();
    for (String key : properties.stringPropertyNames()) {
      String value = OUTER_SPACE.matcher(properties.getProperty(key)).replaceAll("");
      if ((key + value).indexOf(0) >= 0) {
        throw new UserException(file + " holds a NUL character; save it as UTF-8, not UTF-16");
      }
      if (!key.isEmpty()) {
        settings.put(key, value);
      }
    }
    return settings;
  }

  private static String text(Path file) {
    try {
      String text = new String(Files.readAllBytes(file), UTF_8);
      return text.startsWith(BYTE_ORDER_MARK) ? text.substring(1) : text;
    } catch (IOException e) {
      throw StorageException.cannot("read", file.toString(), e).beforeAnyWork();
    }
  }
}

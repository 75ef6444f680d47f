package mlp.app.internal.table;

import static java.nio.charset.CodingErrorAction.REPLACE;
import static java.nio.charset.CodingErrorAction.REPORT;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mlp.app.internal.store.UserException;

/** A file that is known to be text. It is held as bytes, in chunks, so it costs only its size. */
public final class TextFile {
  private static final int CHUNK = 1 << 16;
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final String BYTE_ORDER_MARK = "\uFEFF";
  private static final String DOS_END_OF_FILE = "\u001A";

  private final String name;
  private final List<byte[]> chunks;
  private final Charset charset;
  private final Consumer<String> warnings;

  private TextFile(String name, List<byte[]> chunks, Charset charset, Consumer<String> warnings) {
    this.name = name;
    this.chunks = chunks;
    this.charset = charset;
    this.warnings = warnings;
  }

  /** Reads the stream to its end, or until it passes the limit. */
  public static TextFile read(String name, InputStream in, int maxBytes, Consumer<String> warnings)
      throws IOException {
    List<byte[]> chunks = new ArrayList<>();
    long size = 0;
    for (byte[] chunk = in.readNBytes(CHUNK); chunk.length > 0; chunk = in.readNBytes(CHUNK)) {
      size += chunk.length;
      FileLimits.check(name, size, maxBytes, "bytes");
      chunks.add(chunk);
    }
    String start = chunks.isEmpty() ? "" : new String(chunks.get(0), ISO_8859_1);
    refuseKnownBinary(name, start);
    TextFile text = new TextFile(name, chunks, unicodeForm(start), warnings);
    if (text.decodes()) {
      return text;
    }
    if (text.charset.equals(UTF_8) && !start.startsWith("\u00EF\u00BB\u00BF")) {
      TextFile legacy = new TextFile(name, chunks, WINDOWS, warnings);
      if (legacy.decodes()) {
        warnings.accept(name + " is not UTF-8; it was read as Windows-1252");
        return legacy;
      }
    }
    throw new UserException(
        name + ": the file is not valid " + text.charset + " text; save it again as UTF-8");
  }

  /** The place of the file, for messages. */
  public String name() {
    return name;
  }

  /** The whole text, with LF between lines. */
  public String content() {
    return lines().collect(Collectors.joining("\n"));
  }

  /** Passes on a warning about what the file holds. */
  void warn(String text) {
    warnings.accept(text);
  }

  Stream<String> lines() {
    // Files that were joined have a byte-order mark in the middle.
    return new BufferedReader(reader())
        .lines()
        .map(line -> line.replace(BYTE_ORDER_MARK, "").replace(DOS_END_OF_FILE, ""));
  }

  private Reader reader() {
    List<ByteArrayInputStream> parts = chunks.stream().map(ByteArrayInputStream::new).toList();
    // Other code pages use the five bytes that Windows-1252 lacks. No digit depends on them.
    CodingErrorAction gaps = charset.equals(WINDOWS) ? REPLACE : REPORT;
    return new InputStreamReader(
        new SequenceInputStream(Collections.enumeration(parts)),
        charset.newDecoder().onUnmappableCharacter(gaps));
  }

  private boolean decodes() throws IOException {
    char[] buffer = new char[8192];
    long lineLength = 0;
    try (Reader reader = reader()) {
      for (int count = reader.read(buffer); count >= 0; count = reader.read(buffer)) {
        for (int i = 0; i < count; i++) {
          if (buffer[i] == 0) {
            throw new UserException(name + ": this is a binary file, not text");
          }
          lineLength = buffer[i] == '\n' || buffer[i] == '\r' ? 0 : lineLength + 1;
        }
        FileLimits.check(name, lineLength, FileLimits.LINE_CHARS, "characters in a line");
      }
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }

  /** By the byte-order mark or, without one, by the zero bytes of the first ASCII characters. */
  private static Charset unicodeForm(String start) {
    if (start.startsWith("\0\0", 2)) {
      return Charset.forName("UTF-32LE");
    }
    if (start.startsWith("\0\0")) {
      return Charset.forName("UTF-32BE");
    }
    if (start.startsWith("\u00FF\u00FE") || start.startsWith("\0", 1)) {
      return UTF_16LE;
    }
    return start.startsWith("\u00FE\u00FF") || start.startsWith("\0") ? UTF_16BE : UTF_8;
  }

  private static void refuseKnownBinary(String name, String start) {
    String[][] signatures = {
      {"PK\3\4", "a workbook or a zip archive; save the sheet as CSV"},
      {"\u00D0\u00CF\u0011\u00E0", "an Excel workbook; save the sheet as CSV"},
      {"\u0093NUMPY", "a NumPy binary; write it with numpy.savetxt"},
      {"MATLAB 5.0 MAT", "a MAT-file; write it with writematrix"},
      {"MATLAB 7.3 MAT", "a MAT-file; write it with writematrix"},
      {"\u001F\u008B", "compressed; unpack it first"},
      {"{\\rtf", "rich text; save it as plain text"}
    };
    for (String[] signature : signatures) {
      if (start.startsWith(signature[0])) {
        throw new UserException(name + ": the file is " + signature[1]);
      }
    }
  }
}

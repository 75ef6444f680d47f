package mlp.app.internal.output.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import mlp.app.internal.store.Folder;

/**
 * One HTML file that needs no other. The browser draws the figures, so writing it takes no fonts
 * and no graphics. Users' text enters only as JSON, which the scripts turn into text nodes.
 */
public final class Page {
  /** In the template, {{data}} stands for the JSON and any other {{name}} for that resource. */
  private static final Pattern SLOT = Pattern.compile("\\{\\{([\\w.]+)}}");

  private Page() {}

  /** Writes the page around the JSON that {@code data} writes. */
  public static void write(OutputStream out, Folder.Writer data) throws IOException {
    String template = new String(resource("page.html"), UTF_8);
    Matcher slot = SLOT.matcher(template);
    int position = 0;
    while (slot.find()) {
      out.write(template.substring(position, slot.start()).getBytes(UTF_8));
      if (slot.group(1).equals("data")) {
        data.writeTo(new WithoutTags(out));
      } else {
        out.write(resource(slot.group(1)));
      }
      position = slot.end();
    }
    out.write(template.substring(position).getBytes(UTF_8));
  }

  private static byte[] resource(String name) throws IOException {
    try (InputStream in = Page.class.getResourceAsStream("/mlp/report/" + name)) {
      return requireNonNull(in, name).readAllBytes();
    }
  }

  /** In JSON a less-than sign can only be inside a string, where its escape means the same. */
  private static final class WithoutTags extends FilterOutputStream {
    private static final byte[] ESCAPE = "\\u003c".getBytes(UTF_8);

    WithoutTags(OutputStream out) {
      super(out);
    }

    @Override
    public void write(int b) throws IOException {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      int from = offset;
      for (int i = offset; i < offset + length; i++) {
        if (bytes[i] == '<') {
          out.write(bytes, from, i - from);
          out.write(ESCAPE);
          from = i + 1;
        }
      }
      out.write(bytes, from, offset + length - from);
    }
  }
}

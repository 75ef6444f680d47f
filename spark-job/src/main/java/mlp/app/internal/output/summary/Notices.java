package mlp.app.internal.output.summary;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import mlp.Status;
import mlp.app.internal.output.result.Entry;
import mlp.app.internal.output.result.Outline;
import mlp.app.internal.output.result.Sequence;
import mlp.app.internal.output.text.Digits;
import mlp.app.internal.output.text.Text;

/** Messages and warnings, each text once however many results share it. */
public final class Notices {
  public static final int DEFAULT_LIMIT = 10;
  public static final int VERBOSE_LIMIT = 1000;

  private record Notice(String kind, String text) {}

  private record Sources(String first, long count) {}

  // Kept apart so that a flood of warnings cannot crowd out a failure.
  private final Map<Notice, Sources> messages = new LinkedHashMap<>();
  private final Map<Notice, Sources> warnings = new LinkedHashMap<>();
  private final int limit;
  private long leftOut;

  private Notices(int limit) {
    this.limit = limit;
  }

  /** Keeps up to {@code limit} different messages, and as many warnings. */
  public static Notices of(Sequence<Entry> entries, Outline outline, int limit) {
    Notices notices = new Notices(limit);
    entries.forEach(
        entry -> {
          Status status = entry.answer().status();
          if (status != Status.OK) {
            Notice notice = new Notice(status.toString(), Text.of(entry.answer().message()));
            notices.add(notices.messages, notice, entry.name(outline));
          }
          for (String warning : entry.answer().warnings()) {
            notices.add(notices.warnings, new Notice("warning", warning), entry.name(outline));
          }
        });
    return notices;
  }

  private void add(Map<Notice, Sources> known, Notice notice, String source) {
    if (known.size() < limit || known.containsKey(notice)) {
      known.merge(notice, new Sources(source, 1), (a, b) -> new Sources(a.first, a.count + 1));
    } else {
      leftOut++;
    }
  }

  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    warnings.forEach((notice, sources) -> lines.add(line(notice, sources)));
    messages.forEach((notice, sources) -> lines.add(line(notice, sources)));
    if (leftOut > 0) {
      lines.add("note: " + Digits.count((double) leftOut) + " more; results.json holds them all");
    }
    return lines;
  }

  private static String line(Notice notice, Sources sources) {
    String others =
        sources.count == 1 ? "" : " and " + Digits.count((double) sources.count - 1) + " more";
    String where =
        sources.first.isEmpty() ? "" : " [" + Text.brief(sources.first, 200) + others + "]";
    return Text.oneLine(notice.kind + ": " + notice.text + where);
  }
}

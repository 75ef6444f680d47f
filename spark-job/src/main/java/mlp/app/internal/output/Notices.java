package mlp.app.internal.output;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import mlp.Status;

/** Messages and warnings, each text once however many results share it. */
final class Notices {
  static final int FEW = 10;
  static final int MANY = 1000;

  private record Notice(String kind, String text) {}

  private record Sources(String first, long count) {}

  // Kept apart so that a flood of warnings cannot crowd out a failure.
  private final Map<Notice, Sources> messages = new LinkedHashMap<>();
  private final Map<Notice, Sources> warnings = new LinkedHashMap<>();
  private final int most;
  private long leftOut;

  private Notices(int most) {
    this.most = most;
  }

  /** Keeps at most so many different messages, and as many warnings. */
  static Notices of(Sequence<Entry> entries, Outline outline, int most) {
    Notices notices = new Notices(most);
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
    if (known.size() < most || known.containsKey(notice)) {
      known.merge(notice, new Sources(source, 1), (a, b) -> new Sources(a.first, a.count + 1));
    } else {
      leftOut++;
    }
  }

  List<String> lines() {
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

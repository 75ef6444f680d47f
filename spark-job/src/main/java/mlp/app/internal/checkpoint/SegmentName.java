package mlp.app.internal.checkpoint;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import mlp.app.internal.store.Folder;

/**
 * The name of a file of records. What must outlive any damage to its content is kept here.
 *
 * @param job the fingerprint of the job that wrote it
 */
record SegmentName(int number, int stream, String job) {
  private static final Pattern FORM =
      Pattern.compile("([0-9]{8})-stream(0|[1-9][0-9]{0,8})-([0-9a-f]{32})\\.blocks");

  /** The segments of a checkpoint, oldest first. */
  static List<SegmentName> in(Folder out) {
    return out.list(Checkpoint.FOLDER).stream()
        .map(FORM::matcher)
        .filter(Matcher::matches)
        .map(
            name ->
                new SegmentName(
                    Integer.parseInt(name.group(1)),
                    Integer.parseInt(name.group(2)),
                    name.group(3)))
        .toList();
  }

  SegmentName next() {
    return new SegmentName(number + 1, stream, job);
  }

  String path() {
    return String.format(
        Locale.ROOT, "%s/%08d-stream%d-%s.blocks", Checkpoint.FOLDER, number, stream, job);
  }
}

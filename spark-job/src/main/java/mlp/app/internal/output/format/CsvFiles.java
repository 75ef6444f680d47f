package mlp.app.internal.output.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import mlp.app.internal.output.result.Entry;
import mlp.app.internal.output.result.Outline;
import mlp.app.internal.output.result.Sequence;
import mlp.app.internal.output.summary.TextTable;
import mlp.app.internal.output.text.Digits;
import mlp.internal.answer.Answer;

/** The tables of a run, in the part of CSV that Spark, pandas and spreadsheets share. */
public final class CsvFiles {
  private static final List<String> OF_SENSITIVITY =
      List.of("by", "value", "standard_error", "error_bound");
  private static final int LONGEST_HEADER = 1 << 16;

  private final Sequence<Entry> entries;
  private final Outline outline;

  public CsvFiles(Sequence<Entry> entries, Outline outline) {
    this.entries = entries;
    this.outline = outline;
  }

  public void writeResults(OutputStream out) throws IOException {
    TextTable<Entry> table =
        identity()
            .column("status", text(Answer::status))
            .column("value", number(Answer::value))
            .column("standard_error", number(Answer::standardError))
            .column("bias_estimate", number(Answer::biasEstimate))
            .column("error_bound", number(Answer::errorBound))
            .columnIf(outline.hasBrackets(), "lower", number(Answer::lower))
            .columnIf(outline.hasBrackets(), "upper", number(Answer::upper))
            .column("time_step_bias", number(Answer::timeStepBias))
            .column("gradient_form", text(Answer::gradientForm))
            .column("samples", text(Answer::samples))
            .column("draws", text(Answer::draws))
            .column("seconds", number(Answer::seconds))
            .column("kernel", text(Answer::kernel))
            .columnIf(
                outline.hasReference(), "reference", entry -> CsvCell.of(entry.referenceValue()));
    for (double p : outline.norms()) {
      String norm = "l" + Digits.plain(p);
      table
          .column(norm + "_error", entry -> CsvCell.of(entry.norm(p).value()))
          .column(norm + "_gradient_error", entry -> CsvCell.of(entry.norm(p).gradient()));
    }
    table
        .column("message", entry -> CsvCell.of(entry.answer().message()))
        .column("warnings", text(answer -> String.join(" | ", answer.warnings())));
    Writer csv = start(out, table.titles());
    entries.forEachChecked(entry -> writeRow(csv, table.cells(entry)));
    csv.flush();
  }

  public void writeGradients(OutputStream out) throws IOException {
    TextTable<Entry> identity = identity();
    List<String> titles = new ArrayList<>(identity.titles());
    titles.addAll(List.of("coordinate", "gradient", "standard_error", "error_bound"));
    titles.addAll(outline.hasCoordinateNames() ? List.of("coordinate_label") : List.of());
    Writer csv = start(out, titles);
    entries.forEachChecked(
        entry -> {
          Answer answer = entry.answer();
          double[] gradient = answer.gradient();
          String leading = String.join(",", identity.cells(entry));
          for (int i = 0; gradient != null && i < gradient.length; i++) {
            List<String> cells =
                new ArrayList<>(
                    List.of(
                        leading,
                        String.valueOf(i + 1),
                        CsvCell.of(gradient[i]),
                        CsvCell.of(Entry.component(answer.gradientStandardError(), i)),
                        CsvCell.of(Entry.component(answer.gradientErrorBound(), i))));
            if (outline.hasCoordinateNames()) {
              cells.add(
                  CsvCell.of(i < entry.coordinates().size() ? entry.coordinates().get(i) : null));
            }
            writeRow(csv, cells);
          }
        });
    csv.flush();
  }

  public void writeSensitivities(OutputStream out) throws IOException {
    TextTable<Entry> identity = identity();
    List<String> titles = new ArrayList<>(identity.titles());
    titles.addAll(OF_SENSITIVITY);
    titles.addAll(outline.hasSensitivityLabels() ? List.of("by_label") : List.of());
    Writer csv = start(out, titles);
    entries.forEachChecked(
        entry -> {
          String leading = String.join(",", identity.cells(entry));
          for (Answer.Sensitivity each : entry.answer().sensitivities()) {
            List<String> cells =
                new ArrayList<>(
                    List.of(
                        leading,
                        CsvCell.of(each.by()),
                        CsvCell.of(each.value()),
                        CsvCell.of(each.standardError()),
                        CsvCell.of(each.errorBound())));
            if (outline.hasSensitivityLabels()) {
              cells.add(CsvCell.of(entry.labelOf(each)));
            }
            writeRow(csv, cells);
          }
        });
    csv.flush();
  }

  /** Says whether a file starts as those of {@link #writeSensitivities} do. */
  public static boolean holdsSensitivities(InputStream in) throws IOException {
    String header = new String(in.readNBytes(LONGEST_HEADER), UTF_8).lines().findFirst().orElse("");
    return header.contains(",unknown," + String.join(",", OF_SENSITIVITY));
  }

  /** The columns that all the files start with, and can be joined on. */
  private TextTable<Entry> identity() {
    TextTable<Entry> table = new TextTable<>(entries);
    outline
        .keys()
        .forEach(key -> table.column(key, entry -> CsvCell.of(entry.caseKeys().get(key))));
    return table
        .column("point", entry -> CsvCell.of(entry.point()))
        .columnIf(outline.hasLabels(), "label", entry -> CsvCell.of(entry.label()))
        .column("unknown", text(Answer::unknown));
  }

  private Writer start(OutputStream out, List<String> titles) throws IOException {
    Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8), 1 << 16);
    if (outline.hasNonAsciiText()) {
      // Without a byte order mark Excel takes UTF-8 for a code page. Spark and pandas skip it.
      text.write('\uFEFF');
    }
    writeRow(text, titles.stream().map(CsvCell::of).toList());
    return text;
  }

  private static void writeRow(Writer csv, List<String> cells) throws IOException {
    csv.write(String.join(",", cells));
    csv.write('\n');
  }

  private static Function<Entry, String> number(ToDoubleFunction<Answer> field) {
    return entry -> CsvCell.of(field.applyAsDouble(entry.answer()));
  }

  private static Function<Entry, String> text(Function<Answer, Object> field) {
    return entry -> CsvCell.of(field.apply(entry.answer()));
  }
}

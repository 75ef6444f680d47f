package mlp.app.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import mlp.internal.answer.Answer;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/** results.csv and gradients.csv, in the part of CSV that Spark, pandas and spreadsheets share. */
final class CsvFiles {
  private static final CSVFormat FORMAT =
      CSVFormat.RFC4180.builder().setRecordSeparator('\n').get();
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");
  // Where the comma is the decimal mark, a spreadsheet starts a cell at every semicolon.
  private static final Pattern FORMULA = Pattern.compile("(^|;)(?= *+[-=+@])");

  private final Sequence<Entry> entries;
  private final Outline outline;

  CsvFiles(Sequence<Entry> entries, Outline outline) {
    this.entries = entries;
    this.outline = outline;
  }

  void writeResults(OutputStream out) throws IOException {
    Table<Entry> table =
        identity()
            .column("status", word(Answer::status))
            .column("value", figure(Answer::value))
            .column("standard_error", figure(Answer::standardError))
            .column("bias_estimate", figure(Answer::biasEstimate))
            .column("error_bound", figure(Answer::errorBound))
            .column("time_step_bias", figure(Answer::timeStepBias))
            .column("gradient_form", word(Answer::gradientForm))
            .column("samples", word(Answer::samples))
            .column("draws", word(Answer::draws))
            .column("seconds", figure(Answer::seconds))
            .column("kernel", word(Answer::kernel))
            .columnIf(outline.hasReference(), "reference", entry -> cell(entry.referenceValue()));
    for (double p : outline.norms()) {
      String norm = "l" + Digits.plain(p);
      table
          .column(norm + "_error", entry -> cell(entry.norm(p).value()))
          .column(norm + "_gradient_error", entry -> cell(entry.norm(p).gradient()));
    }
    table
        .column("message", entry -> cell(entry.answer().message()))
        .column("warnings", word(answer -> String.join(" | ", answer.warnings())));
    CSVPrinter csv = start(out, table.titles());
    entries.forEachChecked(entry -> csv.printRecord(table.cells(entry)));
    csv.flush();
  }

  void writeGradients(OutputStream out) throws IOException {
    Table<Entry> identity = identity();
    List<String> titles = new ArrayList<>(identity.titles());
    titles.addAll(List.of("coordinate", "gradient", "standard_error", "error_bound"));
    CSVPrinter csv = start(out, titles);
    entries.forEachChecked(
        entry -> {
          Answer answer = entry.answer();
          double[] gradient = answer.gradient();
          List<String> leading = identity.cells(entry);
          for (int i = 0; gradient != null && i < gradient.length; i++) {
            for (String cell : leading) {
              csv.print(cell);
            }
            csv.print(i + 1);
            csv.print(cell(gradient[i]));
            csv.print(cell(Entry.component(answer.gradientStandardError(), i)));
            csv.print(cell(Entry.component(answer.gradientErrorBound(), i)));
            csv.println();
          }
        });
    csv.flush();
  }

  /** The columns that both files start with, and can be joined on. */
  private Table<Entry> identity() {
    Table<Entry> table = new Table<>(entries);
    outline.keys().forEach(key -> table.column(key, entry -> cell(entry.caseKeys().get(key))));
    return table
        .column("point", entry -> cell(entry.point()))
        .columnIf(outline.hasLabels(), "point_label", entry -> cell(entry.pointLabel()))
        .column("unknown", word(Answer::unknown));
  }

  private CSVPrinter start(OutputStream out, List<String> titles) throws IOException {
    Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8), 1 << 16);
    if (outline.hasWideText()) {
      // Without the mark Excel takes UTF-8 for a code page. Spark and pandas skip it.
      text.write('\uFEFF');
    }
    CSVPrinter csv = new CSVPrinter(text, FORMAT);
    csv.printRecord(titles.stream().map(CsvFiles::cell).toList());
    return csv;
  }

  private static Function<Entry, String> figure(ToDoubleFunction<Answer> field) {
    return entry -> cell(field.applyAsDouble(entry.answer()));
  }

  private static Function<Entry, String> word(Function<Answer, Object> field) {
    return entry -> cell(field.apply(entry.answer()));
  }

  private static String cell(@Nullable Object value) {
    if (value instanceof Double number) {
      return Double.isFinite(number) ? Digits.exact(number) : "";
    }
    String text = Text.oneLine(Text.of(value));
    if (NUMBER.matcher(text).matches()) {
      return text;
    }
    // Spark escapes a quote with a backslash and the others double it, so none may be inside a
    // cell, and no backslash may stand before the closing one.
    text = FORMULA.matcher(text.replace("\"", "''")).replaceAll("$1'");
    return text.endsWith("\\") ? text + " " : text;
  }
}

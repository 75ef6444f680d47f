package mlp.app.internal.output.terminal;

import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import java.util.Set;
import mlp.Status;
import mlp.app.internal.output.result.Entry;
import mlp.app.internal.output.result.Outline;
import mlp.app.internal.output.result.Sequence;
import mlp.app.internal.output.statistics.Study;
import mlp.app.internal.output.summary.SensitivityTables;
import mlp.app.internal.output.summary.Summary;
import mlp.app.internal.output.summary.Tables;
import mlp.app.internal.output.summary.TextTable;
import mlp.app.internal.output.text.Digits;
import mlp.app.internal.output.text.Text;
import mlp.internal.answer.Answer;
import org.jspecify.annotations.Nullable;

/** The results on standard output. Its own words are ASCII, which every terminal can show. */
public final class Terminal {
  private static final int NAME_WIDTH = 16;
  private static final int SENSITIVITY_ROWS = 12;
  private static final int SENSITIVITY_COLUMNS = 4;

  private final PrintStream out;
  private final Sequence<Entry> entries;
  private final Outline outline;

  public Terminal(PrintStream out, Sequence<Entry> entries, Outline outline) {
    this.out = out;
    this.entries = entries;
    this.outline = outline;
  }

  public void print(@Nullable Study study, boolean verbose) {
    if (outline.isSingle()) {
      entries.forEach(this::printInFull);
      if (outline.isSystem()) {
        out.println();
      }
    } else {
      Tables.results(entries, outline).print(out);
      if (outline.lacksBounds()) {
        out.println(Summary.NO_BOUND);
      }
      printSensitivitiesOfSweep();
      if (study != null) {
        printStudy(study);
      }
      out.println();
      String notOk = Digits.count((double) outline.notOk()) + " not ok";
      printFact(
          "results",
          Digits.count((double) outline.count())
              + ", "
              + (outline.notOk() == 0 ? "all ok" : notOk));
    }
    printFacts(Summary.cost(outline));
    if (outline.isSingle() || verbose) {
      entries.forEach(entry -> printSensitivities(entry, verbose));
    }
    if (verbose) {
      entries.forEach(this::printLevels);
    }
  }

  private void printInFull(Entry entry) {
    if (!outline.isFirstUnknown(entry.answer().unknown())) {
      out.println();
    }
    String remark = Summary.meaning(entry);
    if (entry.answer().status() != Status.OK) {
      remark += (remark.isEmpty() ? "" : "; ") + entry.answer().status();
    }
    out.println(Text.oneLine(Summary.headline(entry) + "   (" + remark + ")"));
    out.println();
    if (entry.label() != null) {
      printFact("label", Text.of(entry.label()));
    }
    if (!entry.caseKeys().isEmpty()) {
      printFact("case", Text.ofCase(entry.caseKeys()));
    }
    printFacts(Summary.facts(entry));
  }

  private void printFacts(Map<String, String> facts) {
    facts.forEach(this::printFact);
  }

  private void printFact(String name, String text) {
    String gap = " ".repeat(Math.max(1, NAME_WIDTH - name.length()));
    out.println("  " + name + gap + Text.oneLine(text));
  }

  private void printSensitivities(Entry entry, boolean verbose) {
    List<Answer.Sensitivity> all = entry.answer().sensitivities();
    if (all.isEmpty()) {
      return;
    }
    List<String> names = all.stream().map(Answer.Sensitivity::by).toList();
    Set<String> chosen =
        Set.copyOf(verbose ? names : SensitivityTables.foremost(names, SENSITIVITY_ROWS));
    List<Answer.Sensitivity> shown =
        all.stream().filter(each -> chosen.contains(each.by())).toList();
    String name = entry.name(outline);
    printTable(
        "Sensitivities" + (name.isEmpty() ? "" : " of " + name),
        SensitivityTables.ofResult(entry, shown));
    printLeftOut(all.size() - shown.size());
  }

  private void printSensitivitiesOfSweep() {
    List<String> all = outline.sensitivities();
    if (!all.isEmpty()) {
      List<String> shown = SensitivityTables.foremost(all, SENSITIVITY_COLUMNS);
      printTable(
          "Sensitivities, with 95% error bounds",
          SensitivityTables.ofSweep(entries, outline, shown));
      printLeftOut(all.size() - shown.size());
    }
  }

  private void printLeftOut(int count) {
    if (count > 0) {
      out.println(
          "and " + Digits.count(count) + " more: see sensitivities.csv under --out, or --verbose");
    }
  }

  private void printStudy(Study study) {
    if (outline.hasReference()) {
      String over = outline.points() > 1 ? ", the largest over the points" : "";
      printTable(
          "Errors against the reference" + over + "; cost of one realisation",
          Tables.study(study.rows(), outline));
    }
    if (!study.rates().isEmpty()) {
      printTable(
          "Log-log slopes of the error along " + String.join(" and ", study.along()),
          Tables.rates(study, outline));
    }
    if (!study.growth().isEmpty()) {
      printTable("Log-log slopes of the cost", Tables.growth(study, outline));
    }
  }

  private void printLevels(Entry entry) {
    if (!entry.answer().levels().isEmpty()) {
      String name = entry.name(outline);
      printTable(
          "Levels"
              + (name.isEmpty() ? "" : " of " + name)
              + " (m = "
              + entry.answer().samples()
              + ")",
          Tables.levels(entry.answer().levels()));
    }
  }

  private void printTable(String title, TextTable<?> table) {
    out.println();
    out.println(Text.oneLine(title));
    table.print(out);
  }
}

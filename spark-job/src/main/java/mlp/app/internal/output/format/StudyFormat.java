package mlp.app.internal.output.format;

import mlp.app.internal.output.statistics.LogLogFit;
import mlp.app.internal.output.statistics.Study;
import mlp.app.internal.output.statistics.StudyRow;

/** The "study" object of results.json. It is derived from the entries, so it is never read back. */
public final class StudyFormat {
  private StudyFormat() {}

  public static Fields toFields(Study study) {
    return new Fields()
        .with("cases", study.rows().map(StudyFormat::row))
        .with("along", study.along())
        .with("rates", study.rates().stream().map(StudyFormat::rate).toList())
        .with("dimension_rates", study.growth().stream().map(StudyFormat::growth).toList());
  }

  public static Fields row(StudyRow row) {
    return new Fields()
        .with("case", row.caseKeys())
        .with("unknown", row.unknown())
        .with("status", row.status())
        .with("points", row.points())
        .with("draws", row.draws())
        .with("seconds", row.seconds())
        .with("errors", EntryFormat.errors(row.errors()));
  }

  private static Fields rate(Study.Rate rate) {
    Study.Curve curve = rate.curve();
    return new Fields()
        .with("group", curve.group())
        .with("unknown", curve.unknown())
        .with("quantity", curve.quantity())
        .with("p", curve.p())
        .with("draws", fit(rate.draws()))
        .with("seconds", fit(rate.seconds()));
  }

  private static Fields growth(Study.Growth growth) {
    return new Fields()
        .with("group", growth.group())
        .with("draws", fit(growth.draws()))
        .with("seconds", fit(growth.seconds()));
  }

  private static Fields fit(LogLogFit fit) {
    return new Fields()
        .with("slope", fit.slope())
        .with("standard_error", fit.standardError())
        .with("cases", fit.count());
  }
}

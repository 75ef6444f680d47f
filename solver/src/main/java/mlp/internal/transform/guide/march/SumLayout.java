package mlp.internal.transform.guide.march;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import mlp.internal.transform.guide.guess.Axis;
import mlp.internal.transform.guide.guess.CurveTable;
import mlp.internal.transform.guide.guess.PathTable;
import mlp.internal.transform.guide.guess.Table;
import mlp.internal.transform.guide.guess.Times;

/** Where the coefficients of the tables of a {@link SumShape} lie in one array of parameters. */
final class SumLayout {
  /** One table: its length, and an axis for each row unless it is of the time alone. */
  record Part(int length, List<Axis> axes) {
    /** The coefficients of one row. */
    int width() {
      return axes.isEmpty() ? 1 : axes.get(0).functions();
    }
  }

  final List<Part> parts;
  private final int[] starts;

  SumLayout(List<Part> parts) {
    this.parts = parts;
    this.starts = new int[parts.size() + 1];
    for (int n = 0; n < parts.size(); n++) {
      starts[n + 1] = starts[n] + Math.max(1, parts.get(n).length()) * parts.get(n).width();
    }
  }

  int size() {
    return starts[parts.size()];
  }

  int start(int part, int row) {
    return starts[part] + row * parts.get(part).width();
  }

  /** From the parameters as [node][parameter], which it copies. */
  List<Table> tables(Times times, double[][] parameters) {
    List<Table> tables = new ArrayList<>();
    for (Part part : parts) {
      int n = tables.size();
      double[][] own =
          Arrays.stream(parameters)
              .map(all -> Arrays.copyOfRange(all, starts[n], starts[n + 1]))
              .toArray(double[][]::new);
      tables.add(
          part.axes().isEmpty()
              ? new PathTable(times, own, 0, part.length())
              : new CurveTable(times, part.axes(), own, part.length()));
    }
    return tables;
  }
}

package mlp.app.internal.table;

import java.util.Locale;

/** What a table of numbers stands for, which tells its numbers from its index and header. */
public enum Shape {
  /** One point a row, or a single point as a column. */
  POINTS("one point a row, of %1$d numbers"),
  VECTOR("a row or a column of %1$d numbers"),
  MATRIX("%1$d rows of %1$d numbers"),
  VECTOR_OR_MATRIX("a row or a column of %1$d numbers, or %1$d rows of %1$d"),
  /** As {@link #VECTOR_OR_MATRIX} where the file can be read so, and else as it stands. */
  ANY("rows of equally many numbers");

  private final String wanted;

  Shape(String wanted) {
    this.wanted = wanted;
  }

  boolean fits(int rows, int columns, int d) {
    boolean vector = (rows == 1 && columns == d) || (rows == d && columns == 1);
    boolean square = rows == d && columns == d;
    return switch (this) {
      case POINTS -> vector || (rows > 0 && columns == d);
      case VECTOR -> vector;
      case MATRIX -> square;
      case VECTOR_OR_MATRIX -> vector || square;
      case ANY -> rows > 0 && columns > 0;
    };
  }

  String wanted(int d) {
    return String.format(Locale.ROOT, wanted, d);
  }
}

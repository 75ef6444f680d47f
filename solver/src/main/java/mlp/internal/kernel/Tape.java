package mlp.internal.kernel;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The operations of one sample, as a workspace notes them in place of running them. Tiles are named
 * by their role, so equal tapes come from any workspace and any values of the parameters.
 */
public final class Tape {
  /** What a tile is to a sample. */
  public enum Region {
    /** All that the sample pushes. */
    SCRATCH,
    POINT,
    WEIGHT,
    /** Further tiles that are only read, for a routine with more arguments than a sample has. */
    THIRD,
    FOURTH,
    /** What the sample is added to. */
    SUM,
    CONSTANTS,
    /** A constant row of ones. */
    ONE
  }

  /** A tile, or one row of it repeated. */
  public record Operand(Region region, int row, boolean repeated) {}

  /** One operation. */
  public sealed interface Entry {
    /** The rows that it runs over. */
    int rows();
  }

  /** As {@link Kernel#map}, without spare arguments. */
  public record Mapping(Op op, Operand out, List<Operand> arguments, int rows) implements Entry {}

  /** As {@link Kernel#reduce}. */
  public record Folding(Reduction reduction, Operand out, Operand a, Operand b, int rows)
      implements Entry {}

  /** As {@link Kernel#multiply}, by the matrix with this index in the {@link Notes}. */
  public record Product(int matrix, Operand out, Operand a, int rows, int columns)
      implements Entry {}

  /** Copies a tile. */
  public record Copy(Operand out, Operand from, int rows) implements Entry {}

  /** Sets a tile to one number. */
  public record Fill(Operand out, double value, int rows) implements Entry {}

  /** Takes normal numbers from the stream, or one row of uniform ones. */
  public record Draw(boolean normal, Operand out, int rows) implements Entry {}

  /** The sample goes on as noted only if these numbers are finite. */
  public record Finite(Operand tile, int rows) implements Entry {}

  /** The cells of one region. */
  public record Span(Region region, int from, int to) {}

  /** Where the regions lie, and the most operations that are worth compiling pass by pass. */
  public record Bounds(int endOfConstants, List<Span> spans, int top, int longest) {}

  /** A whole sample, the most rows that it pushes, and the matrices that it multiplies by. */
  public record Notes(List<Entry> entries, int scratchRows, List<double[][]> matrices) {}

  private final List<Entry> entries = new ArrayList<>();
  private final List<double[][]> matrices = new ArrayList<>();
  private final Workspace tiles;
  private final Bounds bounds;
  private boolean whole = true;
  private int scratchRows;

  Tape(Workspace tiles, Bounds bounds) {
    this.tiles = tiles;
    this.bounds = bounds;
  }

  /** Null if the sample did something that a tape cannot hold. */
  @Nullable Notes notes() {
    return whole ? new Notes(entries, scratchRows, matrices) : null;
  }

  void reach(int top) {
    scratchRows = Math.max(scratchRows, (top - bounds.top()) / tiles.lanes());
  }

  void spoil() {
    whole = false;
  }

  void map(Op op, int out, int a, int b, int c, int rows) {
    List<Operand> arguments =
        switch (op.arity()) {
          case 1 -> List.of(source(a, rows));
          case 2 -> List.of(source(a, rows), source(b, rows));
          default -> List.of(source(a, rows), source(b, rows), source(c, rows));
        };
    add(new Mapping(op, target(out), arguments, rows));
  }

  void reduce(Reduction reduction, int out, int a, int b, int rows) {
    add(new Folding(reduction, target(out), source(a, rows), source(b, rows), rows));
  }

  void multiply(double[][] matrix, int out, int a) {
    if (!matrices.contains(matrix)) {
      matrices.add(matrix);
    }
    int columns = matrix[0].length;
    add(
        new Product(
            matrices.indexOf(matrix), target(out), source(a, columns), matrix.length, columns));
  }

  void copy(int from, int out, int rows) {
    add(new Copy(target(out), source(from, rows), rows));
  }

  void fill(int out, int rows, double value) {
    add(new Fill(target(out), value, rows));
  }

  void draw(boolean normal, int out, int rows) {
    add(new Draw(normal, target(out), rows));
  }

  void requireFinite(int tile, int rows) {
    add(new Finite(source(tile, rows), rows));
  }

  private void add(Entry entry) {
    whole &= entries.size() < bounds.longest();
    if (whole) {
      entries.add(entry);
    }
  }

  private Operand target(int cell) {
    Operand operand = locate(cell, false);
    whole &= operand.region() == Region.SCRATCH || operand.region() == Region.SUM;
    return operand;
  }

  private Operand source(int tile, int rows) {
    int cell = tile < 0 ? ~tile : tile;
    boolean oneRow = tile < 0 || rows == 1;
    return oneRow && cell < bounds.endOfConstants() && tiles.holdsOne(cell)
        ? new Operand(Region.ONE, 0, true)
        : locate(cell, oneRow);
  }

  private Operand locate(int cell, boolean repeated) {
    if (cell >= bounds.top()) {
      return within(Region.SCRATCH, cell - bounds.top(), repeated);
    }
    for (Span span : bounds.spans()) {
      if (cell >= span.from() && cell < span.to()) {
        return within(span.region(), cell - span.from(), repeated);
      }
    }
    whole &= cell < bounds.endOfConstants();
    return within(Region.CONSTANTS, cell, repeated);
  }

  private Operand within(Region region, int offset, boolean repeated) {
    return new Operand(region, offset / tiles.lanes(), repeated);
  }
}

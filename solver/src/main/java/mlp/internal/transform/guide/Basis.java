package mlp.internal.transform.guide;

import java.util.ArrayList;
import java.util.List;

/**
 * The functions of some coordinates from which a guess is combined at each time. The first
 * coordinates lie in (−1, 1) and take cubic B-splines: one tensor for the first two, and a sum over
 * the others. Any further coordinate enters linearly.
 */
final class Basis {
  /** Tuned: the cells of a single spline, and of each side of a tensor or each further spline. */
  private static final int CELLS = 96;

  private static final int FEWEST_CELLS = 24;

  private static final int TENSOR_CELLS = 11;
  private static final int FINE_TENSOR_CELLS = 16;

  /** Tuned: paths for each basis function, and the most numbers that they may hold at one time. */
  private static final int PATHS_PER_FUNCTION = 8;

  private static final int NUMBERS_PER_TIME = 1 << 18;
  static final int FEWEST_PATHS = 64;

  /** Tuned: the weight of first differences in the roughness, beside third ones. */
  private static final double LEVELLING = 0.03;

  /** The four B-splines that are not 0 in a cell, as cubics in the place within it. */
  private static final double[][] PIECES = {
    {1 / 6.0, -0.5, 0.5, -1 / 6.0},
    {2 / 3.0, 0, -1, 0.5},
    {1 / 6.0, 0.5, 0.5, -0.5},
    {0, 0, 0, 1 / 6.0}
  };

  /** One variable of a term: a spline with so many cells, a line (0 cells), or nothing (−1). */
  record Axis(int coordinate, int cells) {
    static final Axis NONE = new Axis(-1, -1);

    int functions() {
      return cells > 0 ? cells + 3 : 1;
    }

    /** How many functions are not 0 at a point. */
    int live() {
      return cells > 0 ? 4 : 1;
    }

    /** How many powers a piece has. */
    int powers() {
      return cells > 0 ? 4 : cells == 0 ? 2 : 1;
    }

    int cell(double y) {
      return cells > 0 ? Math.max(0, Math.min(cells - 1, (int) ((y + 1) * slope()))) : 0;
    }

    double place(double y, int cell) {
      return cells > 0 ? (y + 1) * slope() - cell : cells == 0 ? y : 0;
    }

    /** Of the place by the coordinate. */
    double slope() {
      return cells > 0 ? cells / 2.0 : 1;
    }

    /** The coefficient of a power of the place, in one of the live functions. */
    double piece(int function, int power) {
      return cells > 0 ? PIECES[function][power] : power == powers() - 1 ? 1 : 0;
    }

    /** Writes each live function and its first two derivatives, as [order][function]. */
    int evaluate(double y, double[][] out) {
      int cell = cell(y);
      double v = place(y, cell);
      for (int i = 0; i < live(); i++) {
        double value = 0;
        double first = 0;
        double second = 0;
        for (int power = powers() - 1; power >= 0; power--) {
          second = second * v + 2 * first;
          first = first * v + value;
          value = value * v + piece(i, power);
        }
        out[0][i] = value;
        out[1][i] = first * slope();
        out[2][i] = second * slope() * slope();
      }
      return cell;
    }
  }

  /** A tensor of two axes, whose coefficients start at an offset. */
  record Term(Axis first, Axis second, int offset) {
    int index(int i, int j) {
      return offset + i * second.functions() + j;
    }

    /** How many of its functions are not 0 at a point. */
    int live() {
      return first.live() * second.live();
    }
  }

  final List<Term> terms = new ArrayList<>();
  final int coordinates;
  private int size;

  /** The dimension of x limits the paths, and so the cells. */
  Basis(int splined, boolean growth, boolean fine, int dimension) {
    int side = fine ? FINE_TENSOR_CELLS : TENSOR_CELLS;
    int cells = Math.min(CELLS, Math.max(FEWEST_CELLS, mostPaths(dimension) / PATHS_PER_FUNCTION));
    this.coordinates = growth ? 2 * splined : splined;
    add(
        splined == 0 ? Axis.NONE : new Axis(0, splined == 1 ? cells : side),
        splined < 2 ? Axis.NONE : new Axis(1, side));
    for (int coordinate = Math.min(2, splined); coordinate < coordinates; coordinate++) {
      add(new Axis(coordinate, coordinate < splined ? TENSOR_CELLS : 0), Axis.NONE);
    }
  }

  private static int mostPaths(int dimension) {
    return Math.max(FEWEST_PATHS, Integer.highestOneBit(NUMBERS_PER_TIME / dimension + 1));
  }

  /** The paths on which it is fitted. */
  int paths(int dimension) {
    return Math.min(
        mostPaths(dimension),
        Math.max(FEWEST_PATHS, 2 * Integer.highestOneBit(PATHS_PER_FUNCTION * size)));
  }

  private void add(Axis first, Axis second) {
    terms.add(new Term(first, second, size));
    size += first.functions() * second.functions();
  }

  int size() {
    return size;
  }

  /** How many functions are not 0 at a point. */
  int live() {
    return terms.stream().mapToInt(Term::live).sum();
  }

  /**
   * Σ |third differences|² along each axis, which leaves parabolas free, and a little of the first,
   * which makes the guess level off where no path goes.
   */
  double[][] roughness() {
    double[][] matrix = new double[size][size];
    for (Term term : terms) {
      for (int i = 0; i < term.first().functions(); i++) {
        for (int j = 0; j < term.second().functions(); j++) {
          for (double[] stencil : stencils(term.first().cells())) {
            if (i + stencil.length <= term.first().functions()) {
              addSquare(matrix, stencil, term.index(i, j), term.second().functions());
            }
            if (j + stencil.length <= term.second().functions()) {
              addSquare(matrix, stencil, term.index(i, j), 1);
            }
          }
        }
      }
    }
    return matrix;
  }

  /** Scaled so that their squares are integrals of squared derivatives, whatever the cells. */
  private static double[][] stencils(int cells) {
    double fineness = Math.max(1, cells / (double) FEWEST_CELLS);
    double first = LEVELLING * Math.sqrt(fineness);
    double third = fineness * fineness * Math.sqrt(fineness);
    return new double[][] {{third, -3 * third, 3 * third, -third}, {first, -first}};
  }

  private static void addSquare(double[][] matrix, double[] stencil, int first, int stride) {
    for (int a = 0; a < stencil.length; a++) {
      for (int b = 0; b < stencil.length; b++) {
        matrix[first + a * stride][first + b * stride] += stencil[a] * stencil[b];
      }
    }
  }
}

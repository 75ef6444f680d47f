package mlp.internal.scheme;

import java.util.Arrays;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Description;
import mlp.internal.model.Model;
import mlp.internal.model.NumericalFailure;
import mlp.internal.model.NumericalFailure.Kind;
import mlp.internal.model.Property;
import mlp.internal.path.Motion;
import mlp.internal.spec.Figures;
import mlp.internal.spec.Key;
import mlp.internal.spec.SpecException;
import mlp.internal.step.Rows;

/** Stops at the first number that is not finite, and says where it came from. */
final class FiniteCheck {
  /** Stands for the estimate u = 0, ∇u = 0. */
  static final int ZERO = -1;

  /** An estimate of this size has blown up, whatever f then makes of it. */
  private static final double RUNAWAY = 1e30;

  /** An estimate of this size has blown up if f is infinite there, as an exponential is. */
  private static final double LARGE = 100;

  boolean thorough;

  private final Model model;
  private final Workspace tiles;

  private final Motion motion;

  FiniteCheck(Model model, Workspace tiles, Motion motion) {
    this.motion = motion;
    this.model = model;
    this.tiles = tiles;
  }

  /** Names the coefficient that has left its domain on a stepped path. */
  void path(int from, int path, int end, int lanes) {
    int cell = thorough ? firstBad(tiles.row(end, Rows.X), model.dimension(), lanes) : -1;
    if (thorough && !model.operator().dates().areAbsent()) {
      int bad =
          cell >= 0 || !model.dynamics().hasFactor()
              ? cell
              : firstBad(motion.factors(path), 2 * model.unknowns(), lanes);
      double[] arrival = bad < 0 ? null : motion.arrivalAtFailedDate(path, bad % tiles.lanes());
      if (arrival != null) {
        blameEvent(arrival[0], Arrays.copyOfRange(arrival, 1, arrival.length));
      }
    }
    double[] state = cell < 0 ? null : motion.lastFiniteState(from, path, cell % tiles.lanes());
    if (state == null) {
      return;
    }
    double t = time(state[0]);
    double[] x = Arrays.copyOfRange(state, 1, state.length);
    String place = "t = " + Figures.of(t) + ", x = " + Figures.vector(x);
    Key key = model.operator().undefinedAt(t, x);
    if (Arrays.stream(x).anyMatch(coordinate -> Math.abs(coordinate) > RUNAWAY) || key == null) {
      // A drift that a transform has added is part of the iteration, and not of the job's process.
      throw new NumericalFailure(
          model.has(Property.REMAINDER) ? Kind.OVERFLOW : Kind.UNDEFINED,
          "a path has left the finite numbers after " + place + causeOfEscape());
    }
    throw new NumericalFailure(
        Kind.UNDEFINED,
        key.path()
            + " = "
            + Description.quoted(model.spec().process().input(key))
            + " has no finite value at "
            + place
            + ". A time step can overshoot where the process itself never goes, so keep the"
            + " argument in its domain, as in sqrt(max(x, 0))");
  }

  private void blameEvent(double date, double[] x) {
    SpecException flaw = model.operator().dates().flawAt(date, x, model.operator().boundary());
    if (flaw != null) {
      throw new NumericalFailure(flaw);
    }
  }

  private String causeOfEscape() {
    if (model.has(Property.REMAINDER)) {
      return ", under the drift that the solver took from f's slope in du";
    }
    String explodes =
        " process.drift or process.sigma grows so fast that the process explodes: bound it with"
            + " clamp, or shorten the horizon";
    int steps = model.dynamics().steps();
    return model.paths().hasGivenSteps()
        ? ". Either the given time steps are too long: raise process.steps, or set it to \"auto\""
            + " under the coupled scheme. Or"
            + explodes
        : ", even in "
            + steps
            + " time steps, the solver's last try. Most likely"
            + explodes
            + ". If it is only stiff, set process.steps well above "
            + steps;
  }

  /** The equation's time, which rounding must not put outside the horizon. */
  private double time(double remaining) {
    double horizon = model.timeline().horizon();
    double t = model.timeline().convert(remaining);
    return t < 4 * Math.ulp(horizon) ? 0 : Math.min(horizon, t);
  }

  void g(int point, int values, int lanes) {
    int cell = firstBad(values, model.unknowns(), lanes);
    if (cell >= 0) {
      double[] x = new double[model.dimension()];
      blameEvent(
          model.timeline().horizon(),
          tiles.readLane(tiles.row(point, Rows.X), cell % tiles.lanes(), x));
      throw new NumericalFailure(
          Kind.UNDEFINED,
          is("g", values, cell)
              + " at "
              + x(point, cell)
              + "; g must be finite wherever a path can end");
    }
  }

  void f(int point, int estimate, int values, int lanes) {
    int cell = firstBad(values, model.unknowns(), lanes);
    if (cell >= 0) {
      throw failureOfF(point, estimate, values, cell);
    }
  }

  private NumericalFailure failureOfF(int point, int estimate, int values, int cell) {
    boolean reads = model.traits().readsSolution();
    double[] input = new double[model.layout().innerRows()];
    if (reads && estimate != ZERO) {
      tiles.readLane(estimate, cell % tiles.lanes(), input);
    }
    double size = Arrays.stream(input).map(Math::abs).max().orElseThrow();
    boolean infinite = Double.isInfinite(tiles.cells()[values + cell]);
    String u = Figures.vector(Arrays.copyOf(input, model.unknowns()));
    boolean overflow = !(size < (infinite ? LARGE : RUNAWAY));
    return new NumericalFailure(
        overflow ? Kind.OVERFLOW : Kind.UNDEFINED,
        is("f", values, cell)
            + " at "
            + t(point, cell)
            + ", "
            + x(point, cell)
            + (reads ? ", u = " + (model.unknowns() == 1 ? u.substring(1, u.length() - 1) : u) : "")
            + (overflow ? "" : adviceOnF(reads, estimate)));
  }

  private static String adviceOnF(boolean reads, int estimate) {
    String anywhere = "; f must be finite wherever a path can go";
    if (!reads) {
      return anywhere;
    }
    return anywhere
        + (estimate == ZERO
            ? ", and at u = 0, where the iteration starts"
            : ", and for the noisy inner estimates of u and du")
        + ". Keep its arguments in its domain with clamp";
  }

  void slopes(int point, int slopes, int lanes) {
    int cell = thorough ? firstBad(slopes, model.unknowns() * model.dimension(), lanes) : -1;
    if (cell >= 0) {
      throw new NumericalFailure(
          Kind.UNDEFINED,
          "the gradient of "
              + model.functions().describe("g", cell / tiles.lanes() / model.dimension())
              + " is not finite at "
              + x(point, cell)
              + "; try method.gradient = \"weight\"");
    }
  }

  void weight(int point, int factor, int gradient, int lanes) {
    int cell = thorough ? firstBad(gradient, model.dimension(), lanes) : -1;
    if (cell >= 0) {
      boolean overflow = Math.abs(tiles.get(factor, 0, cell % tiles.lanes())) > RUNAWAY;
      throw new NumericalFailure(
          overflow ? Kind.WEIGHT_OVERFLOW : Kind.WEIGHT,
          "the gradient weight is not finite on a path from "
              + t(point, cell)
              + ", "
              + x(point, cell)
              + (overflow
                  ? ", since the value of f or g that it multiplies is too large"
                  : "; process.drift must be finite, and process.sigma must stay away from 0"));
    }
  }

  void zeroUnlessFinite(int values) {
    if (!tiles.isFinite(values, model.unknowns())) {
      double[] cells = tiles.cells();
      for (int cell = values; cell < tiles.row(values, model.unknowns()); cell++) {
        cells[cell] = Double.isFinite(cells[cell]) ? cells[cell] : 0;
      }
    }
  }

  /** The offset of the first bad cell in the lanes that matter, or −1. */
  private int firstBad(int tile, int rows, int lanes) {
    if (tiles.isFinite(tile, rows)) {
      return -1;
    }
    for (int cell = 0; cell < rows * tiles.lanes(); cell++) {
      if (cell % tiles.lanes() < lanes && !Double.isFinite(tiles.cells()[tile + cell])) {
        return cell;
      }
    }
    return -1;
  }

  private String is(String function, int values, int cell) {
    return model.functions().describe(function, cell / tiles.lanes())
        + " is "
        + tiles.cells()[values + cell];
  }

  private String t(int point, int cell) {
    double root = tiles.get(point, Rows.ROOT, cell % tiles.lanes());
    return "t = " + Figures.of(time(root * root));
  }

  private String x(int point, int cell) {
    double[] x = new double[model.dimension()];
    tiles.readLane(tiles.row(point, Rows.X), cell % tiles.lanes(), x);
    boolean finite = Arrays.stream(x).allMatch(Double::isFinite);
    return "x = "
        + Figures.vector(x)
        + (finite ? "" : ", where process.drift or process.sigma has taken the path");
  }
}

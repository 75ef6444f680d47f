package mlp.internal.transform.guide;

import java.util.List;
import mlp.internal.formula.UnsupportedFormula;
import mlp.internal.model.Model;
import mlp.internal.spec.Key;
import mlp.internal.transform.guide.guess.Features;
import mlp.internal.transform.guide.guess.Kinks;

/** The most memory that a fit holds at once. Nearly all of it is the paths of its designs. */
final class FitMemory {
  /** The header of an array of a design, and the reference to it. */
  private static final int ARRAY_BYTES = 20;

  /** Measured from d = 100 to 7,000: programs, tiles and normal equations take up to these. */
  private static final double FIXED_BYTES = 24 << 20;

  private static final double BYTES_PER_DIMENSION = 2500;

  private FitMemory() {}

  /** The design for the kinks is kept throughout, and one under a drift joins the one before it. */
  static double bytes(Model model, boolean enriched) {
    double[] knots = Fitting.knots(model);
    double arrays = (double) RadauGrid.times(knots).length * model.dimension();
    double bytes = FIXED_BYTES + BYTES_PER_DIMENSION * model.dimension();
    bytes += arrays * (Float.BYTES * Basis.FEWEST_PATHS + ARRAY_BYTES);
    if (model.spec().method().values().get(Key.GUESS) == null) {
      int designs = model.traits().readsGradient() ? 2 : 1;
      bytes += designs * arrays * (Float.BYTES * paths(model, enriched) + ARRAY_BYTES);
    }
    return bytes;
  }

  /** As if no feature were dropped. */
  private static int paths(Model model, boolean enriched) {
    try {
      Features features = Features.of(model, Kinks.after(new double[0], null), enriched);
      return new Coordinates(model, features, List.of()).basis().paths(model.dimension());
    } catch (UnsupportedFormula endsTheFitToo) {
      return 0;
    }
  }
}

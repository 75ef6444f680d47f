package mlp.internal.transform.guide;

import java.util.ArrayList;
import java.util.List;
import mlp.internal.model.Model;
import mlp.internal.transform.guide.guess.Features;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;
import org.jspecify.annotations.Nullable;

/**
 * The features that a fit takes.
 *
 * @param kept their places among those that were tried
 */
record Selection(Features features, List<Integer> kept) {
  /** A feature that the others explain but for this part of its variance adds nothing. */
  private static final double DEPENDENT = 1e-6;

  /** The most coefficients of a span's stage: solving for them takes their cube. */
  private static final int MOST_COEFFICIENTS = 600;

  /** Tuned: with fewer paths, finer cells overfit. */
  private static final int FEWEST_PATHS_PER_FUNCTION = 4;

  /** Null if a richer fit would have neither a new feature nor finer cells. */
  static @Nullable Selection of(Features tried, Design design) {
    List<Integer> kept = independent(tried, design);
    Features features = tried.only(kept);
    return !tried.enriched() || features.hasDerived() || affordsFinerCells(design.model, features)
        ? new Selection(features, kept)
        : null;
  }

  private static boolean affordsFinerCells(Model model, Features features) {
    Basis basis = new Coordinates(model, features, List.of()).basis();
    return features.wantFinerCells()
        && model.unknowns() * basis.size() <= MOST_COEFFICIENTS
        && basis.paths(model.dimension()) >= FEWEST_PATHS_PER_FUNCTION * basis.size();
  }

  /** The features that earlier ones do not determine linearly, as far as there is room. */
  private static List<Integer> independent(Features tried, Design design) {
    Model model = design.model;
    double[][] values = design.values(tried.splined(), design.times.length)[0];
    List<Integer> kept = new ArrayList<>();
    List<RealVector> directions =
        new ArrayList<>(List.of(new ArrayRealVector(design.paths, 1 / Math.sqrt(design.paths))));
    for (int a = 0; a < values.length && kept.size() < Design.MOST_FEATURES; a++) {
      RealVector rest = new ArrayRealVector(values[a]);
      double spread = 0;
      for (RealVector direction : directions) {
        rest = rest.subtract(direction.mapMultiply(direction.dotProduct(rest)));
        spread = Math.max(spread, rest.getNorm());
      }
      int count = kept.size() + 1;
      boolean fits =
          model.unknowns() * new Basis(count, true, false, model.dimension()).size()
              <= MOST_COEFFICIENTS;
      if (fits
          && rest.getNorm() > Math.sqrt(DEPENDENT) * spread
          && spread > 1e-12 * new ArrayRealVector(values[a]).getNorm()) {
        kept.add(a);
        directions.add(rest.mapDivide(rest.getNorm()));
      }
    }
    return kept;
  }
}

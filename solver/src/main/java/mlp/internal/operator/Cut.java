package mlp.internal.operator;

import mlp.internal.kernel.Elementary;
import mlp.internal.kernel.Op;
import org.apache.commons.math3.special.Erf;

/**
 * Changes the chance that each of some normal numbers lies beyond an edge, and nothing on either
 * side of it. Where an event counts such coordinates, as an orthant does, that is the best law; a
 * shift would leave weights whose variance grows exponentially with their number.
 */
public final class Cut {
  public static final Cut NONE = new Cut(new int[0], 1, 0, 0.5);

  /** Derived: the normal quantile is found from 2p − 1, which must stay above −1. */
  private static final double LEAST_TAIL = 1e-15;

  public final int[] rows;

  /** ±1: a number z is beyond the edge if side·z is above it. */
  public final double side;

  public final double edge;
  public final double chance;
  private final double own;
  private final double logBeyond;
  private final double logWithin;

  public Cut(int[] rows, double side, double edge, double chance) {
    this.rows = rows;
    this.side = side;
    this.edge = edge;
    this.chance = chance;
    this.own = tail(edge);
    this.logBeyond = Elementary.log(chance / own);
    this.logWithin = Elementary.log((1 - chance) / (1 - own));
  }

  /** The chance that a standard normal number is above z. */
  public static double tail(double z) {
    return Op.NORMCDF.apply(-z, 0, 0);
  }

  void apply(double[] latent) {
    for (int i : rows) {
      double drawn = tail(side * latent[i]);
      double moved =
          drawn < chance ? drawn * own / chance : own + (drawn - chance) * (1 - own) / (1 - chance);
      double kept = Math.max(LEAST_TAIL, Math.min(1 - LEAST_TAIL, moved));
      latent[i] = -side * Math.sqrt(2) * Erf.erfInv(2 * kept - 1);
    }
  }

  double logRatio(double[] latent) {
    int beyond = 0;
    for (int i : rows) {
      beyond += side * latent[i] > edge ? 1 : 0;
    }
    return beyond * logBeyond + (rows.length - beyond) * logWithin;
  }
}

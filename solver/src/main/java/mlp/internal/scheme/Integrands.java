package mlp.internal.scheme;

import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.GradientForm;
import mlp.internal.model.Model;
import mlp.internal.model.TileLayout;
import mlp.internal.path.Motion;
import mlp.internal.step.Rows;

/**
 * Adds what a function at the end of a leg contributes to the value and the gradient at its start:
 * Γ φ, and its gradient by the weight or along the path.
 */
final class Integrands {
  private final TileLayout layout;
  private final GradientForm form;
  private final Leg legRows;
  private final Workspace tiles;
  private final Motion motion;
  private final FiniteCheck check;
  private final Summation summation;
  private final boolean hasFactor;
  private final boolean keepsMass;
  private final int unknowns;
  private final int dimension;

  /** False while the samples need no gradient, so that no path is swept backwards. */
  boolean sweeps = true;

  Integrands(Model model, Workspace tiles, Motion motion, FiniteCheck check, Summation summation) {
    this.layout = model.layout();
    this.form = model.form();
    this.legRows = Leg.of(model);
    this.tiles = tiles;
    this.motion = motion;
    this.check = check;
    this.summation = summation;
    this.hasFactor = model.dynamics().hasFactor();
    this.keepsMass = model.keepsMass();
    this.unknowns = model.unknowns();
    this.dimension = model.dimension();
  }

  /** Adds weight·values·(Γ, Z)/ϱ, with the weight that the leg was made with. */
  void addOfF(int at, int leg, int values, boolean gradient, int out) {
    int weight = tiles.row(leg, legRows.weightRow());
    addCarried(leg, values, weight, false, out);
    if (gradient && form.usesWeight()) {
      addTimesZ(at, leg, values, weight, out);
    } else if (gradient && form == GradientForm.THROUGH_F) {
      int slopes = tiles.row(values, unknowns);
      tiles.map(Op.MULTIPLY, slopes, slopes, ~weight, unknowns * dimension);
      addPullbacks(at, leg, values, slopes, weight, false, out);
    }
  }

  /**
   * Copies the time and the x at a leg's end, and then Γ. A leg to the horizon has no such time.
   */
  void copyEnd(int leg, boolean onHorizon, int out) {
    tiles.copy(tiles.row(leg, legRows.endRow()), out, layout.anchorRow());
    tiles.copy(
        hasFactor ? motion.factors(leg) : tiles.one(), tiles.row(out, layout.anchorRow()), 1);
    if (onHorizon) {
      tiles.fill(tiles.row(out, Rows.ROOT), 1, 0);
    }
  }

  /** Adds weight·(Γ·values + S) to the values of {@code out}, with S only if asked for. */
  void addCarried(int leg, int values, int weight, boolean source, int out) {
    if (!hasFactor) {
      tiles.addScaled(out, values, weight, unknowns);
      return;
    }
    int carried = tiles.push(unknowns);
    int factors = motion.factors(leg);
    tiles.map(Op.MULTIPLY, carried, values, factors, unknowns);
    if (source) {
      tiles.add(carried, tiles.row(factors, unknowns), unknowns);
    }
    tiles.addScaled(out, carried, weight, unknowns);
    tiles.pop(carried);
  }

  /** Adds the weight form of a terminal sample's gradient. It overwrites the values. */
  void addWeightedG(int at, int leg, int values, int weight, int out) {
    if (keepsMass) {
      // Only a weight of mean 0 allows an anchor.
      tiles.map(Op.SUBTRACT, values, values, tiles.row(at, layout.anchorRow()), unknowns);
    }
    addTimesZ(at, leg, values, weight, out);
    if (!keepsMass) {
      int zeros = tiles.pushZeros(layout.estimateRows(true));
      addPullbacks(at, leg, zeros, tiles.row(zeros, unknowns), weight, true, out);
      tiles.pop(zeros);
    }
  }

  private void addTimesZ(int at, int leg, int values, int weight, int out) {
    int scale = tiles.push(1);
    for (int k = 0; sweeps && k < unknowns; k++) {
      int gradient = tiles.row(out, layout.quantities().gradientRow(k));
      tiles.map(Op.MULTIPLY, scale, tiles.row(values, k), weight, 1);
      motion.addWeight(at, leg, k, scale, gradient);
      check.weight(at, scale, gradient, summation.active());
    }
    tiles.pop(scale);
  }

  /** Adds the gradient of what {@link #addCarried} adds. The slopes already hold the weight. */
  void addPullbacks(int at, int leg, int values, int slopes, int weight, boolean source, int out) {
    int seeds = tiles.push(hasFactor ? 2 : 0);
    for (int k = 0; sweeps && k < unknowns; k++) {
      if (hasFactor) {
        tiles.map(Op.MULTIPLY, seeds, tiles.row(values, k), weight, 1);
        tiles.fill(tiles.row(seeds, 1), 1, source ? 1 : 0);
        tiles.map(Op.MULTIPLY, tiles.row(seeds, 1), tiles.row(seeds, 1), weight, 1);
      }
      motion.addPullback(
          at,
          leg,
          tiles.row(leg, legRows.endRow()),
          k,
          tiles.row(slopes, k * dimension),
          seeds,
          tiles.row(out, layout.quantities().gradientRow(k)));
    }
    tiles.pop(seeds);
  }
}

package mlp.internal.model;

import org.jspecify.annotations.Nullable;

/**
 * What is known of f and g before any sample.
 *
 * @param readsPlace whether f reads t or x
 * @param reach the most Picard steps that one unknown needs to affect another; at least 1
 * @param ranges for each unknown, max g − min g at most: 0 if g is constant
 * @param rangesOfF the same for f
 * @param mayLeaveRange whether f or g may pass beyond the range of doubles on its way
 * @param roughnessOfF why f must not be differentiated by x and u, or null if it may
 * @param roughness why ∇g must not stand in for the gradient of its mean, or null if it may
 */
public record Traits(
    Nonlinearity nonlinearity,
    boolean readsGradient,
    boolean readsPlace,
    boolean readsXAtZero,
    int reach,
    double[] ranges,
    double[] rangesOfF,
    @Nullable String roughness,
    @Nullable String roughnessOfF,
    boolean mayLeaveRange) {

  /** How f depends on u and ∇u. */
  public enum Nonlinearity {
    /** f = 0. */
    ABSENT,
    /** Not at all. */
    SOURCE,
    AFFINE,
    GENERAL
  }

  public boolean readsSolution() {
    return nonlinearity == Nonlinearity.AFFINE || nonlinearity == Nonlinearity.GENERAL;
  }
}

package mlp.internal.model;

import mlp.internal.path.Weighting;

/** How the terms of a scheme estimate ∇u. */
public enum GradientForm {
  /** Every term multiplies by the weight Z. */
  WEIGHT("weight"),
  /** The terminal term differentiates g along its path, and the levels take the weight. */
  PATHWISE("pathwise"),
  /** The levels differentiate f too, through x and through u, so no weight is needed. */
  THROUGH_F("pathwise"),
  NONE("none");

  private final String label;

  GradientForm(String label) {
    this.label = label;
  }

  /** Its name in results. */
  public String label() {
    return label;
  }

  public boolean differentiatesG() {
    return this == PATHWISE || this == THROUGH_F;
  }

  public boolean usesWeight() {
    return this == WEIGHT || this == PATHWISE;
  }

  public Weighting weighting() {
    return this == WEIGHT
        ? Weighting.ALONE
        : this == PATHWISE ? Weighting.OF_LEVELS : Weighting.NONE;
  }
}

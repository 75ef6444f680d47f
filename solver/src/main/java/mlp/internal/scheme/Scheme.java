package mlp.internal.scheme;

import java.io.Serializable;
import mlp.internal.model.Model;
import mlp.internal.path.Pairing;
import mlp.internal.path.Resolution;

/** The top-level terms, whose means add up to (u, ∇u). */
public interface Scheme {
  /** The index of the terminal term. */
  int TERMINAL = 0;

  /** Index 0 is the terminal term, and index l + 1 is level l. */
  Term term(int index);

  /**
   * Everything besides the case that decides what a sample is.
   *
   * @param samples m
   * @param mirrored whether each terminal path comes with its mirror image
   * @param cells as in {@link Resolution}
   */
  record Variant(boolean classic, int samples, boolean mirrored, Pairing pairing, int cells)
      implements Serializable {
    /** Single paths of the coupled scheme, with the job's own steps. */
    public static final Variant PLAIN = new Variant(false, 1, false, Pairing.NONE);

    /** With the job's own steps. */
    public Variant(boolean classic, int samples, boolean mirrored, Pairing pairing) {
      this(classic, samples, mirrored, pairing, 0);
    }

    /** The model must be at {@link #resolution}, or be the coarse one of that pair. */
    public Scheme on(Model model) {
      return classic ? new Classic(model, samples) : new Coupled(model, samples, mirrored);
    }

    /** Of a difference, the fine one. */
    public Resolution resolution() {
      return new Resolution(pairing == Pairing.DIFFERENCE ? Pairing.FINE : pairing, cells);
    }

    public Variant paired(Pairing other, int otherCells) {
      return new Variant(classic, samples, mirrored, other, otherCells);
    }
  }
}

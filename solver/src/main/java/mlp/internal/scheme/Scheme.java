package mlp.internal.scheme;

import java.io.Serializable;
import mlp.internal.model.Model;
import mlp.internal.process.Pairing;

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
   */
  record Variant(boolean classic, int samples, boolean mirrored, Pairing pairing)
      implements Serializable {

    /** The model must have been compiled with this pairing. */
    public Scheme on(Model model) {
      return classic ? new Classic(model, samples) : new Coupled(model, samples, mirrored);
    }

    public Variant paired(Pairing other) {
      return new Variant(classic, samples, mirrored, other);
    }
  }
}
